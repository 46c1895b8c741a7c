//! The order in which constructors and initialisers run for an object of a class.

use czvm_dispatch::{Hierarchy, find_constructor};

use super::Explainer;
use crate::compose;
use crate::model::{ClassId, MethodId};
use crate::typed::ConstructorCallKind;

impl Explainer<'_> {
    pub(super) fn constructors(&mut self, class: ClassId) {
        for constructor in compose::constructors(self.world, class) {
            let mut steps = Vec::new();
            self.through_layers(class, None, constructor, &mut steps);
            let numbered =
                steps.into_iter().zip(1..).map(|(step, number)| [format!("{number}."), step]);
            let parameters = self.world.method(constructor).parameters.iter().map(|it| &it.ty);
            let (class, parameters) =
                (self.world.show_class(class), self.world.show_all(parameters, ", "));
            self.section(&format!("new {class}({parameters}) runs"), &numbered.collect::<Vec<_>>());
        }
    }

    /// Runs the first constructor like `model` in the order of `class`, after the layer `caller`.
    fn through_layers(
        &self,
        class: ClassId,
        caller: Option<ClassId>,
        model: MethodId,
        steps: &mut Vec<String>,
    ) {
        let world = self.world;
        let wanted = compose::method_ref(world, model).parameters;
        let own = |layer: ClassId| {
            let constructors = world.members(layer).constructors.borrow();
            constructors
                .iter()
                .copied()
                .find(|&it| compose::method_ref(world, it).parameters == wanted)
        };
        let Some(found) = find_constructor(world, class, caller, |layer| own(layer).is_some())
        else {
            return;
        };
        own(found.class).into_iter().for_each(|it| self.construct(class, it, steps));
        let passed = found.passed.iter().filter(|&&layer| !world.members(layer).fields.is_empty());
        steps.extend(
            passed.map(|&layer| format!("the initialisers of {}", world.show_class(layer))),
        );
    }

    fn construct(&self, class: ClassId, constructor: MethodId, steps: &mut Vec<String>) {
        let world = self.world;
        let owner = world.method(constructor).owner;
        if owner == world.root() {
            return;
        }
        let Some(body) = self.bodies.get(&constructor) else {
            let has_parents = world.parents(owner).any(|parent| parent != world.root());
            let rest = if has_parents {
                ", after its parents' (it is compiled, so they are not shown)"
            } else {
                ""
            };
            return steps.push(self.show(constructor) + rest);
        };
        for call in &body.prologue {
            let called = world.method(call.constructor).owner;
            let is_layered = call.kind == ConstructorCallKind::NextLayer || called != owner;
            if world.layer(owner).is_some() && is_layered {
                self.through_layers(class, Some(owner), call.constructor, steps);
            } else if let Some(parent) =
                world.parents(owner).find(|&it| world.is_subclass(it, called))
            {
                self.through_layers(parent, None, call.constructor, steps);
            } else {
                self.construct(class, call.constructor, steps);
            }
        }
        steps.push(self.show(constructor));
    }
}
