//! Where each kind of `super` call goes: to a parent's body, through `requires`, to the next layer
//! or to the next case.

use czvm_dispatch::{
    Ancestry, Hierarchy, dynamic_super, dynamic_super_class, next_layer, static_super,
};

use super::abstracts::is_declared_abstract;
use super::hierarchy::{Named, Winner, is_virtual};
use super::members::methods_named;
use super::multimethod::{
    Case, case_of, has_cases, is_case, overridden_cases, report_overlaps, static_cases,
};
use super::selector::path_of;
use super::signature::is_same_method;
use super::slot::{extend_distinct, joins_classes};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::{ClassId, MethodId, ModuleId, Role, World};
use crate::source::{Language, Span};
use crate::typed::{CheckedClass, Dispatch};

type Resolved = Result<(MethodId, Dispatch), Box<Diagnostic>>;

/// Resolves `qualifier.super.m(…)` in `caller`, for which overload resolution has `chosen` an
/// original. `within` is the method that holds the call.
pub fn resolve_super(
    world: &World,
    caller: ClassId,
    within: Option<MethodId>,
    qualifier: Option<ClassId>,
    chosen: MethodId,
    span: Span,
) -> Option<(MethodId, Dispatch)> {
    let module = world.class(within.map_or(caller, |method| world.method(method).owner)).module;
    let named = Named::new(world, &world.method(chosen).name);
    let within_method = within.filter(|&method| {
        world.method(method).name == *named.name && is_same_method(world, caller, method, chosen)
    });
    let call = SuperCall { world, named, caller, module, within_method, chosen, span };
    let resolved = match qualifier.filter(|&qualifier| qualifier != caller) {
        Some(qualifier) => call.qualified(qualifier),
        None => call.plain(),
    };
    resolved.map_err(|error| world.report(*error)).ok()
}

struct SuperCall<'a> {
    world: &'a World,
    named: Named<'a>,
    caller: ClassId,
    /// Where the call is written, which for an external case is not the caller's module.
    module: ModuleId,
    /// The declaration that holds the call, if it is of the method called.
    within_method: Option<MethodId>,
    chosen: MethodId,
    span: Span,
}

impl SuperCall<'_> {
    fn within_case(&self) -> Option<MethodId> {
        self.within_method.filter(|&method| is_case(self.world, method))
    }

    fn qualified(&self, qualifier: ClassId) -> Resolved {
        let (world, header) = (self.world, self.world.header(self.caller));
        if !header.supertypes().any(|above| above.class == qualifier) {
            let (caller, shown) = (world.show_class(self.caller), world.show_class(qualifier));
            let message =
                format!("`{caller}` does not directly extend, implement or require `{shown}`");
            let mut direct = header.supertypes().map(|above| above.class);
            let way = direct.find(|&it| world.is_subtype_class(it, qualifier)).unwrap_or(qualifier);
            let help = format!("write `{}.super.{}(…)`", world.show_class(way), self.named.name);
            return Err(self.error(message).help(help).into());
        }
        if world.method(self.chosen).role == Role::Direct {
            return Ok((self.chosen, Dispatch::Exact));
        }
        let branches = self.branches_meant(qualifier);
        if header.requires.iter().any(|required| required.class == qualifier) {
            return match branches[..] {
                [first, second, ..] => Err(self.two_branches(first, second).into()),
                _ => self.dynamic(qualifier, branches.first().copied().unwrap_or(self.chosen)),
            };
        }
        let mut offers = (branches.into_iter())
            .filter_map(|it| static_super(&self.named, qualifier, path_of(world, it)).ok());
        let offer = offers.next();
        if let Some(case) = self.within_case() {
            return self
                .next_case(case, self.cases(&Ancestry::inherited(&self.named, qualifier), offer));
        }
        let (_, body) = offer.and_then(|it| it.body).ok_or_else(|| self.no_body(&[qualifier]))?;
        if let Some((_, other)) = offers.filter_map(|it| it.body).find(|&(_, it)| it != body) {
            return Err(self.two_branches(body, other).into());
        }
        self.check_not_bypassed(qualifier, body)?;
        Ok(self.with_cases(&[qualifier], (body, Dispatch::Exact)))
    }

    /// The originals above `class` that the call may mean. A branch override means its own.
    fn branches_meant(&self, class: ClassId) -> Vec<MethodId> {
        let world = self.world;
        let mut originals = self.originals_in(class);
        if let Some(within) = self.within_method
            && let Role::BranchOverride(targets) = &world.method(within).role
        {
            let is_own = |&original: &MethodId| {
                let holder = world.method(original).holder();
                targets.iter().any(|&target| world.is_subtype_class(target, holder))
            };
            if originals.iter().any(is_own) {
                originals.retain(is_own);
            }
        }
        originals
    }

    /// Outside the method's own cases, a call dispatches on its arguments among the cases of the
    /// parent that offers the body. A dynamic super call to that parent does just that.
    fn with_cases(&self, parents: &[ClassId], plain: (MethodId, Dispatch)) -> (MethodId, Dispatch) {
        let (world, caller) = (self.world, self.caller);
        if self.within_method.is_some() {
            return plain;
        }
        let body = match plain {
            (path, Dispatch::NextLayer { .. }) => {
                next_layer(&self.named, caller, caller, path_of(world, path)).ok()
            }
            (body, _) => Some(body),
        };
        for &parent in parents {
            let mut originals = self.originals_in(parent);
            originals.retain(|&original| has_cases(world, Some(parent), original));
            for original in originals {
                let target =
                    dynamic_super(&self.named, parent, caller, parent, path_of(world, original));
                if let Some(target) = target.ok().filter(|target| Some(target.body) == body) {
                    report_overlaps(world, &target.cases, Some(caller));
                    return (original, Dispatch::Required { caller, required: parent });
                }
            }
        }
        plain
    }

    /// Java lets no class reach past one direct supertype by way of an interface.
    fn check_not_bypassed(
        &self,
        qualifier: ClassId,
        body: MethodId,
    ) -> Result<(), Box<Diagnostic>> {
        let world = self.world;
        if world.module(self.module).language != Language::Java || !world.is_interface(qualifier) {
            return Ok(());
        }
        let holder = world.method(body).holder();
        let overrides = |above: ClassId| {
            self.offered_by(above)
                .iter()
                .any(|it| it.holder != holder && world.is_subtype_class(it.holder, holder))
        };
        let mut others = world.header(self.caller).supertypes().map(|above| above.class);
        match others
            .find(|&it| it != qualifier && (world.is_subtype_class(it, qualifier) || overrides(it)))
        {
            Some(other) => {
                let (shown, other) = (world.show_class(qualifier), world.show_class(other));
                Err(self.error(format!("`{shown}.super` would bypass `{other}`")).into())
            }
            None => Ok(()),
        }
    }

    fn dynamic(&self, required: ClassId, original: MethodId) -> Resolved {
        let world = self.world;
        let caller = world.class(self.caller);
        // The call cannot join the interface of a class from another module, so no subclass would
        // be checked for it.
        if caller.module != self.module
            && static_super(&self.named, required, path_of(world, original)).is_err()
        {
            let message = format!("`{}` may have no body to run", world.show_method(original));
            let help =
                format!("move this case to the module of `{}`", world.show_class(self.caller));
            return Err(Diagnostic::new(Code::AbstractSuperCall, self.span, message)
                .help(help)
                .into());
        }
        extend_distinct(&mut caller.dynamic_super_calls.borrow_mut(), [(required, original)]);
        Ok((original, Dispatch::Required { caller: self.caller, required }))
    }

    fn plain(&self) -> Resolved {
        let (world, caller) = (self.world, self.caller);
        let chosen = world.method(self.chosen);
        match self.within_case() {
            Some(case) if chosen.is_static() => self.next_case(case, static_cases(world, case)),
            Some(case) => {
                let ancestry = Ancestry::all(&self.named, caller);
                let path = path_of(world, self.chosen);
                let winner = ancestry.find_winner(path).ok().filter(|winner| winner.body.is_some());
                let body = winner.or_else(|| static_super(&self.named, caller, path).ok());
                self.next_case(case, self.cases(&ancestry, body))
            }
            None if chosen.role == Role::Direct => Ok((self.chosen, Dispatch::Exact)),
            None if is_virtual(world, caller) => {
                Ok(self.with_cases(&self.parents(), self.next_layer()?))
            }
            None => Ok(self.with_cases(&self.parents(), self.sole_inherited_body()?)),
        }
    }

    /// A branch override stays on its own branches; any other code may mean any of them.
    fn next_layer(&self) -> Resolved {
        let (world, caller) = (self.world, self.caller);
        let mut paths: Vec<_> =
            self.parents().iter().flat_map(|&it| self.originals_in(it)).collect();
        if let Some(within) = self.within_method
            && let Role::BranchOverride(targets) = &world.method(within).role
        {
            paths = targets.iter().flat_map(|&target| self.originals_in(target)).collect();
        }
        let mut found = paths.into_iter().filter_map(|path| {
            Some((path, next_layer(&self.named, caller, caller, path_of(world, path)).ok()?))
        });
        let (path, body) = found.next().ok_or_else(|| self.no_body(&self.parents()))?;
        match found.find(|&(_, other)| other != body) {
            // An abstract layer in between may promise a narrower result than the body gives.
            None if world.method(path).is_abstract()
                && world.method(body).role == Role::Original
                && world.method(body).result != world.method(path).result =>
            {
                Ok((body, Dispatch::NextLayer { caller }))
            }
            None => Ok((path, Dispatch::NextLayer { caller })),
            Some((_, other)) => Err(self.two_branches(body, other).into()),
        }
    }

    /// The most specific originals of the method above `class`, one for each branch.
    fn originals_in(&self, class: ClassId) -> Vec<MethodId> {
        let world = self.world;
        let mut originals = methods_named(world, class, self.named.name, self.module).to_vec();
        originals.retain(|&it| is_same_method(world, self.caller, self.chosen, it));
        originals
    }

    /// Those that plain `super` asks. A CZ interface has its super-interfaces.
    fn parents(&self) -> Vec<ClassId> {
        let header = self.world.header(self.caller);
        let is_cz = self.world.module(self.module).language == Language::Cz;
        let interfaces =
            header.interfaces.iter().filter(|_| is_cz && self.world.is_interface(self.caller));
        header
            .overridden
            .iter()
            .chain(&header.parents)
            .chain(interfaces)
            .map(|it| it.class)
            .collect()
    }

    /// The bodies that `parent` declares or inherits for the method, one for each branch.
    fn offered_by(&self, parent: ClassId) -> Vec<Winner> {
        let paths = self.originals_in(parent).into_iter().map(|it| path_of(self.world, it));
        paths.filter_map(|path| static_super(&self.named, parent, path).ok()).collect()
    }

    fn sole_inherited_body(&self) -> Resolved {
        let (world, parents) = (self.world, self.parents());
        let offered = |&parent: &ClassId| {
            self.offered_by(parent).into_iter().filter_map(move |it| Some((parent, it, it.body?.1)))
        };
        let offers: Vec<_> = parents.iter().flat_map(offered).collect();
        // Being in a subtype is not enough: a branch override leaves the other branches alone.
        let overrides = |winner: &Winner, other: MethodId| {
            let Some((writer, _)) = winner.body else { return false };
            let ancestry = Ancestry::all(&self.named, writer);
            let overridden = ancestry.overridden_candidates(winner.origin);
            overridden.iter().any(|it| it.body.is_some_and(|(_, body)| body == other))
        };
        let is_beaten = |other: MethodId| {
            offers.iter().any(|(_, winner, body)| *body != other && overrides(winner, other))
        };
        let mut best = offers.iter().filter(|&&(_, _, body)| !is_beaten(body));
        let &(parent, _, body) = best.next().ok_or_else(|| self.no_body(&parents))?;
        match best.find(|&&(_, _, other)| other != body) {
            None => Ok((body, Dispatch::Exact)),
            Some(&(same, _, other)) if same == parent => Err(self.two_branches(body, other).into()),
            Some(&(second, _, other)) => {
                let calls = [parent, second]
                    .map(|it| format!("`{}.super.{}(…)`", world.show_class(it), self.named.name));
                let help = format!("name the parent: {}", calls.join(" or "));
                Err(self.two_targets(body, other).help(help).into())
            }
        }
    }

    /// The specialised cases in `ancestry`, with the unspecialised `body`.
    fn cases(&self, ancestry: &Ancestry<'_, Named<'_>>, body: Option<Winner>) -> Vec<Case> {
        let path = path_of(self.world, self.chosen);
        let mut cases = ancestry.find_cases(ancestry.find_origin(path).unwrap_or(path));
        cases.extend(body.and_then(|it| it.body).map(|(_, body)| case_of(self.world, body)));
        cases
    }

    /// The single most specific of the `cases` that `case` overrides.
    fn next_case(&self, case: MethodId, cases: Vec<Case>) -> Resolved {
        let world = self.world;
        let overridden = overridden_cases(world, case, cases);
        let is_beaten = |case: &Case| {
            overridden.iter().any(|other| other.body != case.body && other.overrides(world, case))
        };
        let mut nearest = overridden.iter().filter(|case| !is_beaten(case));
        match (nearest.next(), nearest.next()) {
            (Some(next), None) => Ok((next.body, Dispatch::Exact)),
            (Some(first), Some(second)) => {
                let error = self.two_targets(first.body, second.body);
                Err(error.help("move the shared code to a method that both cases call").into())
            }
            (None, _) => {
                let message =
                    format!("`{}` overrides no case that has a body", world.show_method(case));
                Err(self.error(message).into())
            }
        }
    }

    fn error(&self, message: String) -> Diagnostic {
        Diagnostic::new(Code::BadSuperCall, self.span, message)
    }

    fn two_targets(&self, first: MethodId, second: MethodId) -> Diagnostic {
        let world = self.world;
        let (one, other) = (world.show_method(first), world.show_method(second));
        self.error(format!("this `super` call could run `{one}` or `{other}`"))
            .also(world.method(first).span, "one is declared here")
            .also(world.method(second).span, "and the other here")
    }

    fn two_branches(&self, first: MethodId, second: MethodId) -> Diagnostic {
        let (world, declared) = (self.world, self.world.method(first));
        let branch = match &declared.role {
            Role::BranchOverride(targets) => targets[0],
            _ => declared.holder(),
        };
        let (class, branch) = (world.show_class(declared.holder()), world.show_class(branch));
        let help = format!("name one body, as in `this.{class}@{branch}::{}(…)`", declared.name);
        self.two_targets(first, second).help(help)
    }

    fn no_body(&self, parents: &[ClassId]) -> Diagnostic {
        let (world, name) = (self.world, self.named.name);
        let chosen = world.method(self.chosen);
        let message = match parents {
            [parent] if *parent != world.root() => {
                format!(
                    "`{}` neither declares nor inherits a body for `{name}`",
                    world.show_class(*parent)
                )
            }
            _ => format!("`{}` inherits no body for `{name}`", world.show_class(self.caller)),
        };
        let error = self.error(message);
        if chosen.is_abstract() {
            return (error.also(chosen.span, "declared without a body"))
                .help("give that a body, or remove this call");
        }
        let mut supertypes = world.header(self.caller).supertypes().map(|above| above.class);
        let way = supertypes
            .find(|it| !parents.contains(it) && world.is_subtype_class(*it, chosen.holder()));
        match way {
            Some(way) => error.help(format!("write `{}.super.{name}(…)`", world.show_class(way))),
            None => (error.also(chosen.span, "this one is only required"))
                .help("call it through a parent that extends its class"),
        }
    }
}

/// A concrete class must supply a body for each dynamic super call that it inherits. Those are
/// known only once every body is checked, so the local classes wait until then too.
pub fn check_super_calls(world: &World, checked: &CheckedClass) {
    check_inherited_calls(world, checked.class);
    checked.for_each_root(|root| {
        root.any(&mut |node| {
            node.declared_classes().iter().for_each(|local| check_super_calls(world, local));
            false
        });
    });
}

fn check_inherited_calls(world: &World, class: ClassId) {
    let header = world.header(class);
    let is_settled_above = !joins_classes(world, class)
        && header.parents.iter().all(|parent| !is_declared_abstract(world, parent.class));
    if is_settled_above || is_declared_abstract(world, class) {
        return;
    }
    for &caller in world.ancestors(class) {
        let calls = world.class(caller).dynamic_super_calls.borrow().clone();
        for (required, method) in calls.into_iter().filter(|&(it, _)| world.is_subclass(class, it))
        {
            check_super_call(world, class, caller, required, method);
        }
    }
}

fn check_super_call(
    world: &World,
    class: ClassId,
    caller: ClassId,
    required: ClassId,
    method: MethodId,
) {
    let Some(provider) = dynamic_super_class(world, class, caller, required) else { return };
    let declared = world.method(method);
    let (named, path) = (Named::new(world, &declared.name), path_of(world, method));
    if static_super(&named, provider, path).is_ok() {
        // A class's cases may rely on one that it only requires, which this call does not see.
        if !world.header(provider).requires.is_empty()
            && let Ok(target) = dynamic_super(&named, class, caller, required, path)
        {
            report_overlaps(world, &target.cases, Some(class));
        }
        return;
    }
    let [shown, caller_name, required, provider] =
        [class, caller, required, provider].map(|it| world.show_class(it));
    let name = &declared.name;
    let message =
        format!("in `{shown}`, `{caller_name}`'s call `{required}.super.{name}(…)` finds no body");
    world.report(
        Diagnostic::new(Code::AbstractSuperCall, world.class(class).span, message)
            .label(format!("the call goes to `{provider}`, which has none"))
            .also(declared.span, "the method called")
            .help(format!("extend a subclass of `{required}` that gives `{name}` a body")),
    );
}
