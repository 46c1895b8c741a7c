//! The file format, the disassembler and each of the verifier's rules.

mod build;
mod class_rules;
mod code_rules;
mod file;
mod flow_rules;
