//! The paper's implementation-side checks: every argument tuple of a concrete function has a most
//! specific method. The systems differ in who checks which tuples, and in which objects that are
//! not concrete must be treated as if they were (M3, M4, E3 and E4b).

use czvm_dispatch::IdSet;

use super::ast::ObjectKind;
use super::over_limit;
use super::tuples::{Gap, MAX_STEPS, OutOfSteps, Search};
use super::world::{Arrow, MethodId, ModuleId, Named, ObjectId, Origin, Rules, World};
use crate::diagnostics::{Code, Diagnostic, Diagnostics};

pub fn check(world: &World<'_>, diagnostics: &Diagnostics) {
    let orphans = find_orphans(world);
    let mut search = Search::new(world);
    for function in world.named_objects().filter(|it| is_concrete(world, it.id)) {
        let Some(arrow) = world.arrow(function.id) else { continue };
        let mut check = FunctionCheck { world, function, arrow, search: &mut search };
        match check.errors(&orphans) {
            Ok(errors) => errors.into_iter().for_each(|error| diagnostics.report(error)),
            Err(OutOfSteps) => {
                let what = "steps in checking argument tuples";
                return diagnostics.report(over_limit(function.name.span, MAX_STEPS, what));
            }
        }
    }
}

fn is_concrete(world: &World<'_>, object: ObjectId) -> bool {
    world[object].kind == ObjectKind::Concrete
}

/// The concrete objects that inherit from a non-local object that is not concrete. The paper says
/// "directly", but a local abstract object or arrow in between has not been checked either.
fn find_orphans(world: &World<'_>) -> IdSet<ObjectId> {
    let mut found = IdSet::default();
    for object in world.named_objects() {
        let leads_outside = |&parent: &ObjectId| match world.named(parent) {
            Some(named) if named.module == object.module => found.contains(&parent),
            _ => !is_concrete(world, parent),
        };
        if world[object.id].parents.iter().any(leads_outside) {
            found.insert(object.id);
        }
    }
    found.retain(|&object| is_concrete(world, object));
    found
}

struct FunctionCheck<'c, 'w, 'a> {
    world: &'w World<'a>,
    function: Named<'a>,
    arrow: &'w Arrow,
    search: &'c mut Search<'w, 'a>,
}

type Gaps = Result<Vec<Gap>, OutOfSteps>;

impl FunctionCheck<'_, '_, '_> {
    /// The errors of the first module that finds any, since later ones would repeat them.
    fn errors(&mut self, orphans: &IdSet<ObjectId>) -> Result<Vec<Diagnostic>, OutOfSteps> {
        let (world, owner) = (self.world, self.function.module);
        let rules = world.rules(self.arrow);
        if rules == Rules::Global {
            return Ok(self
                .check_globally()?
                .iter()
                .map(|gap| self.describe(gap, owner))
                .collect());
        }
        for module in world.module_ids().filter(|&module| world.sees(module, owner)) {
            let gaps = match (world.module_origin(owner, module), rules) {
                (Origin::Local, _) => self.check_whole(module)?,
                (Origin::Extended, Rules::E) => self.recheck_extended(module)?,
                _ => self.recheck_imported(module, orphans)?,
            };
            if !gaps.is_empty() {
                return Ok(gaps.iter().map(|gap| self.describe(gap, module)).collect());
            }
        }
        Ok(Vec::new())
    }

    fn check_globally(&mut self) -> Gaps {
        let mut candidates = self.descendants(None);
        candidates.iter_mut().for_each(|all| all.retain(|&id| is_concrete(self.world, id)));
        self.search.find_gaps(&self.world[self.function.id].methods, &candidates, None)
    }

    fn check_whole(&mut self, module: ModuleId) -> Gaps {
        self.search.find_gaps(&self.visible_methods(module), &self.candidates(module), None)
    }

    /// The owner's abstract objects need no method here either. But importers that this module
    /// cannot see may rely on the methods they have, so extenders must not make those ambiguous.
    fn recheck_extended(&mut self, module: ModuleId) -> Gaps {
        let (world, owner) = (self.world, self.function.module);
        let mut gaps = self.check_whole(module)?;
        if let Some(position) = self.open_position().filter(|_| gaps.is_empty()) {
            let mut candidates = self.descendants(Some(module));
            candidates[position].retain(|&id| world.origin(id, owner) == Origin::Local);
            let is_added = |method: MethodId| world[method].module != owner;
            gaps = self.search.find_gaps(
                &self.visible_methods(module),
                &candidates,
                Some(&is_added),
            )?;
        }
        Ok(gaps)
    }

    /// Only the tuples that a local method applies to, and those that start from a local orphan.
    fn recheck_imported(&mut self, module: ModuleId, orphans: &IdSet<ObjectId>) -> Gaps {
        let world = self.world;
        let is_local = |method: MethodId| world[method].module == module;
        if world[self.function.id].methods.iter().any(|&method| is_local(method)) {
            let (methods, candidates) = (self.visible_methods(module), self.candidates(module));
            let gaps = self.search.find_gaps(&methods, &candidates, Some(&is_local))?;
            if !gaps.is_empty() {
                return Ok(gaps);
            }
        }
        let Some(position) = self.open_position() else { return Ok(Vec::new()) };
        let declared = self.arrow.parameters[position];
        let accepted: Vec<_> = (world[module].objects.iter().copied())
            .filter(|&id| orphans.contains(&id) && world.descends(id, declared))
            .collect();
        if accepted.is_empty() {
            return Ok(Vec::new());
        }
        let mut candidates = self.descendants(Some(module));
        candidates[position] = accepted;
        self.search.find_gaps(&self.visible_methods(module), &candidates, None)
    }

    /// The position at which an abstract object may leave the function to its descendants.
    fn open_position(&self) -> Option<usize> {
        match (self.world.rules(self.arrow), &self.arrow.marked[..]) {
            (Rules::M, _) if !self.arrow.parameters.is_empty() => Some(0),
            (Rules::E, &[only]) => Some(only),
            _ => None,
        }
    }

    /// Every visible object counts as concrete, to stand for the descendants that are not visible,
    /// except at the open position those of this module and of the function's own.
    fn candidates(&self, module: ModuleId) -> Vec<Vec<ObjectId>> {
        let world = self.world;
        let mut candidates = self.descendants(Some(module));
        if let Some(position) = self.open_position() {
            let is_local = |id| {
                [module, self.function.module].iter().any(|&m| world.origin(id, m) == Origin::Local)
            };
            candidates[position].retain(|&id| is_concrete(world, id) || !is_local(id));
        }
        candidates
    }

    fn descendants(&self, viewer: Option<ModuleId>) -> Vec<Vec<ObjectId>> {
        let declared = self.arrow.parameters.iter();
        declared.map(|&object| self.world.visible_descendants(object, viewer)).collect()
    }

    fn visible_methods(&self, module: ModuleId) -> Vec<MethodId> {
        let all = self.world[self.function.id].methods.iter().copied();
        all.filter(|&method| self.world.sees(module, self.world[method].module)).collect()
    }

    fn describe(&self, gap: &Gap, module: ModuleId) -> Diagnostic {
        let (world, function) = (self.world, self.function.name);
        let shown: Vec<_> = gap.arguments.iter().map(|&argument| world.show(argument)).collect();
        let call = format!("{}({})", function.text, shown.join(", "));
        let (code, mut message) = match gap.rivals[..] {
            [] => (Code::IncompleteMultimethod, format!("no method applies to `{call}`")),
            _ => (Code::AmbiguousMultimethod, format!("`{call}` has no most specific method")),
        };
        let mut span = function.span;
        if module != self.function.module {
            let mut arguments = gap.arguments.iter().filter_map(|&id| world.named(id));
            span = arguments
                .find(|it| it.module == module)
                .map_or(world[module].name, |it| it.name)
                .span;
            message += &format!(" in `{}`", world[module].name.text);
        }
        let mut error = Diagnostic::new(code, span, message).help(self.remedy(gap));
        for &rival in &gap.rivals {
            error = error.also(world[rival].syntax.header, "this method applies");
        }
        if let Some(&stand_in) = gap.arguments.iter().find(|&&id| !is_concrete(world, id)) {
            let stand_in = world.show(stand_in);
            error = error.help(format!("`{stand_in}` stands for its descendants in other modules"));
        }
        error
    }

    fn remedy(&self, gap: &Gap) -> String {
        let world = self.world;
        if let [first, second] = gap.rivals[..]
            && world[first].specializers == world[second].specializers
        {
            return "remove one of the two, which have the same specialisers".to_owned();
        }
        let formals = gap.arguments.iter().enumerate().map(|(position, &argument)| {
            let is_plain = argument == self.arrow.parameters[position]
                || world[argument].kind == ObjectKind::Interface;
            let specializer =
                if is_plain { String::new() } else { format!("@{}", world.show(argument)) };
            format!("x{}{specializer}", position + 1)
        });
        let formals = formals.collect::<Vec<_>>().join(", ");
        format!("add `{} has method({formals}) {{ … }}`", self.function.name.text)
    }
}
