//! When two declarations are the same method, and when one's result may stand for the other's:
//! Java's rules, on signatures as they read inside a given class.

use crate::model::{
    Access, ClassId, MethodId, Parameter, Substitution, Type, TypeVariableId, World,
};

/// A method's declared types, with the type arguments and the `this` of some subtype put in.
pub(super) struct Signature {
    /// Each with its bound.
    type_parameters: Vec<(TypeVariableId, Type)>,
    pub parameters: Vec<Type>,
    /// The method, for the erasure of its dependent parameters as they were declared.
    method: MethodId,
    pub result: Type,
}

impl Signature {
    pub fn of(world: &World, method: MethodId, class: ClassId) -> Signature {
        let holder = world.method(method).holder();
        if holder == class || world.method(method).is_static() {
            return Signature::mapped(world, method, Type::clone);
        }
        let supertype = world.as_supertype(&world.own_type(class), holder);
        if supertype.is_some_and(|supertype| world.is_raw(&supertype)) {
            let erased = Signature::mapped(world, method, |ty| erased(world, ty));
            return Signature { type_parameters: Vec::new(), ..erased };
        }
        let view = world.view_from(class, holder);
        Signature::mapped(world, method, |ty| view.apply(world, ty))
    }

    fn mapped(world: &World, id: MethodId, map: impl Fn(&Type) -> Type) -> Signature {
        let method = world.method(id);
        let bounded = |&variable: &TypeVariableId| (variable, map(world.upper_bound(variable)));
        Signature {
            type_parameters: method.type_parameters.iter().map(bounded).collect(),
            parameters: method.parameters.iter().map(|parameter| map(&parameter.ty)).collect(),
            method: id,
            result: map(&method.result),
        }
    }

    pub fn type_parameters(&self) -> &[(TypeVariableId, Type)] {
        &self.type_parameters
    }

    /// Java's subsignature: the same parameters as `other`, or their erasures.
    pub fn overrides(&self, world: &World, other: &Signature) -> bool {
        if self.parameters.len() != other.parameters.len() {
            return false;
        }
        let erasure = |(seen, declared): (&Type, &Parameter)| {
            let is_dependent = declared.ty.mentions(&mut Type::is_dependent);
            if is_dependent { world.parameter_erasure(&declared.ty) } else { world.erasure(seen) }
        };
        let erasures = other.parameters.iter().zip(&world.method(other.method).parameters);
        let mut pairs = self.parameters.iter().zip(erasures.map(erasure));
        self.same_parameters(world, other).is_some()
            || self.type_parameters.is_empty()
                && pairs.all(|(own, erasure)| world.is_same_type(own, &erasure))
    }

    pub fn matches(&self, world: &World, other: &Signature) -> bool {
        self.overrides(world, other) || other.overrides(world, self)
    }

    /// Whether this result is the same primitive as `other`'s, or a narrower reference.
    pub fn narrows_result(&self, world: &World, other: &Signature) -> bool {
        if self.result.is_error() || other.result.is_error() {
            return true;
        }
        if !self.result.is_reference() || !other.result.is_reference() {
            return self.result == other.result;
        }
        let fits_erased = || world.is_subtype(&self.result, &erased(world, &other.result));
        let Some(renaming) = self.same_parameters(world, other) else { return fits_erased() };
        let wanted = renaming.apply(world, &other.result);
        world.is_subtype(&self.result, &wanted) || converts_unchecked(world, &self.result, &wanted)
    }

    /// If the parameters are the same, the renaming of `other`'s type parameters that makes them so.
    fn same_parameters(&self, world: &World, other: &Signature) -> Option<Substitution> {
        if self.type_parameters.len() != other.type_parameters.len() {
            return None;
        }
        let variables = || self.type_parameters.iter().zip(&other.type_parameters);
        let mut renaming = Substitution::default();
        for ((own, _), (theirs, _)) in variables() {
            renaming.bind(*theirs, Type::Variable(*own));
        }
        let bounds = variables().map(|((_, own), (_, theirs))| (own, theirs));
        let mut pairs = self.parameters.iter().zip(&other.parameters).chain(bounds);
        let same = pairs.all(|(own, theirs)| {
            own == theirs || world.is_same_type(own, &renaming.apply(world, theirs))
        });
        same.then_some(renaming)
    }
}

/// Erases generics only: a result must stay in the family that callers expect.
fn erased(world: &World, ty: &Type) -> Type {
    if ty.mentions(&mut Type::is_dependent) { ty.clone() } else { world.erasure(ty) }
}

/// Whether `from` reaches `to` as a raw type, which Java allows with a warning.
pub(super) fn converts_unchecked(world: &World, from: &Type, to: &Type) -> bool {
    match (from, to) {
        (Type::Array(from), Type::Array(to)) => converts_unchecked(world, from, to),
        (_, Type::Class(to)) => {
            world.supertype_of(from, to.class).is_some_and(|reached| world.is_raw(&reached))
        }
        _ => false,
    }
}

/// Whether `method` would override `other` inside `class`, by signature alone.
pub(super) fn has_subsignature(
    world: &World,
    class: ClassId,
    method: MethodId,
    other: MethodId,
) -> bool {
    could_match(world, method, other)
        && Signature::of(world, method, class).overrides(world, &Signature::of(world, other, class))
}

pub(super) fn is_same_method(
    world: &World,
    class: ClassId,
    first: MethodId,
    second: MethodId,
) -> bool {
    could_match(world, first, second)
        && Signature::of(world, first, class).matches(world, &Signature::of(world, second, class))
}

/// Tells most overloads apart without substituting anything.
fn could_match(world: &World, first: MethodId, second: MethodId) -> bool {
    let (first, second) = (&world.method(first).parameters, &world.method(second).parameters);
    first.len() == second.len()
        && first.iter().zip(second).all(|(first, second)| match (&first.ty, &second.ty) {
            (Type::Class(first), Type::Class(second)) => first.class == second.class,
            (Type::Error, _) | (_, Type::Error) => true,
            (first, second) => first.as_primitive() == second.as_primitive(),
        })
}

/// Whether a method of a supertype can be overridden or hidden in `class`.
pub(super) fn is_visible_in(world: &World, method: MethodId, class: ClassId) -> bool {
    let method = world.method(method);
    match method.access {
        Access::Private => false,
        Access::Package => world.module_of(method.owner).package == world.module_of(class).package,
        Access::Protected | Access::Public => true,
    }
}

/// Whether a mistake in the signature has been reported already.
pub(super) fn has_error(world: &World, method: MethodId) -> bool {
    let mut parameters = world.method(method).parameters.iter();
    parameters.any(|parameter| parameter.ty.mentions(&mut Type::is_error))
}

/// The one among `methods` whose result, inside `class`, suits them all; else the first.
pub(super) fn narrowest(world: &World, class: ClassId, methods: &[MethodId]) -> MethodId {
    let signatures: Vec<_> =
        methods.iter().map(|&method| Signature::of(world, method, class)).collect();
    let suits_all = |own: &Signature| {
        signatures
            .iter()
            .all(|other| own.overrides(world, other) && own.narrows_result(world, other))
    };
    methods[signatures.iter().position(suits_all).unwrap_or(0)]
}

/// `String taste(int)`: what `class` would write to declare the method.
pub(super) fn show_declaration(world: &World, class: ClassId, method: MethodId) -> String {
    let signature = Signature::of(world, method, class);
    let parameters = world.show_all(signature.parameters.iter(), ", ");
    format!("{} {}({parameters})", world.show(&signature.result), world.method(method).name)
}
