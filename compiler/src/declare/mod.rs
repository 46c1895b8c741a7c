//! Finds modules, and turns their declarations into the symbols that bodies are checked against.
//!
//! Loading a module only gives its classes their names. Everything else is worked out on first use,
//! from the syntax or from a compiled interface, in steps that each need only the earlier ones:
//! the bare classes above a class (`bases`), its header, its fields, and its methods.

mod absent;
mod bases;
mod bounds;
mod enter;
mod families;
mod fields;
mod header;
mod imports;
pub mod interface;
mod local;
mod lookup;
mod members;
mod modules;
mod receivers;
mod rules;
mod scopes;
mod search;
mod sugar;
mod supplied;
mod tables;
mod types;
mod unknown;

pub use absent::{Absent, absent_member, is_absent_class};
pub use bounds::resolve_bound;
pub use families::{
    dispatch_order, inherited_superclasses, is_implicit, layers, member_classes, virtual_member,
    virtual_members,
};
pub use fields::{own_field, resolve_field_type};
pub use header::resolve_header;
pub use imports::{blocks_in_scope, check_imports, static_sources, visible_block_names};
pub use local::{declare_anonymous_class, declare_local_class};
pub use lookup::is_class_accessible;
pub use members::{block_owner, resolve_members};
pub use modules::{
    class_named, classes_of, is_imported, is_repl_input, load_entry, module_class, module_count,
    module_syntax, source_file,
};
pub use rules::{check_declaration, permitted_subclasses};
pub use scopes::{class_scope, method_scope};
pub use search::SearchPath;
pub use tables::{Environment, ReplInput, Tables};
pub use types::{find_in_package, find_member_type, find_type, resolve_type};
pub use unknown::{suggest, unknown_type, visible_class_names};
