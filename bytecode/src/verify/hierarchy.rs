//! A class's place in the hierarchy. Together these rules mean that an object has the fields of
//! every class that it is typed as.

use hashbrown::{HashMap, HashSet};

use super::classes::{ClassId, Classes, Edges};
use super::fault::within;
use super::{Fault, Verdict, ensure};
use crate::{ARRAY_SUPERTYPES, Class, ClassKind, ClassName, Layer, OBJECT, limits};

/// Finds cycles and chains that are too long, visiting each class once and without recursion.
#[derive(Default)]
pub(super) struct Depths(HashMap<ClassId, Depth>);

#[derive(Clone, Copy)]
enum Depth {
    Measuring,
    Measured(usize),
}

enum Step {
    Enter(ClassId),
    Leave(ClassId),
}

impl Depths {
    pub fn check(&mut self, classes: &mut Classes<'_>, class: &Class) -> Verdict {
        let mut steps = vec![Step::Enter(classes.id(&class.name)?)];
        while let Some(step) = steps.pop() {
            match step {
                Step::Enter(id) => match self.0.get(&id) {
                    Some(Depth::Measured(_)) => {}
                    Some(Depth::Measuring) => Err(Fault::Cycle(classes.get(id).name.clone()))?,
                    None => {
                        self.0.insert(id, Depth::Measuring);
                        steps.push(Step::Leave(id));
                        steps.extend(
                            classes.direct_supertypes(id)?.iter().copied().map(Step::Enter),
                        );
                    }
                },
                Step::Leave(id) => {
                    let depth = self.depth_below(&classes.direct_supertypes(id)?);
                    within(depth, limits::HIERARCHY_DEPTH, "levels of supertypes")?;
                    self.0.insert(id, Depth::Measured(depth));
                }
            }
        }
        Ok(())
    }

    fn depth_below(&self, supertypes: &[ClassId]) -> usize {
        let depths = supertypes.iter().filter_map(|supertype| match self.0[supertype] {
            Depth::Measured(depth) => Some(depth + 1),
            Depth::Measuring => None,
        });
        depths.max().unwrap_or(0)
    }
}

pub(super) fn check(classes: &mut Classes<'_>, class: &Class) -> Verdict {
    use ClassKind::{Abstract, Concrete, Final, Interface};

    let is_root = class.kind == Interface || class.name == OBJECT;
    ensure(class.parents.is_empty() == is_root, || Fault::BadParents)?;
    if ARRAY_SUPERTYPES.contains(&class.name.as_str()) {
        ensure(class.direct_supertypes().next().is_none(), || Fault::ArraySupertype)?;
    }
    check_clause(classes, &class.parents, &[Concrete, Abstract])?;
    check_clause(classes, &class.interfaces, &[Interface])?;
    check_clause(classes, &class.requires, &[Concrete, Abstract, Final])?;
    if class.kind.is_instantiable() {
        check_requires_are_met(classes, class)?;
    }
    class.layer.iter().try_for_each(|layer| check_layer(classes, class, layer))
}

fn check_clause(classes: &mut Classes<'_>, names: &[ClassName], kinds: &[ClassKind]) -> Verdict {
    let mut seen = HashSet::new();
    names.iter().try_for_each(|name| {
        let fits = kinds.contains(&classes.find(name)?.kind) && seen.insert(name);
        ensure(fits, || Fault::BadSupertype(name.clone()))
    })
}

fn check_requires_are_met(classes: &mut Classes<'_>, class: &Class) -> Verdict {
    let id = classes.id(&class.name)?;
    // A lone supertype that can itself be instantiated answers for all that is above it.
    if let [parent] = *classes.direct_supertypes(id)?
        && class.parents.len() == 1
        && classes.get(parent).kind.is_instantiable()
    {
        return Ok(());
    }
    let extended = superclasses(classes, class)?;
    for supertype in classes.above(id, Edges::Subtyping, None)? {
        let Class { name, kind, .. } = classes.get(supertype);
        let is_met = *kind == ClassKind::Interface || extended.contains(&supertype);
        ensure(is_met, || Fault::UnmetRequires(name.clone()))?;
    }
    Ok(())
}

fn check_layer(classes: &mut Classes<'_>, class: &Class, layer: &Layer) -> Verdict {
    classes.id(&layer.container)?;
    ensure(layer.order.first() == Some(&class.name), || Fault::BadLayerOrder)?;
    let mut unlisted = superclasses(classes, class)?;
    (layer.order.iter())
        .try_for_each(|name| ensure(unlisted.remove(&classes.id(name)?), || Fault::BadLayerOrder))
}

fn superclasses(classes: &mut Classes<'_>, class: &Class) -> Verdict<HashSet<ClassId>> {
    let id = classes.id(&class.name)?;
    Ok(classes.above(id, Edges::Subclassing, None)?.into_iter().collect())
}
