//! Reads the types in an interface, and refuses any that a source file could not have meant.

use std::rc::Rc;

use czvm_bytecode::interface::*;

use super::read::CompiledModule;
use crate::declare;
use crate::model::*;
use crate::syntax::MAX_TREE_DEPTH;

pub(super) struct TypeReader<'a> {
    world: &'a World,
    module: &'a CompiledModule,
    variables: &'a [TypeVariableId],
    /// Those read so far, which later types may depend on.
    pub parameters: Vec<Parameter>,
}

struct Tokens<'a> {
    rest: &'a [Token],
    depth: u32,
}

impl<'a> Tokens<'a> {
    fn next(&mut self) -> Option<&'a Token> {
        self.rest.split_off_first()
    }
}

impl<'a> TypeReader<'a> {
    pub fn new(
        world: &'a World,
        module: &'a CompiledModule,
        variables: &'a [TypeVariableId],
    ) -> Self {
        TypeReader { world, module, variables, parameters: Vec::new() }
    }

    pub fn value_type(&self, ty: &EncodedType) -> Option<Type> {
        let mut tokens = Tokens { rest: &ty.0, depth: 0 };
        self.value(&mut tokens).filter(|_| tokens.rest.is_empty())
    }

    pub fn result_type(&self, ty: &EncodedType) -> Option<Type> {
        if matches!(*ty.0, [Token::Void]) { Some(Type::Void) } else { self.value_type(ty) }
    }

    pub fn class_type(&self, ty: &EncodedType) -> Option<ClassType> {
        match self.value_type(ty)? {
            Type::Class(class) => Some(class),
            _ => None,
        }
    }

    /// `bounds[own]`, where `bounds` are those of the variables from `first` on.
    pub fn bound(&self, bounds: &[&EncodedType], first: usize, own: usize) -> Option<Type> {
        let bounding = |&own: &usize| match bounds.get(own)?.0.first()? {
            Token::Variable(index) => (*index as usize).checked_sub(first),
            _ => None,
        };
        if std::iter::successors(Some(own), bounding).nth(bounds.len()).is_some() {
            return None;
        }
        let is_class = |ty: &Type| matches!(ty, Type::Class(_) | Type::Member(_));
        self.value_type(bounds.get(own)?).filter(|bound| match bound {
            Type::Intersection(parts) => parts.iter().all(is_class),
            _ => is_class(bound) || matches!(bound, Type::Variable(_)),
        })
    }

    fn value(&self, tokens: &mut Tokens) -> Option<Type> {
        tokens.depth = Some(tokens.depth + 1).filter(|&depth| depth <= MAX_TREE_DEPTH)?;
        let ty = match tokens.next()? {
            Token::Primitive(primitive) => Type::Primitive(*primitive),
            Token::Class(class) => Type::plain(self.module.class(self.world, *class)?),
            Token::Applied(class) => self.applied(*class, tokens)?.into(),
            Token::Array => Type::array_of(self.value(tokens)?),
            Token::Variable(index) => Type::Variable(*self.variables.get(*index as usize)?),
            Token::Intersection(count @ 1..) => Type::Intersection(
                (0..*count).map(|_| self.reference(tokens)).collect::<Option<_>>()?,
            ),
            Token::Exact => {
                let inner =
                    self.value(tokens).filter(|ty| matches!(ty, Type::Class(_) | Type::Member(_)));
                Type::Exact(Rc::new(inner?))
            }
            Token::Dependent(path) => Type::Dependent(self.path(path)?),
            Token::Prefix => {
                let of = self.value(tokens).filter(|of| matches!(of, Type::Dependent(_)))?;
                Type::Prefix(Rc::new(PrefixType { of, bound: self.class(tokens)? }))
            }
            Token::Member => {
                let container = self.value(tokens).filter(Type::is_dependent)?;
                let bound = self.class(tokens).filter(|bound| {
                    let nesting = self.world.class(bound.class).nesting;
                    matches!(nesting, Nesting::Virtual(_) | Nesting::Inner(_))
                })?;
                Type::Member(Rc::new(MemberType { container, bound }))
            }
            _ => return None,
        };
        tokens.depth -= 1;
        Some(ty)
    }

    fn reference(&self, tokens: &mut Tokens) -> Option<Type> {
        self.value(tokens).filter(Type::is_reference)
    }

    fn class(&self, tokens: &mut Tokens) -> Option<ClassType> {
        match self.value(tokens)? {
            Type::Class(class) => Some(class),
            _ => None,
        }
    }

    fn applied(&self, class: ClassRef, tokens: &mut Tokens) -> Option<ClassType> {
        let class = self.module.class(self.world, class)?;
        let parameters = self.world.class(class).type_parameters.iter();
        let arguments = parameters.map(|_| self.argument(tokens)).collect::<Option<_>>()?;
        Some(ClassType { class, arguments })
    }

    fn argument(&self, tokens: &mut Tokens) -> Option<Type> {
        let bounded = match tokens.rest.first()? {
            Token::Wildcard => None,
            Token::WildcardExtends => Some(Wildcard::Extends as fn(Rc<Type>) -> Wildcard),
            Token::WildcardSuper => Some(Wildcard::Super as fn(Rc<Type>) -> Wildcard),
            _ => return self.reference(tokens),
        };
        tokens.next();
        Some(Type::Wildcard(match bounded {
            Some(bounded) => bounded(Rc::new(self.reference(tokens)?)),
            None => Wildcard::Unbounded,
        }))
    }

    fn path(&self, PathRecord { root, fields }: &PathRecord) -> Option<Rc<FinalPath>> {
        let world = self.world;
        let root = match root {
            PathRoot::This(class) => world.this_path(self.module.class(world, *class)?),
            PathRoot::Static(field) => world.static_path(self.field(field)?),
            &PathRoot::Parameter(index) => {
                let parameter = self.parameters.get(index as usize)?;
                let ty =
                    parameter.specializer.clone().map_or_else(|| parameter.ty.clone(), Type::Class);
                Rc::new(FinalPath { step: PathStep::Parameter(index as usize), ty })
            }
        };
        if fields.len() > MAX_TREE_DEPTH as usize {
            return None;
        }
        let path = fields
            .iter()
            .try_fold(root, |path, field| Some(world.field_path(&path, self.field(field)?)));
        path.filter(|path| path.ty.is_reference())
    }

    fn field(&self, FieldName(class, name): &FieldName) -> Option<FieldId> {
        declare::own_field(self.world, self.module.class(self.world, *class)?, name)
    }
}
