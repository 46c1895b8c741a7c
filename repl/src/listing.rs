//! The bytecode that `:disasm` shows.

use czvm_bytecode::{Class, Method};

/// The latest class, function or `Class.method` of this name.
pub fn find(classes: &[Class], subject: &str) -> Option<String> {
    let latest = |name: &str| {
        let simple_name = name.rsplit('.').next().unwrap_or(name);
        classes.iter().rfind(|class| class.simple_name == simple_name && !is_block(class))
    };
    let function = || {
        classes.iter().rev().filter(|it| it.name.ends_with('$')).find_map(|it| methods(it, subject))
    };
    let method = || {
        let (holder, name) = subject.rsplit_once('.')?;
        let holder = latest(holder)?;
        let adds_to_holder = |block: &&Class| {
            is_block(block) && block.declarations.iter().any(|case| case.holder == holder.name)
        };
        let blocks = classes.iter().rev().filter(adds_to_holder);
        [holder].into_iter().chain(blocks).find_map(|class| methods(class, name))
    };
    latest(subject).map(Class::to_string).or_else(function).or_else(method)
}

/// The code of an input that was compiled only to be shown.
pub fn all_methods<'a>(classes: impl Iterator<Item = &'a Class>) -> String {
    classes.flat_map(|class| &class.methods).map(Method::to_string).collect()
}

fn is_block(class: &Class) -> bool {
    class.declarations.iter().any(|declaration| declaration.holder != class.name)
}

/// Every overload and case.
fn methods(class: &Class, name: &str) -> Option<String> {
    let named = class.methods.iter().filter(|method| method.name.split('@').next() == Some(name));
    Some(named.map(Method::to_string).collect::<String>()).filter(|listing| !listing.is_empty())
}
