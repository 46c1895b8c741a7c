//! All that one class declares and inherits under one method name.

use std::rc::Rc;

use czvm_dispatch::{Declaration, Hierarchy, most_specific};
use hashbrown::HashSet;

use super::block::nearest_cases;
use super::hierarchy::{Named, is_virtual};
use super::selector::{Path, SelectorId};
use crate::declare;
use crate::diagnostics::Diagnostic;
use crate::model::{ClassId, MethodId, Name, World};

/// A class that adds nothing under the name shares the slot of a supertype.
pub(super) struct Slot {
    pub class: ClassId,
    /// What the class itself gives the lookup rule.
    pub entries: Vec<Entry>,
    /// The most specific internal originals above the class, for every overload.
    pub originals: Vec<Rc<Original>>,
    /// Each of the class's own declarations, with the originals that it directly overrides.
    pub overriders: Vec<(MethodId, Vec<Rc<Original>>)>,
    /// The blocks that some class above overrides or adds a case to. They are in scope here.
    pub blocks: Vec<ClassId>,
    /// Whether there is one anywhere above. Without, the most specific original is the winner.
    pub has_branch_overrides: bool,
    pub has_cases: bool,
    /// Kept for `check_class`, since the query that builds a slot may be speculative.
    pub errors: Vec<Diagnostic>,
}

pub(super) struct Entry {
    pub selector: SelectorId,
    pub declaration: Declaration<ClassId, SelectorId, MethodId>,
    /// The method that makes the declaration.
    pub method: MethodId,
}

pub(super) struct Original {
    pub method: MethodId,
    pub path: Path,
    /// The most specific originals that it overrides under other selectors.
    pub bridges: Vec<Path>,
    /// The originals that it is or overrides, and that override nothing. What holds on these paths
    /// holds on every path below them.
    pub roots: Vec<Path>,
}

impl Original {
    /// Its own path and its bridges: it overrides whatever is above one of these.
    pub fn coverage(&self) -> impl Iterator<Item = &Path> {
        std::iter::once(&self.path).chain(&self.bridges)
    }

    pub fn overrides(&self, world: &World, other: Path) -> bool {
        self.coverage().any(|covered| {
            covered.selector == other.selector && world.is_subtype_class(covered.class, other.class)
        })
    }

    pub fn has_selector(&self, selector: SelectorId) -> bool {
        self.coverage().any(|covered| covered.selector == selector)
    }
}

pub(super) fn slot(world: &World, mut class: ClassId, name: &Name) -> Rc<Slot> {
    while let Some(supertype) = passes_on(world, class, name) {
        class = supertype;
    }
    world.composed.slots.get_or((class, name.clone()), || build(world, class, name))
}

/// The slot of `class`, unless it is shared with a supertype.
pub(super) fn own_slot(world: &World, class: ClassId, name: &Name) -> Option<Rc<Slot>> {
    let slot = passes_on(world, class, name).is_none().then(|| slot(world, class, name))?;
    (slot.class == class).then_some(slot)
}

pub(super) fn written_methods<'a>(world: &'a World, class: ClassId, name: &Name) -> &'a [MethodId] {
    world.members(class).methods_by_name.get(name).map_or(&[], Vec::as_slice)
}

/// The sole supertype of a class that does not declare the name.
fn passes_on(world: &World, class: ClassId, name: &Name) -> Option<ClassId> {
    if class == world.root() || !written_methods(world, class, name).is_empty() {
        return None;
    }
    let mut supertypes = world.header(class).supertypes();
    let first = supertypes.next().map_or_else(|| world.root(), |first| first.class);
    supertypes.next().is_none().then_some(first)
}

/// The names that `class` declares, each once, in order.
pub(super) fn method_names(world: &World, class: ClassId) -> Rc<[Name]> {
    world.composed.method_names.get_or(class, || {
        let methods = world.members(class).methods.iter();
        let firsts = methods.filter(|&&method| {
            written_methods(world, class, &world.method(method).name).first() == Some(&method)
        });
        firsts.map(|&method| world.method(method).name.clone()).collect()
    })
}

/// Whether the class brings together several parents, layers or required classes.
pub(super) fn joins_classes(world: &World, class: ClassId) -> bool {
    let header = world.header(class);
    header.overridden.len() + header.parents.len() + header.requires.len() > 1
}

/// The names under which `class` may have a slot of its own: those that it declares, and those
/// for which its supertypes may have to be reconciled.
pub(super) fn names_settled_in(world: &World, class: ClassId) -> Vec<Name> {
    let header = world.header(class);
    let mut sources = vec![class];
    if joins_classes(world, class) {
        sources.extend(&world.ancestors(class)[1..]);
    } else if world.is_interface(class) {
        if let [first, _, ..] = &header.interfaces[..] {
            let above = world.ancestors(class)[1..].iter();
            sources.extend(above.filter(|&&above| !world.is_subtype_class(first.class, above)));
        }
    } else {
        let above = header.interfaces.iter().flat_map(|interface| world.ancestors(interface.class));
        sources.extend(above.filter(|&&above| above != world.root()));
    }
    let mut seen = HashSet::new();
    let mut names = Vec::new();
    for source in sources {
        let declared = method_names(world, source);
        names.extend(declared.iter().filter(|&name| seen.insert(name.clone())).cloned());
    }
    names
}

fn build(world: &World, class: ClassId, name: &Name) -> Rc<Slot> {
    let is_declared = !written_methods(world, class, name).is_empty();
    let above = slots_above(world, class, name, is_declared);
    if !is_declared
        && let [only] = &above[..]
        && !needs_second_look(world, class, name, only)
    {
        return only.clone();
    }
    let mut builder = Builder::new(world, class, name, &above);
    builder.add_originals();
    builder.add_branch_overrides();
    builder.add_implied_originals();
    builder.add_cases();
    builder.finish()
}

/// The distinct slots of the direct supertypes that hold anything; failing that, `Object`'s.
fn slots_above(world: &World, class: ClassId, name: &Name, is_declared: bool) -> Vec<Rc<Slot>> {
    let root = world.root();
    if class == root {
        return Vec::new();
    }
    // Most names are new, and finding that out directly leaves no empty slots behind.
    let declares = |&above: &ClassId| !written_methods(world, above, name).is_empty();
    let is_new = is_declared && !world.ancestors(class)[1..].iter().any(declares);
    let mut slots: Vec<Rc<Slot>> = Vec::new();
    for supertype in world.header(class).supertypes().filter(|_| !is_new) {
        let found = slot(world, supertype.class, name);
        let is_empty = found.originals.is_empty() && found.blocks.is_empty();
        if !is_empty && found.class != root && !slots.iter().any(|known| Rc::ptr_eq(known, &found))
        {
            slots.push(found);
        }
    }
    if slots.is_empty() {
        slots.push(slot(world, root, name));
    }
    slots
}

/// Whether a class that inherits the name from just one place may still have to settle something:
/// with `Object`'s method or a block's, which come from no slot, or among the branches themselves.
fn needs_second_look(world: &World, class: ClassId, name: &Name, inherited: &Slot) -> bool {
    let root = world.root();
    let implements = !world.is_interface(class) && !world.header(class).interfaces.is_empty();
    let hides_object = inherited.class != root && !written_methods(world, root, name).is_empty();
    let is_layered = is_virtual(world, class) && inherited.class != root;
    implements && (hides_object || inherited.originals.len() > 1)
        || joins_classes(world, class)
            && (hides_object || is_layered || !inherited.blocks.is_empty())
}

/// A slot under construction. Its steps are in `written`, `implied` and `conflict`.
pub(super) struct Builder<'a> {
    pub world: &'a World,
    pub class: ClassId,
    pub name: &'a Name,
    pub slot: Slot,
    /// The most specific originals above, external ones too, that the class has not overridden.
    pub inherited: Vec<Rc<Original>>,
}

impl<'a> Builder<'a> {
    fn new(world: &'a World, class: ClassId, name: &'a Name, above: &[Rc<Slot>]) -> Self {
        let mut blocks = Vec::new();
        extend_distinct(&mut blocks, above.iter().flat_map(|slot| slot.blocks.iter().copied()));
        let mut in_scope = blocks.clone();
        extend_distinct(
            &mut in_scope,
            declare::blocks_in_scope(world, world.class(class).module, name),
        );
        let mut inherited = above.first().map(|slot| slot.originals.clone()).unwrap_or_default();
        let others = above.iter().skip(1).flat_map(|slot| slot.originals.iter().cloned());
        for original in others.chain(nearest_cases(world, class, &in_scope)) {
            if !inherited.iter().any(|kept| kept.overrides(world, original.path)) {
                inherited.retain(|kept| !original.overrides(world, kept.path));
                inherited.push(original);
            }
        }
        let slot = Slot {
            class,
            entries: Vec::new(),
            originals: Vec::new(),
            overriders: Vec::new(),
            blocks,
            has_branch_overrides: above.iter().any(|slot| slot.has_branch_overrides),
            has_cases: above.iter().any(|slot| slot.has_cases),
            errors: Vec::new(),
        };
        Builder { world, class, name, slot, inherited }
    }

    /// The declarations of the name, with the class's own as they stand so far.
    pub fn named(&self) -> Named<'_> {
        Named {
            pending: Some((self.class, &self.slot.entries)),
            ..Named::new(self.world, self.name)
        }
    }

    /// The most specific originals as things stand: the class's own, then the inherited.
    pub fn branches(&self) -> impl Iterator<Item = &Rc<Original>> {
        self.slot.originals.iter().chain(&self.inherited)
    }

    pub fn add_entry(
        &mut self,
        method: MethodId,
        selector: SelectorId,
        declaration: Declaration<ClassId, SelectorId, MethodId>,
    ) {
        extend_distinct(&mut self.slot.blocks, selector.block(self.world));
        self.slot.entries.push(Entry { selector, declaration, method });
    }

    /// Adds an original, written or implied, with a bridge for each other selector it overrides.
    pub fn add_original(
        &mut self,
        method: MethodId,
        selector: SelectorId,
        declaration: Declaration<ClassId, SelectorId, MethodId>,
        overridden: Vec<Rc<Original>>,
    ) {
        let path = Path { class: self.class, selector };
        let covered: Vec<Path> =
            overridden.iter().flat_map(|original| original.coverage()).copied().collect();
        let mut selectors = vec![selector];
        extend_distinct(&mut selectors, covered.iter().map(|covered| covered.selector));
        let lowest = |&selector: &SelectorId| {
            let paths = covered.iter().copied().filter(|path| path.selector == selector);
            most_specific(self.world, paths, |path| path.class)
        };
        let bridges: Vec<Path> = selectors[1..].iter().flat_map(lowest).collect();
        let mut roots = roots_of(&overridden);
        if roots.is_empty() {
            roots.push(path);
        }
        self.add_entry(method, selector, declaration);
        for bridge in &bridges {
            let declaration = Declaration::Bridge { branch: bridge.class, target: selector };
            self.add_entry(method, bridge.selector, declaration);
        }
        self.inherited.retain(|kept| !overridden.iter().any(|gone| gone.path == kept.path));
        self.slot.originals.push(Rc::new(Original { method, path, bridges, roots }));
        self.slot.overriders.push((method, overridden));
    }

    fn finish(mut self) -> Rc<Slot> {
        self.inherited.retain(|original| original.path.selector.block(self.world).is_none());
        self.slot.originals.append(&mut self.inherited);
        Rc::new(self.slot)
    }
}

pub(super) fn roots_of(originals: &[Rc<Original>]) -> Vec<Path> {
    let mut roots = Vec::new();
    extend_distinct(&mut roots, originals.iter().flat_map(|original| &original.roots).copied());
    roots
}

pub(super) fn extend_distinct<T: PartialEq>(list: &mut Vec<T>, more: impl IntoIterator<Item = T>) {
    for item in more {
        if !list.contains(&item) {
            list.push(item);
        }
    }
}
