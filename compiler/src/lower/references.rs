//! The portable names of fields, methods and paths, each made once, and subtyping after erasure.

use std::cell::RefCell;
use std::hash::Hash;
use std::sync::Arc;

use czvm_bytecode::{ARRAY_SUPERTYPES, FieldRef, MethodRef, Name, OBJECT, PathRef, Type};
use hashbrown::HashMap;

use crate::model::{ClassId, FieldId, MethodId, World};
use crate::{compose, declare};

type Cache<Key, Value> = RefCell<HashMap<Key, Value>>;

pub(super) struct References<'w> {
    world: &'w World,
    fields: Cache<FieldId, Arc<FieldRef>>,
    methods: Cache<MethodId, Arc<MethodRef>>,
    paths: Cache<MethodId, Arc<PathRef>>,
    classes: Cache<Name, Option<ClassId>>,
}

fn cached<Key: Hash + Eq, Value: Clone>(
    cache: &Cache<Key, Value>,
    key: Key,
    make: impl FnOnce() -> Value,
) -> Value {
    cache.borrow_mut().entry(key).or_insert_with(make).clone()
}

impl<'w> References<'w> {
    pub fn new(world: &'w World) -> Self {
        let (fields, methods, paths, classes) = Default::default();
        References { world, fields, methods, paths, classes }
    }

    pub fn field(&self, field: FieldId) -> Arc<FieldRef> {
        cached(&self.fields, field, || {
            let symbol = self.world.field(field);
            Arc::new(FieldRef {
                class: self.world.class(symbol.owner).name.clone(),
                name: symbol.name.clone(),
                ty: self.world.erase(self.world.field_type(field)),
            })
        })
    }

    /// A constructor is given without its hidden parameters.
    pub fn method(&self, method: MethodId) -> Arc<MethodRef> {
        cached(&self.methods, method, || Arc::new(compose::method_ref(self.world, method)))
    }

    pub fn path(&self, original: MethodId) -> Arc<PathRef> {
        cached(&self.paths, original, || Arc::new(compose::path_ref(self.world, original)))
    }

    pub fn class_type(&self, class: ClassId) -> Type {
        Type::Class(self.world.class(class).name.clone())
    }

    /// Makes a local class known by its binary name.
    pub fn introduce(&self, class: ClassId) {
        self.classes.borrow_mut().insert(self.world.class(class).name.clone(), Some(class));
    }

    /// Whether a register of the first type may stand where the second is needed.
    pub fn fits(&self, actual: &Type, needed: &Type) -> bool {
        match (actual, needed) {
            _ if actual == needed => true,
            (Type::Primitive(_), _) | (_, Type::Primitive(_)) => actual.kind() == needed.kind(),
            (Type::Array(actual), Type::Array(needed)) => {
                actual.is_reference() && self.fits(actual, needed)
            }
            (Type::Array(_), Type::Class(needed)) => ARRAY_SUPERTYPES.contains(&needed.as_str()),
            (Type::Class(_), Type::Array(_)) => false,
            (Type::Class(actual), Type::Class(needed)) => {
                *needed == OBJECT
                    || (self.class(actual).zip(self.class(needed)))
                        .is_some_and(|(actual, needed)| self.world.is_subtype_class(actual, needed))
            }
        }
    }

    fn class(&self, name: &Name) -> Option<ClassId> {
        cached(&self.classes, name.clone(), || declare::class_named(self.world, name))
    }
}
