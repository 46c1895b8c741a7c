//! A compiler and virtual machine for CZ: core Java with multiple inheritance, multimethods and class families.
