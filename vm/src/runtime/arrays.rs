//! Making and copying arrays.

use smallvec::SmallVec;

use super::{Arguments, Fault};
use crate::Element;
use crate::heap::{
    Array, ClassId, HEADER_SIZE, Header, LENGTH_OFFSET, Object, Reference, Shape, sequence_size,
};
use crate::link::{Class, Linker};
use crate::machine::{Machine, Outcome, Unwind};
use crate::meta::Meta;
use crate::word::{Storage, Word};

/// Each `place_…` needs room to have been made, and each `new_…` may collect.
impl Machine {
    /// How an array class stores its elements; nothing for any other class.
    #[inline]
    fn element_storage(&self, class: ClassId) -> Option<Storage> {
        match self.linker.shapes[class.index()] {
            Shape::Array(storage) => Some(storage),
            _ => None,
        }
    }

    #[inline]
    fn array_size(&self, class: Meta<Class>, length: usize) -> usize {
        sequence_size(
            length,
            self.element_storage(class.id).expect("the class is an array's").size(),
        )
    }

    #[inline]
    pub(super) fn place_array(&mut self, class: Meta<Class>, length: usize) -> Outcome<Array> {
        let Ok(length_field) = i32::try_from(length) else {
            return Err(self.raise(Fault::OutOfMemory));
        };
        // SAFETY: the size is that of such an array with the length that is then written.
        unsafe {
            let array = self.place(Header::new(class.id), self.array_size(class, length))?;
            array.at::<i32>(LENGTH_OFFSET).write(length_field);
            Ok(array.as_array())
        }
    }

    pub(super) fn place_primitive_array<T: Element>(&mut self, elements: &[T]) -> Outcome<Object> {
        let class = self.linker.array_class(self.linker.primitive_class(T::PRIMITIVE));
        let array = self.place_array(class, elements.len())?;
        // SAFETY: the array is new, and holds `T`s.
        unsafe { array.elements().copy_from_slice(elements) };
        Ok(array.object())
    }

    /// `elements` is not in the heap.
    pub fn new_primitive_array<T: Element>(&mut self, elements: &[T]) -> Outcome<Object> {
        self.make_room(sequence_size(elements.len(), size_of::<T>()))?;
        self.place_primitive_array(elements)
    }

    fn checked_length(&mut self, length: i32) -> Outcome<usize> {
        usize::try_from(length).map_err(|_| self.raise(Fault::NegativeLength(length)))
    }

    pub(super) fn new_matrix(
        &mut self,
        class: Meta<Class>,
        arguments: Arguments<'_>,
    ) -> Outcome<Word> {
        let classes = std::iter::successors(Some(class), |class| class.element());
        let mut dimensions = SmallVec::<[_; 4]>::new();
        for (index, class) in classes.take(arguments.len()).enumerate() {
            dimensions.push((class, self.checked_length(arguments.int(index))?));
        }
        let size = dimensions.iter().rev().fold(0, |row: usize, &(class, length)| {
            row.saturating_mul(length).saturating_add(self.array_size(class, length))
        });
        self.make_room(size.min(usize::MAX / 2))?;
        self.place_matrix(&dimensions).map(Word::from)
    }

    /// This recurses once for each dimension, of which there are at most 255.
    fn place_matrix(&mut self, dimensions: &[(Meta<Class>, usize)]) -> Outcome<Reference> {
        let Some((&(class, length), rest)) = dimensions.split_first() else { return Ok(None) };
        let array = self.place_array(class, length)?;
        for index in (0..length).take_while(|_| !rest.is_empty()) {
            let row = self.place_matrix(rest)?;
            // SAFETY: the array holds rows of that class, and has this index.
            unsafe { self.heap.store(array.element(index), row) };
        }
        Ok(Some(array.object()))
    }
}

/// `Memory.newArrayLike(model, length)`
pub fn new_like(machine: &mut Machine, arguments: Arguments<'_>) -> Outcome<Word> {
    let class = arguments.object(machine, 0)?.class();
    let (class, length) =
        (machine.linker.class_by_id(class), machine.checked_length(arguments.int(1))?);
    machine.make_room(machine.array_size(class, length))?;
    Ok(machine.place_array(class, length)?.object().into())
}

/// `object.clone()`
pub fn clone(machine: &mut Machine, arguments: Arguments<'_>) -> Outcome<Word> {
    let original = arguments.object(machine, 0)?;
    let class = machine.linker.class_by_id(original.class());
    let is_cloneable = |linker: &mut Linker| {
        linker.class("java.lang.Cloneable").is_ok_and(|cloneable| linker.fits(class.id, cloneable))
    };
    if class.element().is_none() && !is_cloneable(&mut machine.linker) {
        return Err(machine.throw("java.lang.CloneNotSupportedException", Some(&class.name)));
    }
    let size = machine.linker.shapes[class.id.index()].size_of(original);
    machine.make_room(size)?;
    let original = arguments.object(machine, 0)?;
    // SAFETY: the copy has the original's class and size, and the shape says where references are.
    unsafe {
        let copy = machine.place(Header::new(class.id), size)?;
        original
            .at::<u8>(HEADER_SIZE)
            .copy_to_nonoverlapping(copy.at(HEADER_SIZE), size - HEADER_SIZE);
        match &machine.linker.shapes[class.id.index()] {
            Shape::Instance { references, .. } => {
                references
                    .iter()
                    .for_each(|&offset| machine.heap.note_references(copy.at(offset as usize), 1));
            }
            Shape::Array(Storage::Reference) => {
                machine.heap.note_references(copy.as_array().element(0), copy.as_array().len());
            }
            _ => {}
        }
        Ok(copy.into())
    }
}

/// One side of `System.arraycopy`.
#[derive(Clone, Copy)]
struct Side {
    role: &'static str,
    array: Array,
    element: Meta<Class>,
    start: i32,
}

impl Side {
    fn new(machine: &mut Machine, role: &'static str, object: Object, start: i32) -> Outcome<Side> {
        let class = machine.linker.class_by_id(object.class());
        match class.element() {
            // SAFETY: only an array's class has an element.
            Some(element) => Ok(Side { role, array: unsafe { object.as_array() }, element, start }),
            None => {
                Err(refuse(machine, format_args!("{role} type {} is not an array", class.name)))
            }
        }
    }

    fn kind(self) -> &'static str {
        use czvm_bytecode::{Primitive::*, Type};
        let Type::Primitive(primitive) = self.element.ty else { return "object array" };
        match primitive {
            Boolean => "boolean",
            Byte => "byte",
            Short => "short",
            Char => "char",
            Int => "int",
            Long => "long",
            Float => "float",
            Double => "double",
        }
    }

    fn check_bounds(self, machine: &mut Machine, count: i32) -> Outcome<()> {
        let end = i64::from(self.start) + i64::from(count);
        if self.start >= 0 && count >= 0 && end <= self.array.len() as i64 {
            return Ok(());
        }
        Err(self.out_of_bounds(machine, count, end))
    }

    #[cold]
    fn out_of_bounds(self, machine: &mut Machine, count: i32, end: i64) -> Unwind {
        let (role, array) = (self.role, format!("{}[{}]", self.kind(), self.array.len()));
        let message = match self.start {
            ..0 => format!("arraycopy: {role} index {} out of bounds for {array}", self.start),
            _ if count < 0 => format!("arraycopy: length {count} is negative"),
            _ => format!("arraycopy: last {role} index {end} out of bounds for {array}"),
        };
        machine.throw("java.lang.ArrayIndexOutOfBoundsException", Some(&message))
    }
}

#[cold]
fn refuse(machine: &mut Machine, reason: std::fmt::Arguments<'_>) -> Unwind {
    machine.throw("java.lang.ArrayStoreException", Some(&format!("arraycopy: {reason}")))
}

/// `System.arraycopy(source, from, target, to, count)`
pub fn copy(machine: &mut Machine, arguments: Arguments<'_>) -> Outcome<Word> {
    let (source, target) = (arguments.object(machine, 0)?, arguments.object(machine, 2)?);
    // A negative number becomes one that is out of any range.
    let unsigned = |index| arguments.int(index) as u32 as usize;
    let (from, to, count) = (unsigned(1), unsigned(3), unsigned(4));
    if source.class() == target.class()
        && let Some(storage) = machine.element_storage(source.class())
    {
        // SAFETY: both are arrays of one class, and the ranges are tested to lie within them.
        unsafe {
            let (source, target, size) = (source.as_array(), target.as_array(), storage.size());
            if from + count <= source.len() && to + count <= target.len() {
                source.element::<u8>(from * size).copy_to(target.element(to * size), count * size);
                if storage == Storage::Reference {
                    machine.heap.note_references(target.element(to), count);
                }
                return Ok(Word(0));
            }
        }
    }
    copy_with_checks(machine, arguments)
}

#[inline(never)]
fn copy_with_checks(machine: &mut Machine, arguments: Arguments<'_>) -> Outcome<Word> {
    let (source, target) = (arguments.object(machine, 0)?, arguments.object(machine, 2)?);
    let source = Side::new(machine, "source", source, arguments.int(1))?;
    let target = Side::new(machine, "destination", target, arguments.int(3))?;
    let storage = Storage::of(&source.element.ty);
    let is_same_type = source.element == target.element;
    if !is_same_type && (storage != Storage::Reference || !target.element.ty.is_reference()) {
        let (from, into) = (source.kind(), target.kind());
        return Err(refuse(
            machine,
            format_args!("type mismatch: can not copy {from}[] into {into}[]"),
        ));
    }
    source.check_bounds(machine, arguments.int(4))?;
    target.check_bounds(machine, arguments.int(4))?;
    let count = arguments.int(4) as usize;
    let bytes = |side: Side| side.array.element::<u8>(side.start as usize * storage.size());
    // SAFETY: both ranges are within their arrays, and only what fits the target is copied.
    unsafe {
        let fits = |&index: &usize| {
            let element = bytes(source).cast::<Reference>().add(index).read();
            element.is_none_or(|element| machine.linker.fits(element.class(), target.element))
        };
        let all_fit = is_same_type || machine.linker.fits(source.element.id, target.element);
        let copied = if all_fit { count } else { (0..count).take_while(fits).count() };
        bytes(source).copy_to(bytes(target), copied * storage.size());
        if storage == Storage::Reference {
            machine.heap.note_references(bytes(target).cast(), copied);
        }
        if copied < count {
            let reason =
                format_args!("element type mismatch: an element is no {}", target.element.name);
            return Err(refuse(machine, reason));
        }
    }
    Ok(Word(0))
}
