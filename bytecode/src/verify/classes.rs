//! Answers questions about classes, their members and their subtyping, for the program being
//! verified and the classes already loaded alike.

use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;

use hashbrown::{HashMap, HashSet};

use super::{Fault, LoadedClasses, Verdict, ensure};
use crate::{
    ARRAY_SUPERTYPES, Class, ClassName, DeclarationKind, Field, FieldRef, Kind, MethodRef, Name,
    OBJECT, Scope, Selector, Type,
};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ClassId(usize);

/// Which edges a walk up the hierarchy follows.
#[derive(Clone, Copy)]
pub(super) enum Edges {
    Subclassing,
    Subtyping,
}

pub(super) struct Classes<'a> {
    loaded: &'a mut dyn LoadedClasses,
    ids: HashMap<ClassName, ClassId>,
    known: Vec<Known<'a>>,
    subtyping: HashMap<(ClassId, ClassId), bool>,
    /// Counts the walks, so that starting one need not clear every class's mark.
    walks: u64,
}

struct Known<'a> {
    source: Source<'a>,
    /// The parents come first.
    direct_supertypes: Option<Rc<[ClassId]>>,
    members: OnceCell<Members>,
    last_walk: u64,
}

enum Source<'a> {
    Program(&'a Class),
    Loaded(Arc<Class>),
}

struct Members {
    fields: HashMap<Name, Field>,
    methods: HashSet<MethodRef>,
    /// The holders of each selector's originals: only the class itself, unless it is a block.
    originals: HashMap<Selector, HashSet<ClassName>>,
}

impl Members {
    fn of(class: &Class) -> Self {
        let mut originals = HashMap::<_, HashSet<_>>::new();
        for declaration in &class.declarations {
            use DeclarationKind::{Bridge, Implied, Original};
            if matches!(declaration.kind, Original { .. } | Implied { .. } | Bridge { .. }) {
                let holders = originals.entry(declaration.selector.clone()).or_default();
                holders.insert(declaration.holder.clone());
            }
        }
        Members {
            fields: class.fields.iter().map(|field| (field.name.clone(), field.clone())).collect(),
            methods: class.methods.iter().map(|method| method.reference(&class.name)).collect(),
            originals,
        }
    }
}

impl<'a> Classes<'a> {
    pub fn new(loaded: &'a mut dyn LoadedClasses) -> Self {
        let (ids, subtyping) = Default::default();
        Classes { loaded, ids, known: Vec::new(), subtyping, walks: 0 }
    }

    pub fn define(&mut self, class: &'a Class) -> Verdict {
        let is_taken =
            self.ids.contains_key(&class.name) || self.loaded.find(&class.name).is_some();
        ensure(!is_taken, || Fault::DuplicateClass)?;
        self.add(&class.name, Source::Program(class));
        Ok(())
    }

    fn add(&mut self, name: &ClassName, source: Source<'a>) -> ClassId {
        let id = ClassId(self.known.len());
        let members = OnceCell::new();
        self.known.push(Known { source, direct_supertypes: None, members, last_walk: 0 });
        self.ids.insert(name.clone(), id);
        id
    }

    pub fn id(&mut self, name: &ClassName) -> Verdict<ClassId> {
        if let Some(&id) = self.ids.get(name) {
            return Ok(id);
        }
        let class = self.loaded.find(name).ok_or_else(|| Fault::UnknownClass(name.clone()))?;
        Ok(self.add(name, Source::Loaded(class)))
    }

    pub fn get(&self, id: ClassId) -> &Class {
        match &self.known[id.0].source {
            Source::Program(class) => class,
            Source::Loaded(class) => class,
        }
    }

    pub fn find(&mut self, name: &ClassName) -> Verdict<&Class> {
        let id = self.id(name)?;
        Ok(self.get(id))
    }

    pub fn check_types<'t>(&mut self, types: impl IntoIterator<Item = &'t Type>) -> Verdict {
        let mut names = types.into_iter().filter_map(|ty| ty.innermost().class_name());
        names.try_for_each(|name| self.id(name).map(drop))
    }

    fn members(&mut self, class: &ClassName) -> Verdict<&Members> {
        let id = self.id(class)?;
        Ok(self.known[id.0].members.get_or_init(|| Members::of(self.get(id))))
    }

    pub fn field(&mut self, reference: &FieldRef) -> Verdict<&Field> {
        let field = self.members(&reference.class)?.fields.get(&reference.name);
        let field = field.filter(|field| field.ty == reference.ty);
        field.ok_or_else(|| Fault::UnknownField(reference.clone()).into())
    }

    pub fn check_method(&mut self, reference: &MethodRef) -> Verdict {
        let exists = self.members(&reference.class)?.methods.contains(reference);
        ensure(exists, || Fault::UnknownMethod(reference.clone()))
    }

    /// `holder` must have an original for `selector`, of its own or in the selector's block.
    pub fn check_original(&mut self, holder: &ClassName, selector: &Selector) -> Verdict {
        let block = match &selector.scope {
            Scope::Block(block) => Some(block),
            Scope::Public | Scope::Package(_) => None,
        };
        for class in [holder].into_iter().chain(block) {
            let holders = self.members(class)?.originals.get(selector);
            if holders.is_some_and(|holders| holders.contains(holder)) {
                return Ok(());
            }
        }
        Err(Fault::UnknownOriginal(holder.clone(), selector.clone()).into())
    }

    pub fn direct_supertypes(&mut self, id: ClassId) -> Verdict<Rc<[ClassId]>> {
        if let Some(supertypes) = &self.known[id.0].direct_supertypes {
            return Ok(supertypes.clone());
        }
        let names: Vec<ClassName> = self.get(id).direct_supertypes().cloned().collect();
        let supertypes: Rc<[ClassId]> =
            names.iter().map(|name| self.id(name)).collect::<Verdict<_>>()?;
        Ok(self.known[id.0].direct_supertypes.insert(supertypes).clone())
    }

    /// The classes above `start`, itself included, each once. The walk ends early at `goal`.
    pub fn above(
        &mut self,
        start: ClassId,
        edges: Edges,
        goal: Option<ClassId>,
    ) -> Verdict<Vec<ClassId>> {
        self.walks += 1;
        let mut reached = Vec::new();
        let mut pending = vec![start];
        while let Some(id) = pending.pop() {
            if std::mem::replace(&mut self.known[id.0].last_walk, self.walks) == self.walks {
                continue;
            }
            reached.push(id);
            if Some(id) == goal {
                break;
            }
            let supertypes = self.direct_supertypes(id)?;
            pending.extend(match edges {
                Edges::Subclassing => &supertypes[..self.get(id).parents.len()],
                Edges::Subtyping => &supertypes[..],
            });
        }
        Ok(reached)
    }

    fn is_class_subtype(&mut self, lower: &ClassName, upper: &ClassName) -> Verdict<bool> {
        if lower == upper || upper == OBJECT {
            return Ok(true);
        }
        let (lower, upper) = (self.id(lower)?, self.id(upper)?);
        if let Some(&answer) = self.subtyping.get(&(lower, upper)) {
            return Ok(answer);
        }
        let answer = self.above(lower, Edges::Subtyping, Some(upper))?.last() == Some(&upper);
        self.subtyping.insert((lower, upper), answer);
        Ok(answer)
    }

    fn is_subtype(&mut self, lower: &Type, upper: &Type) -> Verdict<bool> {
        match (lower, upper) {
            (Type::Class(lower), Type::Class(upper)) => self.is_class_subtype(lower, upper),
            (Type::Array(lower), Type::Array(upper)) => self.is_subtype(lower, upper),
            (Type::Array(_), Type::Class(upper)) => Ok(ARRAY_SUPERTYPES.contains(&upper.as_str())),
            _ => Ok(lower == upper),
        }
    }

    /// A value of type `found` must be usable as one of type `expected`.
    pub fn check_fits(&mut self, found: &Type, expected: &Type) -> Verdict {
        let fits = match found.kind() {
            Kind::Reference => self.is_subtype(found, expected)?,
            kind => kind == expected.kind(),
        };
        ensure(fits, || Fault::TypeMismatch { expected: expected.clone(), found: found.clone() })
    }

    pub fn check_subtype(&mut self, lower: &ClassName, upper: &ClassName) -> Verdict {
        self.check_fits(&Type::Class(lower.clone()), &Type::Class(upper.clone()))
    }
}
