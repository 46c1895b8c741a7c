//! A small hash table keyed on classes: the constant-time part of every cache.

use std::cell::Cell;
use std::mem::MaybeUninit;
use std::ptr;

use crate::heap::ClassId;

#[derive(Clone, Copy)]
#[repr(C, align(16))]
pub struct Entry<V: Copy> {
    pub class: ClassId,
    /// Initialised unless `class` is [`ClassId::NONE`].
    pub value: MaybeUninit<V>,
}

/// A class's entry is at `class & mask`, or else after it. Classes are numbered densely and the
/// table grows to part those that collide, so the first probe nearly always decides.
#[repr(C)]
pub struct ClassTable<V: Copy> {
    /// Owns `mask + 1` entries, of which at least one is empty.
    pub entries: Cell<*mut Entry<V>>,
    pub mask: Cell<u32>,
    count: Cell<u32>,
}

/// A collision makes a table grow until it has this many entries for each that is in use.
const SPARSEST: u32 = 8;
/// A table smaller than this always grows rather than have a collision.
const SMALL: u32 = 512;

impl<V: Copy> Default for ClassTable<V> {
    fn default() -> Self {
        Self::with_capacity(1)
    }
}

impl<V: Copy> ClassTable<V> {
    fn with_capacity(capacity: u32) -> Self {
        let empty = Entry::<V> { class: ClassId::NONE, value: MaybeUninit::uninit() };
        let entries = Box::into_raw(vec![empty; capacity as usize].into_boxed_slice());
        ClassTable {
            entries: Cell::new(entries.cast()),
            mask: Cell::new(capacity - 1),
            count: Cell::new(0),
        }
    }

    pub fn len(&self) -> usize {
        self.count.get() as usize
    }

    #[inline(always)]
    fn place(&self, probe: u32) -> *mut Entry<V> {
        self.entries.get().wrapping_add((probe & self.mask.get()) as usize)
    }

    #[inline(always)]
    fn entry(&self, probe: u32) -> Entry<V> {
        // SAFETY: the mask keeps the place among the entries.
        unsafe { self.place(probe).read() }
    }

    /// What `get` gives, unless another class has taken this one's place.
    #[inline(always)]
    pub fn first_probe(&self, class: ClassId) -> Option<V> {
        let entry = self.entry(class.0);
        // SAFETY: no class is `NONE`, so the entry is in use.
        (entry.class == class).then(|| unsafe { entry.value.assume_init() })
    }

    #[inline(always)]
    pub fn get(&self, class: ClassId) -> Option<V> {
        debug_assert!(class != ClassId::NONE);
        let mut probe = class.0;
        loop {
            let entry = self.entry(probe);
            if entry.class == class {
                // SAFETY: the entry is in use.
                return Some(unsafe { entry.value.assume_init() });
            }
            std::hint::cold_path();
            if entry.class == ClassId::NONE {
                return None;
            }
            probe = probe.wrapping_add(1);
        }
    }

    /// Adds a class, unless it is there.
    pub fn insert(&self, class: ClassId, value: V) {
        if self.get(class).is_some() {
            return;
        }
        let count = self.count.get() + 1;
        loop {
            let capacity = self.mask.get() + 1;
            let collides = self.entry(class.0).class != ClassId::NONE;
            if capacity >= 2 * count && !(collides && capacity < SMALL.max(SPARSEST * count)) {
                return self.put(class, value);
            }
            let larger = Self::with_capacity(2 * capacity);
            self.iter().for_each(|(class, value)| larger.put(class, value));
            self.entries.swap(&larger.entries);
            self.mask.swap(&larger.mask);
        }
    }

    fn put(&self, class: ClassId, value: V) {
        let mut probe = class.0;
        while self.entry(probe).class != ClassId::NONE {
            probe = probe.wrapping_add(1);
        }
        // SAFETY: the mask keeps the place among the entries, and none of them is borrowed.
        unsafe { self.place(probe).write(Entry { class, value: MaybeUninit::new(value) }) };
        self.count.set(self.count.get() + 1);
    }

    pub fn iter(&self) -> impl Iterator<Item = (ClassId, V)> {
        let entries = (0..=self.mask.get()).map(|probe| self.entry(probe));
        // SAFETY: the filter leaves the entries that are in use.
        entries
            .filter(|entry| entry.class != ClassId::NONE)
            .map(|entry| (entry.class, unsafe { entry.value.assume_init() }))
    }
}

impl<V: Copy> Drop for ClassTable<V> {
    fn drop(&mut self) {
        let entries =
            ptr::slice_from_raw_parts_mut(self.entries.get(), self.mask.get() as usize + 1);
        // SAFETY: `with_capacity` leaked this box, and nothing else owns it.
        drop(unsafe { Box::from_raw(entries) });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_every_class_even_when_all_collide() {
        let table = ClassTable::default();
        (0..200).for_each(|index| table.insert(ClassId(index << 16), index));
        assert!((0..200).all(|index| table.get(ClassId(index << 16)) == Some(index)));
        assert_eq!(table.get(ClassId(200 << 16)), None);
        assert!(table.mask.get() < 2 * SPARSEST * 200);
    }

    #[test]
    fn neighbouring_classes_need_one_probe() {
        let table = ClassTable::default();
        (100..164).for_each(|class| table.insert(ClassId(class), ()));
        assert!((100..164).all(|class| table.entry(class).class == ClassId(class)));
    }
}
