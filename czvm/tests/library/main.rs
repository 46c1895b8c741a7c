//! The library's promises that a program's output alone cannot show.

mod absent;
#[path = "../tools/folder.rs"]
mod folder;
mod limits;
mod output;
mod published;
