//! Linked metadata: classes, functions and caches, which never move and last as long as their
//! machine, so that instructions and machine code can point straight at them.

use std::any::Any;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::ptr::NonNull;

use bumpalo::Bump;

/// A pointer into a machine's [`Arena`], compared by address. It must not outlive that machine, so
/// no public type holds one.
#[repr(transparent)]
pub struct Meta<T>(NonNull<T>);

impl<T> Meta<T> {
    /// Points at a part of this value.
    pub fn map<U>(self, part: impl FnOnce(&T) -> &U) -> Meta<U> {
        Meta(NonNull::from(part(&self)))
    }

    /// Points at a part that this value may lack.
    pub fn filter_map<U>(self, part: impl FnOnce(&T) -> Option<&U>) -> Option<Meta<U>> {
        part(&self).map(|part| Meta(NonNull::from(part)))
    }
}

impl<T> Deref for Meta<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: the arena neither moves nor lends mutably what it holds, and outlives `self`.
        unsafe { self.0.as_ref() }
    }
}

impl<T> Clone for Meta<T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Meta<T> {}

impl<T> PartialEq for Meta<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T> Eq for Meta<T> {}

impl<T> Hash for Meta<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<T> std::fmt::Debug for Meta<T> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(out)
    }
}

#[derive(Default)]
pub struct Arena {
    memory: Bump,
    destructors: Vec<NonNull<dyn Any>>,
}

impl Arena {
    pub fn keep<T: 'static>(&mut self, value: T) -> Meta<T> {
        let pointer = NonNull::from(self.memory.alloc(value));
        if std::mem::needs_drop::<T>() {
            self.destructors.push(pointer);
        }
        Meta(pointer)
    }
}

impl Drop for Arena {
    fn drop(&mut self) {
        for value in &self.destructors {
            // SAFETY: each value is listed once, and no destructor follows a `Meta`.
            unsafe { value.drop_in_place() };
        }
    }
}
