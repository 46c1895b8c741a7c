//! What is in scope at one place in a module, innermost first.

use std::rc::Rc;

use super::{ClassId, LocalId, ModuleId, Name, Parameter, TypeVariableId};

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
        let link = Link { frame, outer: self.innermost.clone() };
        Scope { module: self.module, innermost: Some(Rc::new(link)) }
    }

    pub fn frames(&self) -> impl Iterator<Item = &Frame> {
        std::iter::successors(self.innermost.as_deref(), |link| link.outer.as_deref())
            .map(|link| &link.frame)
    }

    /// The enclosing classes, innermost first, each with whether its `this` is at hand.
    pub fn classes(&self) -> impl Iterator<Item = (ClassId, bool)> {
        let (mut is_static, mut in_prologue) = (false, false);
        self.frames().filter_map(move |frame| {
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
