//! What Java has and the library lacks, so that it is refused by name and not as a mistake.
//!
//! `stdlib/tools/ListAbsent.java` writes both lists.

use crate::diagnostics::{Code, Diagnostic};
use crate::model::{ClassId, World};
use crate::source::Span;

/// Each line is a package, then its classes.
const CLASSES: &str = include_str!("jdk_classes.txt");

/// Each line is a class of the library, then its fields, and its methods as `name/parameter count`.
const MEMBERS: &str = include_str!("jdk_members.txt");

#[derive(Clone, Copy)]
pub enum Absent<'a> {
    Field(&'a str),
    Method(&'a str),
    /// A method whose name the library has, but not with this many parameters.
    Overload(&'a str, usize),
    Constructor(usize),
}

fn listed(list: &'static str, heading: &str) -> impl Iterator<Item = &'static str> {
    let line = list.lines().find(|line| line.split(' ').next() == Some(heading));
    line.into_iter().flat_map(|line| line.split(' ').skip(1))
}

pub(super) fn is_jdk_class(package: &str, name: &str) -> bool {
    listed(CLASSES, package).any(|class| class == name)
}

pub(super) fn is_listed_package(package: &str) -> bool {
    listed(CLASSES, package).next().is_some()
}

/// Whether some package has an absent class with this simple name.
pub fn is_absent_class(name: &str) -> bool {
    CLASSES.split_ascii_whitespace().any(|class| class == name)
}

pub(super) fn unsupported(what: &str, name: &str, span: Span) -> Diagnostic {
    let message = format!("the {what} `{name}` is not in czvm's library");
    Diagnostic::new(Code::Unsupported, span, message)
}

/// The refusal, if in Java one of these classes has the member.
pub fn absent_member(
    world: &World,
    classes: &[ClassId],
    member: Absent,
    span: Span,
) -> Option<Diagnostic> {
    let is_wanted = |item: &str| match member {
        Absent::Field(name) => item == name,
        Absent::Method(name) => item.split_once('/').is_some_and(|(method, _)| method == name),
        Absent::Overload(name, count) => item == format!("{name}/{count}"),
        Absent::Constructor(count) => item == format!("<init>/{count}"),
    };
    let inherits = !matches!(member, Absent::Constructor(_));
    let above = classes.iter().filter(|_| inherits).flat_map(|&class| world.ancestors(class));
    let mut names = classes.iter().chain(above).map(|&class| &world.class(class).name);
    let class = names.find(|name| listed(MEMBERS, name).any(is_wanted))?.replace('$', ".");
    let (what, name) = match member {
        Absent::Field(name) => ("field".to_owned(), format!("{class}.{name}")),
        Absent::Method(name) => ("method".to_owned(), format!("{class}.{name}")),
        Absent::Overload(name, count) => {
            (format!("{count}-parameter method"), format!("{class}.{name}"))
        }
        Absent::Constructor(count) => (format!("{count}-parameter constructor of"), class),
    };
    Some(unsupported(&what, &name, span))
}
