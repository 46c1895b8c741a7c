//! The order of the fields and the tags of the alternatives in an interface. Like the rest of the
//! layout, changing anything here makes a new format.

use std::marker::PhantomData;

use super::layout::{choices, records};
use super::{FormatError, Reader, Wire, Writer};
use crate::interface::*;
use crate::limits;

records! {
    ModuleRecord { is_java, references, classes, dependencies }
    Reference { class, module }
    ClassRef { 0 }

    ClassRecord {
        name, simple_name, kind, nesting, access, is_abstract, is_final, is_sealed, type_parameters,
        header, fields, methods
    }
    HeaderRecord { supertypes, bounds, related, dynamic_super_calls }
    SuperCallRecord { required, path, name, parameters }
    FieldRecord {
        name, role, access, is_static, is_final, is_stable, has_initializer, ty, constant
    }
    MethodRecord {
        name, receiver, access, is_abstract, is_final, is_varargs, role, type_parameters,
        parameters, result
    }
    ParameterRecord { name, ty, specializer }

    EncodedType { 0 }
    PathRecord { root, fields }
    FieldName { 0, 1 }

    Dependencies { facts, watched_names }
    Fact { class, aspect, fingerprint }
}

choices! {
    KindRecord "kind of class" {
        0 Class, 1 Interface, 2 Enum, 3 Record, 4 Module, 5 Block, 6 Package
    }
    NestingKind "kind of nesting" { 0 Static, 1 Inner, 2 Virtual, 3 Local }
    AccessRecord "access" { 0 Private, 1 Package, 2 Protected, 3 Public }
    Clause "clause" { 0 Overrides, 1 Extends, 2 Implements, 3 Requires }
    FieldRole "kind of field" { 0 Plain, 1 EnumConstant, 2 RecordComponent }
    Receiver "kind of receiver" { 0 None, 1 Owner, 2 External(ty) }
    MethodRole "kind of method" {
        0 Direct, 1 Constructor { is_virtual }, 2 Original, 3 BranchOverride(branches), 4 Case
    }

    Token "part of a type" {
        0 Void, 1 Primitive(primitive), 2 Class(class), 3 Applied(class), 4 Array,
        5 Variable(place), 6 Wildcard, 7 WildcardExtends, 8 WildcardSuper, 9 Intersection(count),
        10 Exact, 11 Dependent(path), 12 Prefix, 13 Member
    }
    PathRoot "start of a path" { 0 This(class), 1 Parameter(place), 2 Static(field) }

    Aspect "aspect of a class" {
        0 Kind, 1 Supertype, 2 Field(name), 3 Method(name), 4 Inheritance, 5 Abstractness,
        6 Constants, 7 Disjointness
    }
    Observation "observation" {
        0 Kind { kind, nesting, access, type_parameters },
        1 Supertype(ty),
        2 Field(field),
        3 Method { method, has_static_cases },
        4 Inheritance { header, is_final, is_sealed, is_abstract_layer, methods, virtual_members },
        5 Abstractness(is_abstract),
        6 Constants(names),
        7 Disjointness { is_final, above }
    }
}

impl<T: Wire> Part for T {
    fn encode(&self) -> Result<Vec<u8>, FormatError> {
        Writer::section(self)
    }

    fn decode(bytes: &[u8]) -> Result<Self, FormatError> {
        let mut reader = Reader::new(bytes, limits::DECODED_BYTES);
        let part = T::read(&mut reader)?;
        match reader.remaining() {
            0 => Ok(part),
            _ => Err(FormatError::Malformed("there are bytes after a part of an interface")),
        }
    }
}

/// Its length, and then its bytes.
impl<T> Wire for Section<T> {
    fn write(&self, writer: &mut Writer) {
        match &self.bytes {
            Ok(bytes) => writer.counted_bytes(bytes),
            Err(refusal) => writer.require(Err(refusal.clone())),
        }
    }

    fn read(reader: &mut Reader<'_>) -> Result<Self, FormatError> {
        Ok(Section { bytes: Ok(reader.counted_bytes()?.to_vec()), contents: PhantomData })
    }
}

impl Wire for Box<PathRecord> {
    fn write(&self, writer: &mut Writer) {
        PathRecord::write(self, writer);
    }

    fn read(reader: &mut Reader<'_>) -> Result<Self, FormatError> {
        reader.allocate::<PathRecord>(1)?;
        PathRecord::read(reader).map(Box::new)
    }
}
