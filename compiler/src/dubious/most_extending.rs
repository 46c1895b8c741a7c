//! System E's one link-time check: among the modules that extend a module, one extends all the
//! others. That one has rechecked everything they did to it.

use super::world::{ModuleId, World};
use crate::diagnostics::{Code, Diagnostic, Diagnostics};

pub fn check(world: &World<'_>, diagnostics: &Diagnostics) {
    // A module extends only earlier ones, so going backwards meets every extender first.
    let mut most_extending: Vec<Option<ModuleId>> = vec![None; world.modules.len()];
    for (number, module) in world.modules.iter().enumerate().rev() {
        let top = *most_extending[number].get_or_insert(ModuleId(number));
        for &extended in &module.directly_extended {
            let rival = *most_extending[extended.0].get_or_insert(top);
            if rival != top {
                diagnostics.report(no_most_extending(world, extended, top, rival));
            }
        }
    }
}

fn no_most_extending(
    world: &World<'_>,
    extended: ModuleId,
    first: ModuleId,
    second: ModuleId,
) -> Diagnostic {
    let [extended, first, second] = [extended, first, second].map(|module| world[module].name);
    let message = format!(
        "`{}` and `{}` both extend `{}`, and no module extends them both",
        first.text, second.text, extended.text
    );
    Diagnostic::new(Code::MostExtending, extended.span, message)
        .also(first.span, "extended by this")
        .also(second.span, "and by this")
        .help(format!("add a module that `extends {}, {}`", first.text, second.text))
}
