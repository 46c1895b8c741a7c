//! What is in scope at one place in a module, innermost first.

use std::cell::OnceCell;
use std::iter::successors;
use std::rc::Rc;

use hashbrown::HashSet;

use super::{ClassId, LocalId, ModuleId, Name, Parameter, TypeVariableId, World};

/// A persistent list, so that a lambda or a local class can keep the scope in which it stands.
#[derive(Clone, Debug)]
pub struct Scope {
    pub module: ModuleId,
    innermost: Option<Rc<Link>>,
}

#[derive(Debug)]
struct Link {
    frame: Frame,
    outer: Option<Rc<Link>>,
    /// How many local variables stand in a row here, this one included.
    run: usize,
    /// The nearest link further out that is no local variable.
    outer_structure: Option<Rc<Link>>,
    index: OnceCell<Box<Index>>,
}

/// Lets a search pass over a stretch of local variables. As in a Fenwick tree, its length is the
/// lowest set bit of the link's `run`, so that a few stretches cover any number of variables.
#[derive(Debug)]
struct Index {
    names: HashSet<Name>,
    beyond: Option<Rc<Link>>,
}

/// A shorter stretch is quicker to search than to index.
const SHORTEST_STRETCH: usize = 32;

impl Link {
    fn index(&self, world: &World) -> Option<&Index> {
        if self.run == 0 || !self.run.is_multiple_of(SHORTEST_STRETCH) {
            return None;
        }
        Some(self.index.get_or_init(|| {
            let links = successors(Some(self), |link| link.outer.as_deref());
            let mut index = Index { names: HashSet::new(), beyond: None };
            for link in links.take(1 << self.run.trailing_zeros()) {
                if let Frame::Local(local) = link.frame {
                    index.names.insert(world.local(local).name.clone());
                }
                index.beyond.clone_from(&link.outer);
            }
            Box::new(index)
        }))
    }
}

#[derive(Clone, Debug)]
pub enum Frame {
    /// A class's body: its members and its type parameters. An external case has its receiver's class.
    Class(ClassId),
    /// A static member, or a class without an enclosing instance: beyond it there is no `this`, and
    /// no local variable but a constant.
    Static,
    /// The arguments of a constructor's opening calls, where the next class out has no `this` yet.
    Prologue,
    TypeParameters(Rc<[TypeVariableId]>),
    /// An external case's own name for a type parameter of its class, as in `Box<T>.get()`.
    Alias(Name, TypeVariableId),
    /// A parameter, as the rest of a signature sees it.
    Parameter {
        index: usize,
        parameter: Parameter,
        is_stable: bool,
    },
    Local(LocalId),
    LocalClass(ClassId),
}

impl Scope {
    pub fn of_module(module: ModuleId) -> Scope {
        Scope { module, innermost: None }
    }

    pub fn with(&self, frame: Frame) -> Scope {
        let outer = self.innermost.clone();
        let outer_run = outer.as_ref().map_or(0, |outer| outer.run);
        let run = if let Frame::Local(_) = frame { outer_run + 1 } else { 0 };
        let outer_structure = self.innermost_structure().cloned();
        let link = Link { frame, outer, run, outer_structure, index: OnceCell::new() };
        Scope { module: self.module, innermost: Some(Rc::new(link)) }
    }

    fn innermost_structure(&self) -> Option<&Rc<Link>> {
        let link = self.innermost.as_ref()?;
        if link.run == 0 { Some(link) } else { link.outer_structure.as_ref() }
    }

    pub fn frames(&self) -> impl Iterator<Item = &Frame> {
        successors(self.innermost.as_ref(), |link| link.outer.as_ref()).map(|link| &link.frame)
    }

    /// All the frames but the local variables.
    pub fn structure(&self) -> impl Iterator<Item = &Frame> {
        let links = successors(self.innermost_structure(), |link| link.outer_structure.as_ref());
        links.map(|link| &link.frame)
    }

    /// All the frames, but for most of the local variables that have another name.
    pub fn frames_for<'a>(
        &'a self,
        world: &'a World,
        name: &'a Name,
    ) -> impl Iterator<Item = &'a Frame> {
        let links = successors(self.innermost.as_ref(), move |link| match link.index(world) {
            Some(index) if !index.names.contains(name) => index.beyond.as_ref(),
            _ => link.outer.as_ref(),
        });
        links.map(|link| &link.frame)
    }

    /// The enclosing classes, innermost first, each with whether its `this` is at hand.
    pub fn classes(&self) -> impl Iterator<Item = (ClassId, bool)> {
        let (mut is_static, mut in_prologue) = (false, false);
        self.structure().filter_map(move |frame| {
            match frame {
                Frame::Static => is_static = true,
                Frame::Prologue => in_prologue = true,
                Frame::Class(class) => {
                    return Some((*class, !std::mem::take(&mut in_prologue) && !is_static));
                }
                _ => {}
            }
            None
        })
    }
}
