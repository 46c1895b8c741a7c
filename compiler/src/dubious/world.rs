//! A program's modules, objects and methods, and the *descends* relation among its objects.

use std::cell::RefCell;
use std::ops::Index;

use czvm_dispatch::{Case, IdMap, Subtyping};
use fixedbitset::FixedBitSet;
use hashbrown::HashMap;

use super::System;
use super::ast::{self, Identifier, ObjectKind};
use crate::diagnostics::{Code, Diagnostic};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ModuleId(pub usize);

/// A named object or an arrow object. Whatever it mentions has a lower number.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ObjectId(pub usize);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct MethodId(pub usize);

#[derive(Default)]
pub struct World<'a> {
    pub system: System,
    pub modules: Vec<Module<'a>>,
    pub objects: Vec<Object<'a>>,
    pub methods: Vec<Method<'a>>,
    pub modules_by_name: HashMap<&'a str, ModuleId>,
    /// In the order of their modules.
    pub objects_by_name: HashMap<&'a str, Vec<ObjectId>>,
    /// Without it, comparing arrows that mention functions takes exponential time.
    pub compared_arrows: RefCell<IdMap<(ObjectId, ObjectId), bool>>,
    pub descendants: RefCell<IdMap<ObjectId, Vec<ObjectId>>>,
}

pub struct Module<'a> {
    pub name: Identifier<'a>,
    /// The modules that it imports or extends, directly or not, and itself.
    pub visible: FixedBitSet,
    /// The modules that it extends, directly or not, and itself.
    pub extended: FixedBitSet,
    pub directly_extended: Vec<ModuleId>,
    pub objects: Vec<ObjectId>,
}

pub struct Object<'a> {
    pub kind: ObjectKind,
    pub form: Form<'a>,
    pub parents: Vec<ObjectId>,
    /// What `isa` clauses put above it, and itself.
    pub ancestors: FixedBitSet,
    /// The most specific arrow that it descends from, which makes it a generic function.
    pub arrow: Option<ObjectId>,
    pub methods: Vec<MethodId>,
}

pub enum Form<'a> {
    Named { name: Identifier<'a>, module: ModuleId },
    Arrow(Arrow),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Arrow {
    pub parameters: Vec<ObjectId>,
    /// The positions that have a `#`, in order.
    pub marked: Vec<usize>,
    pub result: ObjectId,
}

pub struct Method<'a> {
    pub syntax: &'a ast::Method<'a>,
    pub module: ModuleId,
    pub function: ObjectId,
    /// One for each formal. An unspecialised formal has the object that the function declares.
    pub specializers: Vec<ObjectId>,
}

/// An object that a module declares, with what only such an object has.
#[derive(Clone, Copy)]
pub struct Named<'a> {
    pub id: ObjectId,
    pub name: Identifier<'a>,
    pub module: ModuleId,
}

/// Where something comes from, as a module sees it. An arrow takes the first that it has.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    Local,
    Imported,
    Extended,
}

/// The rules that one generic function follows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rules {
    Global,
    M,
    E,
}

impl<'a> World<'a> {
    pub fn module_ids(&self) -> impl Iterator<Item = ModuleId> + use<> {
        (0..self.modules.len()).map(ModuleId)
    }

    pub fn named(&self, id: ObjectId) -> Option<Named<'a>> {
        match self[id].form {
            Form::Named { name, module } => Some(Named { id, name, module }),
            Form::Arrow(_) => None,
        }
    }

    pub fn named_objects(&self) -> impl Iterator<Item = Named<'a>> {
        (0..self.objects.len()).filter_map(|number| self.named(ObjectId(number)))
    }

    pub fn ancestors(&self, id: ObjectId) -> impl Iterator<Item = ObjectId> {
        self[id].ancestors.ones().map(ObjectId)
    }

    /// The arrow of a generic function, or of an arrow object itself.
    pub fn arrow(&self, id: ObjectId) -> Option<&Arrow> {
        match &self[self[id].arrow?].form {
            Form::Arrow(arrow) => Some(arrow),
            Form::Named { .. } => None,
        }
    }

    pub fn rules(&self, arrow: &Arrow) -> Rules {
        match self.system {
            System::G => Rules::Global,
            System::M => Rules::M,
            System::Me if arrow.marked.is_empty() => Rules::M,
            System::E | System::Me => Rules::E,
        }
    }

    pub fn descends(&self, lower: ObjectId, upper: ObjectId) -> bool {
        let Form::Arrow(wide) = &self[upper].form else {
            return self[lower].ancestors.contains(upper.0);
        };
        let Some((id, narrow)) = self[lower].arrow.zip(self.arrow(lower)) else { return false };
        if id == upper {
            return true;
        }
        if let Some(&answer) = self.compared_arrows.borrow().get(&(id, upper)) {
            return answer;
        }
        let answer = narrow.parameters.len() == wide.parameters.len()
            && self.descends(narrow.result, wide.result)
            && (wide.parameters.iter().zip(&narrow.parameters))
                .all(|(&offered, &accepted)| self.descends(offered, accepted));
        self.compared_arrows.borrow_mut().insert((id, upper), answer);
        answer
    }

    pub fn are_related(&self, first: ObjectId, second: ObjectId) -> bool {
        self.descends(first, second) || self.descends(second, first)
    }

    pub fn sees(&self, viewer: ModuleId, module: ModuleId) -> bool {
        self[viewer].visible.contains(module.0)
    }

    pub fn module_origin(&self, module: ModuleId, viewer: ModuleId) -> Origin {
        match () {
            () if module == viewer => Origin::Local,
            () if self[viewer].extended.contains(module.0) => Origin::Extended,
            () => Origin::Imported,
        }
    }

    /// An arrow object comes from where the objects in its positive positions do.
    pub fn origin(&self, object: ObjectId, viewer: ModuleId) -> Origin {
        if let Some(named) = self.named(object) {
            return self.module_origin(named.module, viewer);
        }
        let origins = self.positive_objects(object).map(|it| self.module_origin(it.module, viewer));
        origins.min().unwrap_or(Origin::Extended)
    }

    /// A named object itself, or those in the positive positions of an arrow.
    pub fn positive_objects(&self, object: ObjectId) -> impl Iterator<Item = Named<'a>> {
        let mut pending = vec![(object, true)];
        std::iter::from_fn(move || {
            loop {
                let (id, is_positive) = pending.pop()?;
                if let Form::Arrow(arrow) = &self[id].form {
                    pending.push((arrow.result, is_positive));
                    pending.extend(arrow.parameters.iter().map(|&inner| (inner, !is_positive)));
                } else if is_positive {
                    return self.named(id);
                }
            }
        })
    }

    /// `object` and the named objects below it that `viewer` sees, or all of them without a viewer.
    /// The other arrows below an arrow are left out, since no method can tell them from it.
    pub fn visible_descendants(&self, object: ObjectId, viewer: Option<ModuleId>) -> Vec<ObjectId> {
        let mut cache = self.descendants.borrow_mut();
        let all = cache.entry(object).or_insert_with(|| {
            let named = self.named_objects().map(|named| named.id);
            named.filter(|&id| id != object && self.descends(id, object)).collect()
        });
        let is_visible = |&id: &ObjectId| {
            viewer.zip(self.named(id)).is_none_or(|(viewer, it)| self.sees(viewer, it.module))
        };
        [object].into_iter().chain(all.iter().copied().filter(is_visible)).collect()
    }

    /// The method as the dispatch rules, which CZ's multimethods share, see it.
    pub fn case(&self, method: MethodId) -> Case<ObjectId, MethodId> {
        let specializers = self[method].specializers.iter().copied().map(Some).collect();
        Case { receiver: None, specializers, body: method }
    }

    pub fn find_module(&self, name: Identifier<'_>) -> Result<ModuleId, Box<Diagnostic>> {
        self.modules_by_name.get(name.text).copied().ok_or_else(|| {
            let message = format!("no module named `{}` is declared above", name.text);
            Diagnostic::new(Code::UnknownName, name.span, message).into()
        })
    }

    /// A module's object hides those of the same name in the modules that it sees.
    pub fn find_object(
        &self,
        name: Identifier<'_>,
        viewer: ModuleId,
    ) -> Result<ObjectId, Box<Diagnostic>> {
        let all = self.objects_by_name.get(name.text).map_or(&[][..], Vec::as_slice);
        let all = all.iter().rev().filter_map(|&id| self.named(id));
        let mut visible = all.clone().filter(|object| self.sees(viewer, object.module));
        let Some(nearest) = visible.next() else {
            let message = format!("there is no object named `{}` here", name.text);
            let error = Diagnostic::new(Code::UnknownName, name.span, message);
            let hints = all.take(1).map(|unseen| {
                let (declarer, viewer) = (self[unseen.module].name.text, self[viewer].name.text);
                format!("`{declarer}` declares one, but `{viewer}` does not import it")
            });
            return Err(hints.fold(error, Diagnostic::help).into());
        };
        let Some(rival) = visible.find(|other| !self.sees(nearest.module, other.module)) else {
            return Ok(nearest.id);
        };
        let message = format!("two imported objects are named `{}`", name.text);
        let error = Diagnostic::new(Code::AmbiguousName, name.span, message);
        Err(error.also(rival.name.span, "this one").also(nearest.name.span, "and this one").into())
    }

    /// The object as the source spells it.
    pub fn show(&self, object: ObjectId) -> String {
        match &self[object].form {
            Form::Named { name, .. } => name.text.to_owned(),
            Form::Arrow(Arrow { parameters, marked, result }) => {
                let parameters = parameters.iter().enumerate().map(|(position, &parameter)| {
                    let mark = if marked.contains(&position) { "#" } else { "" };
                    format!("{mark}{}", self.show(parameter))
                });
                format!("({}) -> {}", parameters.collect::<Vec<_>>().join(", "), self.show(*result))
            }
        }
    }
}

impl Subtyping for World<'_> {
    type Class = ObjectId;

    fn is_subtype(&self, subtype: ObjectId, supertype: ObjectId) -> bool {
        self.descends(subtype, supertype)
    }
}

macro_rules! indexed {
    ($($id:ty => $table:ident: $item:ident),+) => {$(
        impl<'a> Index<$id> for World<'a> {
            type Output = $item<'a>;

            fn index(&self, id: $id) -> &$item<'a> {
                &self.$table[id.0]
            }
        }
    )+};
}

indexed!(ModuleId => modules: Module, ObjectId => objects: Object, MethodId => methods: Method);
