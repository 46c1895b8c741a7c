//! Makes symbols from a compiled interface, each part when it is first needed.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use czvm_bytecode::interface::*;
use czvm_bytecode::{self as bytecode, Archive, CONSTRUCTOR, limits};

use super::codes::read_number;
use super::read_types::TypeReader;
use crate::compose;
use crate::declare::bases::{Base, Source};
use crate::declare::fields::Fields;
use crate::declare::tables::*;
use crate::declare::{self, enter, modules};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::*;
use crate::source::{Language, Span};
use crate::typed::Constant;

pub struct CompiledModule {
    pub(super) name: Name,
    pub(super) record: ModuleRecord,
    archive: Arc<Archive<'static>>,
    /// The class of each reference.
    resolved: Vec<OnceCell<ClassId>>,
}

fn report_damage(world: &World, module: &str) {
    let message = format!("the interface of the compiled module `{module}` is damaged");
    let error = Diagnostic::new(Code::BadModule, Span::default(), message);
    world.declared.report_load_error(error.help("build it again"));
}

impl CompiledModule {
    /// Reports the interface if there is no `value`.
    pub(super) fn expect<T>(&self, world: &World, value: Option<T>) -> Option<T> {
        if value.is_none() && !world.declared.has_load_errors() {
            report_damage(world, &self.name);
        }
        value
    }

    pub(super) fn decode<T: Default + Part>(&self, world: &World, section: &Section<T>) -> T {
        self.expect(world, section.decode().ok()).unwrap_or_default()
    }

    fn header(&self, world: &World, index: usize) -> HeaderRecord {
        self.decode(world, &self.record.classes[index].header)
    }

    pub(super) fn class(&self, world: &World, ClassRef(index): ClassRef) -> Option<ClassId> {
        let cell = self.expect(world, self.resolved.get(index as usize))?;
        if cell.get().is_none() {
            let class = self.find(world, &self.record.references[index as usize])?;
            cell.get_or_init(|| class);
        }
        cell.get().copied()
    }

    fn find(&self, world: &World, Reference { class, module }: &Reference) -> Option<ClassId> {
        let Some(name) = module else {
            let found = declare::class_named(world, class);
            if found.is_none() {
                self.report_stale(
                    world,
                    "the standard library",
                    &format!("it has no class `{class}`"),
                );
            }
            return found;
        };
        let Some(module) = modules::find_dependency(world, name) else {
            let message =
                format!("`{}` needs the module `{name}`, which cannot be found", self.name);
            let error = Diagnostic::new(Code::UnknownName, Span::default(), message);
            world.declared.report_load_error(error.help("name the folder that holds it with `-L`"));
            return None;
        };
        let found = declare::class_named(world, class).or_else(|| {
            // An implicit class of a source module has no symbol until it is asked for.
            declare::source_file(world, module).map(|_| declare::classes_of(world, module))?;
            declare::class_named(world, class)
        });
        let found = found.filter(|&found| world.class(found).module == module);
        if found.is_none() {
            self.report_stale(world, &format!("`{name}`"), &format!("`{class}` is gone"));
        }
        found
    }

    pub(super) fn report_stale(&self, world: &World, other: &str, change: &str) {
        let message =
            format!("`{}` was built against another version of {other}: {change}", self.name);
        let error = Diagnostic::new(Code::StaleLibrary, Span::default(), message);
        let help = format!("build `{}` again with `czvm build --lib`", self.name);
        world.declared.report_load_error(error.help(help));
    }

    pub fn report_bad_supertype(&self, world: &World, supertype: ClassId, fault: &str) {
        match &world.module_of(supertype).name {
            own if *own == self.name => report_damage(world, own),
            other => self.report_stale(world, &format!("`{other}`"), fault),
        }
    }

    fn classes(&self, world: &World, references: &[ClassRef]) -> Vec<ClassId> {
        references.iter().filter_map(|&reference| self.class(world, reference)).collect()
    }
}

pub(super) fn compiled(world: &World, module: ModuleId) -> Option<&Rc<CompiledModule>> {
    match &module_info(world, module).origin {
        ModuleOrigin::Compiled(compiled) => Some(compiled),
        ModuleOrigin::Source { .. } => None,
    }
}

/// The file that a compiled module came from, unless the machine has it already.
pub fn archive_of(world: &World, module: ModuleId) -> Option<&Archive<'static>> {
    let archive = &compiled(world, module)?.archive;
    (!world.declared.held_archives().any(|held| Arc::ptr_eq(held, archive))).then_some(archive)
}

/// Adds the archive's module of that name, if it has one, and names its classes.
pub fn load(world: &World, archive: &Arc<Archive<'static>>, name: &str) -> Option<ModuleId> {
    let archived = archive.module(name)?;
    let is_library =
        world.declared.environment.library.iter().any(|library| Arc::ptr_eq(library, archive));
    let package = split_qualified(name).0;
    let record = ModuleRecord::decode(archived.interface()).ok();
    let Some(record) = record.filter(|_| is_library || !modules::is_library_package(package))
    else {
        report_damage(world, name);
        return None;
    };
    let language = if record.is_java { Language::Java } else { Language::Cz };
    let resolved = vec![OnceCell::new(); record.references.len()];
    let name = archived.name().clone();
    let compiled =
        Rc::new(CompiledModule { name: name.clone(), record, archive: archive.clone(), resolved });
    let symbol = Module { name, package: package.into(), language, is_library };
    let module = add_module(world, symbol, ModuleOrigin::Compiled(compiled.clone()), None);
    for (index, record) in compiled.record.classes.iter().enumerate() {
        let symbol = class_symbol(world, module, &compiled, record);
        let Some(symbol) = compiled.expect(world, symbol) else { break };
        let origin = ClassOrigin::Compiled { module: compiled.clone(), index };
        enter::register(world, add_class(world, symbol, origin));
    }
    Some(module)
}

fn class_symbol(
    world: &World,
    module: ModuleId,
    compiled: &CompiledModule,
    record: &ClassRecord,
) -> Option<Class> {
    let kind = ClassKind::from(record.kind);
    let nesting = match record.nesting {
        None => Nesting::TopLevel,
        Some((nesting, outer)) => {
            let outer = compiled.class(world, outer)?;
            let is_in_package = world.class(outer).kind == ClassKind::Package;
            match nesting {
                NestingKind::Virtual if kind != ClassKind::Class => return None,
                NestingKind::Virtual if is_in_package => Nesting::Virtual(outer),
                _ if is_in_package || world.class(outer).module != module => return None,
                _ if outwards(world, outer).count() > crate::syntax::MAX_NESTING as usize => {
                    return None;
                }
                NestingKind::Static => Nesting::Static(outer),
                NestingKind::Inner => Nesting::Inner(outer),
                NestingKind::Virtual => Nesting::Virtual(outer),
                NestingKind::Local => Nesting::Local { outer, has_outer_instance: false },
            }
        }
    };
    if modules::is_library_package(split_qualified(&record.name).0)
        != world.module(module).is_library
    {
        return None;
    }
    let own_names = record.type_parameters.iter().cloned();
    let (type_parameters, outer_parameter_count) =
        enter::type_parameters_of(world, nesting, own_names);
    Some(Class {
        name: record.name.clone(),
        simple_name: record.simple_name.clone(),
        module,
        span: Span::default(),
        kind,
        nesting,
        access: record.access.into(),
        marked_abstract: record.is_abstract,
        is_final: record.is_final,
        is_sealed: record.is_sealed,
        type_parameters,
        outer_parameter_count,
        syntax: None,
        dynamic_super_calls: RefCell::default(),
    })
}

/// Finishes loading a compiled module: finds every module that it needs, and reads its classes'
/// dynamic super calls, which name the methods of other classes.
pub fn link(world: &World, module: ModuleId) {
    let Some(compiled) = compiled(world, module).filter(|_| !world.module(module).is_library)
    else {
        return;
    };
    for index in 0..compiled.resolved.len() {
        compiled.class(world, ClassRef(index as u32));
    }
    for class in declare::classes_of(world, module) {
        let ClassOrigin::Compiled { index, .. } = info(world, class).origin else { continue };
        for call in compiled.header(world, index).dynamic_super_calls {
            let found = super_call(world, module, compiled, &call);
            world.class(class).dynamic_super_calls.borrow_mut().extend(found);
        }
    }
}

fn super_call(
    world: &World,
    module: ModuleId,
    compiled: &CompiledModule,
    call: &SuperCallRecord,
) -> Option<(ClassId, MethodId)> {
    let (required, owner) =
        (compiled.class(world, call.required)?, compiled.class(world, call.path)?);
    let written = world.members(owner).methods_by_name.get(&call.name).cloned().unwrap_or_default();
    let implied = compose::methods_named(world, required, &call.name, module);
    let path = written.into_iter().chain(implied.iter().copied()).find(|&id| {
        let method = world.method(id);
        method.owner == owner
            && matches!(method.role, Role::Original | Role::Implied(_))
            && world.is_subtype_class(required, method.holder())
            && compose::path_ref(world, id).selector.parameters == call.parameters
    });
    if path.is_none() {
        let change = format!("`{}.{}` has changed", world.show_class(owner), call.name);
        compiled.report_stale(world, &format!("`{}`", world.module_of(owner).name), &change);
    }
    Some((required, path?))
}

pub fn read_bases(world: &World, compiled: &CompiledModule, index: usize) -> Vec<Base> {
    let base = |(position, (clause, ty)): (usize, (_, EncodedType))| {
        let class = match ty.0.first() {
            Some(&(Token::Class(class) | Token::Applied(class))) => compiled.class(world, class),
            _ => None,
        };
        Some(Base {
            class: compiled.expect(world, class)?,
            clause,
            source: Source::Listed(position),
        })
    };
    compiled.header(world, index).supertypes.into_iter().enumerate().filter_map(base).collect()
}

pub fn read_supertypes(
    world: &World,
    class: ClassId,
    compiled: &CompiledModule,
    index: usize,
) -> Vec<Option<ClassType>> {
    let reader = TypeReader::new(world, compiled, &world.class(class).type_parameters);
    let read = |(_, ty): &(_, EncodedType)| compiled.expect(world, reader.class_type(ty));
    compiled.header(world, index).supertypes.iter().map(read).collect()
}

pub fn read_bound(
    world: &World,
    class: ClassId,
    compiled: &CompiledModule,
    index: usize,
    own: usize,
) -> Type {
    let (class, bounds) = (world.class(class), compiled.header(world, index).bounds);
    let reader = TypeReader::new(world, compiled, &class.type_parameters);
    let bound = reader.bound(&bounds.iter().collect::<Vec<_>>(), class.outer_parameter_count, own);
    compiled.expect(world, bound).unwrap_or_else(|| world.object())
}

/// A sealed type's subtypes, a virtual package's classes, or a block's owner.
pub fn read_related(world: &World, compiled: &CompiledModule, index: usize) -> Vec<ClassId> {
    compiled.classes(world, &compiled.header(world, index).related)
}

pub fn read_fields(
    world: &World,
    owner: ClassId,
    compiled: &CompiledModule,
    index: usize,
) -> Fields {
    let mut fields = Fields::default();
    for record in compiled.decode(world, &compiled.record.classes[index].fields) {
        let constant = record.constant.as_ref();
        let constant =
            constant.and_then(|it| compiled.expect(world, read_constant(compiled, it, &record.ty)));
        let field = Field {
            name: record.name,
            owner,
            span: Span::default(),
            access: record.access.into(),
            is_static: record.is_static,
            is_final: record.is_final,
            is_stable: record.is_stable,
            has_initializer: record.has_initializer,
            ty: OnceCell::new(),
            constant: OnceCell::from(constant),
            syntax: None,
        };
        let id = fields.add(world, field);
        fields.encoded_types.push(record.ty);
        match record.role {
            FieldRole::Plain => {}
            FieldRole::EnumConstant => fields.enum_constants.push(id),
            FieldRole::RecordComponent => fields.record_components.push(id),
        }
    }
    fields
}

/// The constant, if it is a value of that type.
fn read_constant(
    compiled: &CompiledModule,
    constant: &bytecode::Constant,
    ty: &EncodedType,
) -> Option<Constant> {
    match (constant, ty.0.first()?) {
        (bytecode::Constant::String(units), &Token::Class(ClassRef(index))) => {
            let class = &compiled.record.references.get(index as usize)?.class;
            (class == Known::String.name()).then(|| Constant::String(units.as_ref().into()))
        }
        (_, &Token::Primitive(primitive)) => read_number(constant, primitive),
        _ => None,
    }
}

pub fn read_field_type(
    world: &World,
    compiled: &CompiledModule,
    field: FieldId,
    ty: &EncodedType,
) -> Type {
    let field = world.field(field);
    let variables =
        if field.is_static { &[] } else { world.class(field.owner).type_parameters.as_slice() };
    compiled
        .expect(world, TypeReader::new(world, compiled, variables).value_type(ty))
        .unwrap_or(Type::Error)
}

pub fn read_methods(
    world: &World,
    owner: ClassId,
    compiled: &CompiledModule,
    index: usize,
) -> Vec<Method> {
    let records = compiled.decode(world, &compiled.record.classes[index].methods);
    let read = |record| {
        let method = read_method(world, owner, compiled, record);
        compiled.expect(world, method.filter(|method| is_well_formed(world, method)))
    };
    records.into_iter().filter_map(read).collect()
}

fn read_method(
    world: &World,
    owner: ClassId,
    compiled: &CompiledModule,
    record: MethodRecord,
) -> Option<Method> {
    let holder = match &record.receiver {
        Receiver::External(ty) => match ty.0.first()? {
            &(Token::Class(class) | Token::Applied(class)) => compiled.class(world, class)?,
            _ => return None,
        },
        _ => owner,
    };
    let names = record.type_parameters.iter().map(|(name, _)| name.clone());
    let type_parameters: Vec<_> = names.map(|name| enter::new_type_variable(world, name)).collect();
    let outer = &world.class(holder).type_parameters;
    let variables = [outer.as_slice(), &type_parameters].concat();
    let mut reader = TypeReader::new(world, compiled, &variables);
    let bounds: Vec<&EncodedType> = record.type_parameters.iter().map(|(_, bound)| bound).collect();
    for (own, &variable) in type_parameters.iter().enumerate() {
        let bound = reader.bound(&bounds, outer.len(), own)?;
        world.type_variable(variable).upper.get_or_init(|| bound);
    }
    for ParameterRecord { name, ty, specializer } in record.parameters {
        let specializer = match specializer {
            Some(specializer) => Some(reader.class_type(&specializer)?),
            None => None,
        };
        let ty = reader.value_type(&ty)?;
        reader.parameters.push(Parameter { name, ty, specializer });
    }
    Some(Method {
        name: record.name,
        owner,
        receiver: match &record.receiver {
            Receiver::None => None,
            Receiver::Owner => Some(world.own_type(owner)),
            Receiver::External(ty) => Some(reader.class_type(ty)?),
        },
        span: Span::default(),
        access: record.access.into(),
        is_final: record.is_final,
        is_varargs: record.is_varargs,
        role: match &record.role {
            MethodRole::Direct => Role::Direct,
            &MethodRole::Constructor { is_virtual } => Role::Constructor { is_virtual },
            MethodRole::Original => Role::Original,
            MethodRole::BranchOverride(targets) => {
                Role::BranchOverride(compiled.classes(world, targets))
            }
            MethodRole::Case => Role::Case,
        },
        result: reader.result_type(&record.result)?,
        parameters: reader.parameters,
        type_parameters,
        body: if record.is_abstract { BodyKind::Abstract } else { BodyKind::Written },
        syntax: None,
    })
}

/// What the other stages take for granted, because no source can break it.
fn is_well_formed(world: &World, method: &Method) -> bool {
    let is_specialized = method.parameters.iter().any(|parameter| parameter.specializer.is_some());
    let is_external = world.class(method.owner).kind == ClassKind::Block;
    let fits_role = match &method.role {
        Role::Direct => !is_external,
        Role::Constructor { .. } => {
            !method.is_static() && !is_external && method.result == Type::Void
        }
        Role::BranchOverride(targets) => !method.is_static() && !targets.is_empty(),
        Role::Original | Role::Implied(_) => !method.is_static(),
        Role::Case => true,
    };
    let ends_in_array =
        matches!(method.parameters.last(), Some(Parameter { ty: Type::Array(_), .. }));
    fits_role
        && is_specialized == (method.role == Role::Case)
        && is_external == (method.holder() != method.owner)
        && method.is_constructor() == (method.name == CONSTRUCTOR)
        && (ends_in_array || !method.is_varargs)
        && method.parameters.len() <= limits::PARAMETERS
}
