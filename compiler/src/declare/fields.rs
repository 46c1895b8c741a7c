//! The fields of a class. They are known before its methods, whose signatures may name them.

use std::cell::OnceCell;
use std::rc::Rc;

use czvm_bytecode::interface::EncodedType;
use hashbrown::HashMap;

use super::scopes::member_scope;
use super::tables::*;
use super::types::{Resolver, Site};
use super::{enter, interface};
use crate::check;
use crate::diagnostics::{Code, Diagnostic};
use crate::model::*;
use crate::syntax::ast::{self, Ident, Modifier};

#[derive(Default)]
pub(super) struct Fields {
    pub in_order: Vec<FieldId>,
    pub by_name: HashMap<Name, FieldId>,
    pub enum_constants: Vec<FieldId>,
    pub record_components: Vec<FieldId>,
    /// For a compiled class, the type of each field.
    pub encoded_types: Vec<EncodedType>,
}

impl Fields {
    pub fn add(&mut self, world: &World, field: Field) -> FieldId {
        let id = world.add_field(field);
        let Field { name, span, owner, is_final, has_initializer, .. } = world.field(id);
        self.in_order.push(id);
        if *is_final && *has_initializer && !world.module_of(*owner).is_library {
            world.declared.constants_by_name.borrow_mut().entry(name.clone()).or_default().push(id);
        }
        let first = *self.by_name.entry(name.clone()).or_insert(id);
        if first != id {
            enter::report_duplicate(world, "variable", name, world.field(first).span, *span);
        }
        id
    }
}

/// The field of that name that the class itself declares.
pub fn own_field(world: &World, class: ClassId, name: &Name) -> Option<FieldId> {
    fields(world, class).by_name.get(name).copied()
}

pub(super) fn fields(world: &World, class: ClassId) -> &Fields {
    let class_info = info(world, class);
    class_info.fields.get_or_init(|| {
        durably(world, class, || match &class_info.origin {
            ClassOrigin::Compiled { module, index } => {
                interface::read_fields(world, class, module, *index)
            }
            ClassOrigin::Module(syntax) => variables(world, class, syntax),
            origin => {
                origin.syntax().map(|syntax| written(world, class, syntax)).unwrap_or_default()
            }
        })
    })
}

fn variables(world: &World, class: ClassId, syntax: &ast::Module) -> Fields {
    let mut fields = Fields::default();
    for item in &syntax.items {
        if let ast::Item::Variable(variable) = item {
            let field = declared(world, class, variable);
            let is_stable =
                field.is_final || field.has_initializer && !variable.binding.reassigned.get();
            fields.add(world, Field { is_static: true, is_stable, ..field });
        }
    }
    fields
}

fn written(world: &World, class: ClassId, syntax: &ast::ClassDecl) -> Fields {
    let mut fields = Fields::default();
    for constant in &syntax.enum_constants {
        let ty = OnceCell::from(Type::plain(class));
        let field = supplied(class, &constant.name, Access::Public);
        let id = fields.add(world, Field { is_static: true, has_initializer: true, ty, ..field });
        fields.enum_constants.push(id);
    }
    for component in &syntax.record_components {
        let id = fields.add(world, supplied(class, &component.binding.name, Access::Private));
        fields.record_components.push(id);
    }
    for member in &syntax.members {
        if let ast::Member::Field(variable) = member {
            fields.add(world, declared(world, class, variable));
        }
    }
    fields
}

fn supplied(owner: ClassId, name: &Ident, access: Access) -> Field {
    Field {
        name: name.name.clone(),
        owner,
        span: name.span,
        access,
        is_static: false,
        is_final: true,
        is_stable: true,
        has_initializer: false,
        ty: OnceCell::new(),
        constant: OnceCell::from(None),
        syntax: None,
    }
}

fn declared(world: &World, owner: ClassId, syntax: &Rc<ast::VariableDecl>) -> Field {
    let in_interface = world.is_interface(owner);
    let access =
        enter::access_of(world, world.class(owner).module, &syntax.modifiers, in_interface);
    let is_final = in_interface || syntax.modifiers.has(Modifier::Final);
    Field {
        is_static: in_interface || syntax.modifiers.has(Modifier::Static),
        is_final,
        is_stable: is_final,
        has_initializer: syntax.initializer.is_some(),
        constant: OnceCell::new(),
        syntax: Some(syntax.clone()),
        ..supplied(owner, &syntax.binding.name, access)
    }
}

pub fn resolve_field_type(world: &World, id: FieldId) -> Type {
    let field = world.field(id);
    let in_progress = &world.declared.fields_in_progress;
    durably(world, field.owner, || {
        if !in_progress.borrow_mut().insert(id) {
            let message = format!("the type of `{}` depends on itself", field.name);
            world.report(Diagnostic::new(Code::TypeMismatch, field.span, message));
            return Type::Error;
        }
        if in_progress.borrow().len() > MAX_VARIABLE_CHAIN {
            world.budget.exceed(Excess::VariableChain);
            world.budget.blame(field.span);
            return Type::Error;
        }
        let ty = type_of(world, id);
        in_progress.borrow_mut().remove(&id);
        ty
    })
}

fn type_of(world: &World, id: FieldId) -> Type {
    let field = world.field(id);
    let (owner, fields) = (field.owner, fields(world, field.owner));
    let written = match (&field.syntax, &info(world, owner).origin) {
        (Some(syntax), _) => Some(&syntax.ty),
        (None, ClassOrigin::Compiled { module, .. }) => {
            let encoded =
                fields.in_order.binary_search(&id).map(|index| &fields.encoded_types[index]);
            return encoded
                .map_or(Type::Error, |ty| interface::read_field_type(world, module, id, ty));
        }
        (None, origin) => {
            let index = fields.record_components.iter().position(|&component| component == id);
            origin.syntax().zip(index).map(|(syntax, index)| &syntax.record_components[index].ty)
        }
    };
    match written {
        Some(ast::TypeExpr { kind: ast::TypeExprKind::Inferred, .. }) => {
            check::infer_variable_type(world, id)
        }
        Some(written) => {
            let scope = member_scope(world, owner, (!field.is_static).then_some(owner));
            Resolver { world, scope: &scope, site: Site::Member(owner) }.resolve(written)
        }
        None => Type::Error,
    }
}
