//! What a dispatched call runs, or a dependent class is, for one class of receiver. This is the
//! path that a miss in every cache takes.

use czvm_bytecode::{CONSTRUCTOR, FamilyStep, Name, OBJECT, PathRef, Scope, SuperTarget, Type};
use czvm_dispatch::{self as rules, Branch, BranchOf, Declaration, Failure, Methods, Target};

use super::{Class, Function, LinkError, Linked, Linker};
use crate::meta::Meta;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Rule {
    Path(BranchOf<Linker>),
    Required { caller: Meta<Class>, required: Meta<Class>, path: BranchOf<Linker> },
    NextLayer { caller: Meta<Class>, path: BranchOf<Linker> },
    Constructor { caller: Option<Meta<Class>> },
}

/// The method and the static path of a call: with the receiver's class, the key of the global cache.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct CallTarget {
    rule: Rule,
    pub name: Name,
    /// The receiver is left out.
    pub parameters: Vec<Type>,
    pub result: Option<Type>,
}

/// The steps from a class to a related class of its family.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct FamilyPath(pub Box<[FamilyStep]>);

impl Linker {
    pub fn path_target(&mut self, method: &PathRef) -> Linked<CallTarget> {
        self.target_on(method, Rule::Path)
    }

    pub fn super_target(&mut self, target: &SuperTarget) -> Linked<CallTarget> {
        match target {
            SuperTarget::Required { caller, required, method } => {
                let (caller, required) = (self.class(caller)?, self.class(required)?);
                self.target_on(method, |path| Rule::Required { caller, required, path })
            }
            SuperTarget::NextLayer { caller, method } => {
                let caller = self.class(caller)?;
                self.target_on(method, |path| Rule::NextLayer { caller, path })
            }
            SuperTarget::Constructor { caller, parameters } => {
                let caller = caller.as_ref().map(|caller| self.class(caller)).transpose()?;
                let (name, parameters) = (CONSTRUCTOR.into(), parameters.clone());
                Ok(CallTarget {
                    rule: Rule::Constructor { caller },
                    name,
                    parameters,
                    result: None,
                })
            }
        }
    }

    fn target_on(
        &mut self,
        method: &PathRef,
        rule: impl FnOnce(BranchOf<Linker>) -> Rule,
    ) -> Linked<CallTarget> {
        if let Scope::Block(block) = &method.selector.scope {
            self.class(block)?;
        }
        let named = self.class(&method.path)?;
        let selector = self.selector(&method.selector);
        let has_original = |class| {
            let is_original = |declared| {
                !matches!(declared, Declaration::BranchOverride { .. } | Declaration::Case { .. })
            };
            self.declarations(class, selector).any(is_original).then_some(class)
        };
        let class = self.inherit(named, has_original).unwrap_or(named);
        Ok(CallTarget {
            rule: rule(Branch { class, selector }),
            name: method.selector.name.clone(),
            parameters: method.selector.parameters.clone(),
            result: method.result.clone(),
        })
    }

    /// The function that the call runs for a receiver of exactly `class`. It takes the call's
    /// arguments as they are, and gives a result of the call's type.
    pub fn resolve(&mut self, target: &CallTarget, class: Meta<Class>) -> Linked<Meta<Function>> {
        let found = match target.rule {
            Rule::Path(path) => rules::lookup(self, class, path),
            Rule::Required { caller, required, path } => {
                rules::dynamic_super(self, class, caller, required, path)
            }
            Rule::NextLayer { caller, path } => rules::next_layer(self, class, caller, path)
                .map(|body| Target { body, cases: Vec::new() }),
            Rule::Constructor { caller } => return self.resolve_constructor(target, class, caller),
        };
        let Target { body, cases } =
            found.map_err(|failure| explain(failure, &target.name, &class.name))?;
        for body in cases.iter().map(|case| case.body).chain([body]) {
            self.check_receiver(body, class)?;
        }
        let mut offered: Vec<Option<Type>> = vec![None];
        offered.extend(target.parameters.iter().cloned().map(Some));
        if cases.is_empty() {
            self.adapt(body, offered, &target.result)
        } else {
            Ok(self.case_selector(cases, offered, &target.result))
        }
    }

    fn check_receiver(&mut self, body: Meta<Function>, class: Meta<Class>) -> Linked<()> {
        match body.parameters.first() {
            Some(receiver) if self.is_assignable(&class.ty, receiver)? => Ok(()),
            _ => Err(LinkError(format!("`{}` cannot run on a `{}`", *body, class.name))),
        }
    }

    fn resolve_constructor(
        &mut self,
        target: &CallTarget,
        class: Meta<Class>,
        caller: Option<Meta<Class>>,
    ) -> Linked<Meta<Function>> {
        let declared_in = |owner| self.own_method(owner, &target.name, &target.parameters);
        let found =
            rules::find_constructor(self, class, caller, |owner| declared_in(owner).is_some());
        let (constructor, passed) = found
            .and_then(|found| {
                Some((declared_in(found.class).filter(|found| !found.is_static)?, found.passed))
            })
            .ok_or_else(|| explain(Failure::Missing, &target.name, &class.name))?;
        let initializers = self.layer_initializers(&passed);
        for &body in initializers.iter().chain([&constructor]) {
            self.check_receiver(body, class)?;
        }
        Ok(self.construct_through(constructor, initializers))
    }

    /// What a call of a static method runs: the method, or whatever picks among its cases.
    pub fn resolve_static(&mut self, general: Meta<Function>) -> Meta<Function> {
        let Some(specialized) = self.static_cases.get(&general) else { return general };
        let mut cases =
            vec![rules::Case { receiver: None, specializers: Vec::new(), body: general }];
        cases.extend(specialized.iter().cloned());
        self.case_selector(
            cases,
            general.parameters.iter().cloned().map(Some).collect(),
            &general.result,
        )
    }

    /// The class that the steps lead to from `class`, if any.
    pub fn follow(
        &mut self,
        path: &FamilyPath,
        mut class: Meta<Class>,
    ) -> Linked<Option<Meta<Class>>> {
        for step in &path.0 {
            let next = match step {
                FamilyStep::Prefix(prefix) => {
                    let prefix = self.class(prefix)?;
                    rules::find_prefix(self, prefix, class)
                }
                FamilyStep::Member(name) => {
                    let member_of = |container: Meta<Class>| {
                        let members = &container.declared()?.definition.members;
                        members
                            .iter()
                            .find(|(simple, _)| simple == name)
                            .map(|(_, member)| member.clone())
                    };
                    self.inherit(class, member_of).map(|member| self.class(&member)).transpose()?
                }
            };
            let Some(next) = next else { return Ok(None) };
            class = next;
        }
        Ok(Some(class))
    }
}

/// The type under which a linker-made function takes a value that is known to fit.
pub(super) fn any_reference() -> Type {
    Type::class(OBJECT)
}

pub(super) fn explain(failure: Failure<Meta<Class>>, method: &str, receiver: &str) -> LinkError {
    let problem = match failure {
        Failure::Missing => "has no body".to_owned(),
        Failure::Abstract(holder) => format!("is abstract in `{}`", holder.name),
        Failure::Ambiguous(one, other) => {
            format!("is ambiguous between `{}` and `{}`", one.name, other.name)
        }
        Failure::AmbiguousCases => "has no most specific case".to_owned(),
    };
    LinkError(format!("the method `{method}` of `{receiver}` {problem}"))
}
