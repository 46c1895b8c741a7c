//! The `czvm` binary and library as their users meet them, judged by what they really print.

mod command_line;
mod embedding;
mod explain;
mod folder;
mod graph;
mod limits;
mod manual;
#[cfg(feature = "jit")]
mod native_tier;
mod repl;
mod saved_files;
mod step;
#[cfg(unix)]
mod terminal;
