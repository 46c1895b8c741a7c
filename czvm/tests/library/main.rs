//! The library's promises that a program's output alone cannot show.

mod published;
