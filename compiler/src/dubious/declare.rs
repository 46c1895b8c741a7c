//! Declares the modules and their objects in order. A clause names only what is declared above it,
//! so neither imports nor inheritance can be cyclic.

use czvm_bytecode::limits;
use czvm_dispatch::{IdMap, most_specific};
use fixedbitset::FixedBitSet;

use super::ast::{self, Identifier, ObjectKind};
use super::world::{Arrow, Form, Module, ModuleId, Object, ObjectId, World};
use super::{System, over_limit};
use crate::diagnostics::{Code, Diagnostic, Diagnostics};

/// Each module and object keeps a set of those above it, so their numbers are bounded.
const MAX_MODULES: usize = 10_000;
const MAX_OBJECTS: usize = 30_000;
/// A concrete object's class lies one level below its own interface.
const MAX_DEPTH: usize = limits::HIERARCHY_DEPTH - 1;

pub fn declare_objects<'a>(
    program: &'a ast::Program<'a>,
    system: System,
    diagnostics: &Diagnostics,
) -> World<'a> {
    let world = World { system, ..World::default() };
    let (arrows, depths) = Default::default();
    let mut declarer = Declarer { world, arrows, depths, diagnostics };
    if let Err(limit) = program.modules.iter().try_for_each(|module| declarer.module(module)) {
        diagnostics.report(*limit);
    }
    declarer.world
}

struct Declarer<'a, 'd> {
    world: World<'a>,
    arrows: IdMap<Arrow, ObjectId>,
    /// The longest chain of parents above each object.
    depths: Vec<usize>,
    diagnostics: &'d Diagnostics,
}

/// Other errors are reported and passed over; a limit ends the work.
type WithinLimits<T = ()> = Result<T, Box<Diagnostic>>;

impl<'a> Declarer<'a, '_> {
    fn module(&mut self, syntax: &ast::Module<'a>) -> WithinLimits {
        let (id, name) = (ModuleId(self.world.modules.len()), syntax.name);
        if id.0 == MAX_MODULES {
            return Err(over_limit(name.span, MAX_MODULES, "modules").into());
        }
        let (imported, extended) = (self.modules(&syntax.imports), self.modules(&syntax.extends));
        let world = &self.world;
        let visible = closure(id.0, imported.iter().chain(&extended).map(|&m| &world[m].visible));
        let directly_extended = if world.system.has_extension() { extended } else { Vec::new() };
        let extended = closure(id.0, directly_extended.iter().map(|&m| &world[m].extended));
        let objects = Vec::new();
        self.world.modules.push(Module { name, visible, extended, directly_extended, objects });
        if let Some(earlier) = self.world.modules_by_name.insert(name.text, id) {
            self.report_duplicate(name, self.world[earlier].name);
        }
        syntax.objects.iter().try_for_each(|object| self.object(object, id))
    }

    fn modules(&self, names: &[Identifier<'_>]) -> Vec<ModuleId> {
        names.iter().filter_map(|&name| self.reported(self.world.find_module(name))).collect()
    }

    fn object(&mut self, syntax: &ast::Object<'a>, module: ModuleId) -> WithinLimits {
        let name = syntax.name;
        let mut parents: Vec<_> =
            syntax.parents.iter().filter_map(|parent| self.ty(parent, module)).collect();
        parents.sort_by_key(|parent| parent.0);
        parents.dedup();
        let arrow = self.inherited_arrow(name, &parents);
        let id = self.add(syntax.kind, Form::Named { name, module }, parents, arrow);
        if self.world.objects.len() > MAX_OBJECTS {
            return Err(over_limit(name.span, MAX_OBJECTS, "objects and arrows").into());
        }
        if self.depths[id.0] > MAX_DEPTH {
            return Err(over_limit(name.span, MAX_DEPTH, "levels of inheritance").into());
        }
        self.world.modules[module.0].objects.push(id);
        let namesakes = self.world.objects_by_name.entry(name.text).or_default();
        let latest = namesakes.last().copied();
        namesakes.push(id);
        let earlier = latest.and_then(|id| self.world.named(id)).filter(|o| o.module == module);
        earlier.iter().for_each(|earlier| self.report_duplicate(name, earlier.name));
        Ok(())
    }

    fn ty(&mut self, syntax: &ast::Type<'_>, module: ModuleId) -> Option<ObjectId> {
        let (parameters, result) = match syntax {
            ast::Type::Named(name) => return self.reported(self.world.find_object(*name, module)),
            ast::Type::Arrow { parameters, result } => (parameters, result),
        };
        let is_marked = |&at: &usize| self.world.system.has_extension() && parameters[at].is_marked;
        let marked = (0..parameters.len()).filter(is_marked).collect();
        let parameters: Vec<_> = parameters.iter().map(|it| self.ty(&it.ty, module)).collect();
        let result = self.ty(result, module)?;
        let parameters = parameters.into_iter().collect::<Option<_>>()?;
        self.arrow(Arrow { parameters, marked, result })
    }

    fn arrow(&mut self, arrow: Arrow) -> Option<ObjectId> {
        if let Some(&id) = self.arrows.get(&arrow) {
            return Some(id);
        }
        // The object whose clause this is reports the limit.
        let id = Some(ObjectId(self.world.objects.len())).filter(|id| id.0 < MAX_OBJECTS)?;
        self.arrows.insert(arrow.clone(), id);
        Some(self.add(ObjectKind::Interface, Form::Arrow(arrow), Vec::new(), Some(id)))
    }

    fn add(
        &mut self,
        kind: ObjectKind,
        form: Form<'a>,
        parents: Vec<ObjectId>,
        arrow: Option<ObjectId>,
    ) -> ObjectId {
        let id = ObjectId(self.world.objects.len());
        let ancestors = closure(id.0, parents.iter().map(|&parent| &self.world[parent].ancestors));
        self.depths.push(parents.iter().map(|parent| self.depths[parent.0] + 1).max().unwrap_or(0));
        let methods = Vec::new();
        self.world.objects.push(Object { kind, form, parents, ancestors, arrow, methods });
        id
    }

    /// The arrows above an object must have one that is most specific, and mark the same positions.
    fn inherited_arrow(&self, name: Identifier<'_>, parents: &[ObjectId]) -> Option<ObjectId> {
        let world = &self.world;
        let mut arrows = parents.iter().filter_map(|&parent| world[parent].arrow);
        let lowest = most_specific(world, arrows.clone(), |&arrow| arrow);
        let &chosen = lowest.first()?;
        let marks = |id| world.arrow(id).map(|arrow| &arrow.marked);
        let (other, problem) = match (lowest.get(1), arrows.find(|&a| marks(a) != marks(chosen))) {
            (Some(&other), _) => (other, "neither of which descends from the other"),
            (None, Some(other)) => (other, "which mark different positions"),
            (None, None) => return Some(chosen),
        };
        let (first, second) = (world.show(chosen), world.show(other));
        let message = format!("`{}` inherits `{first}` and `{second}`, {problem}", name.text);
        self.diagnostics.report(Diagnostic::new(Code::TypeMismatch, name.span, message));
        Some(chosen)
    }

    fn report_duplicate(&self, name: Identifier<'_>, earlier: Identifier<'_>) {
        self.diagnostics.report(duplicate(name, earlier));
    }

    fn reported<T>(&self, outcome: Result<T, Box<Diagnostic>>) -> Option<T> {
        outcome.map_err(|error| self.diagnostics.report(*error)).ok()
    }
}

pub fn duplicate(name: Identifier<'_>, earlier: Identifier<'_>) -> Diagnostic {
    Diagnostic::new(Code::DuplicateName, name.span, format!("`{}` is declared twice", name.text))
        .also(earlier.span, "first declared here")
}

/// The set that holds `own` and all of `above`, whose members are lower.
fn closure<'s>(own: usize, above: impl Iterator<Item = &'s FixedBitSet>) -> FixedBitSet {
    let mut set = FixedBitSet::with_capacity(own + 1);
    set.insert(own);
    above.for_each(|other| set.union_with(other));
    set
}
