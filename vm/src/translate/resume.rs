//! The way back from optimised code: makes the objects that it did without, and the baseline frames
//! of the functions that it stood for.

use std::cell::Cell;
use std::iter;
use std::ops::RangeInclusive;

use super::heat::Heat;
use super::profile::Tally;
use super::{Baseline, Counter};
use crate::heap::{Header, Object, Reference};
use crate::interpret::{Frame, Offset, Place, Slot};
use crate::link::Class;
use crate::machine::{Machine, Outcome};
use crate::meta::Meta;
use crate::word::{Storage, Word};

/// The values whose boxes `valueOf` takes from an array, as Java requires.
pub const SHARED_BOXES: RangeInclusive<i64> = -128..=127;

/// Where a value comes from.
#[derive(Clone, Copy)]
pub enum Source {
    /// An index among the step's inputs.
    Input(usize),
    Constant(Word),
    /// An index among the resumption's objects.
    Object(usize),
}

pub struct Activation {
    pub baseline: Meta<Baseline>,
    /// The step to go on from; or, in all but the innermost, the call that is under way.
    pub step: usize,
    pub values: Box<[(Slot, Source)]>,
}

pub struct MissingObject {
    pub class: Meta<Class>,
    pub fields: Box<[(Offset, Storage, Source)]>,
    /// For the result of a `valueOf`: the root of the array of shared boxes.
    pub shared_boxes: Option<Meta<Cell<Word>>>,
}

#[derive(Clone, Copy)]
pub enum Cause {
    /// Something has happened that the profile had not seen in this generation of the function.
    Surprise { generation: u32 },
    /// The same, in the machine code that starts at the counter. The tally counts that code's.
    NativeSurprise(Meta<Tally>, Meta<Counter>),
    /// The code has run for long enough to be worth compiling, which is decided at the counter.
    Hot(Meta<Heat>, Meta<Counter>),
}

pub struct Resumption {
    /// The outermost comes first.
    pub activations: Box<[Activation]>,
    /// Each refers only to those before it.
    pub objects: Box<[MissingObject]>,
    pub cause: Cause,
}

pub struct ResumeCall {
    pub resumption: Meta<Resumption>,
    pub inputs: Box<[Slot]>,
}

fn value_of(source: Source, inputs: &[Word], objects: &[Object]) -> Word {
    match source {
        Source::Input(index) => inputs[index],
        Source::Constant(value) => value,
        Source::Object(index) => objects[index].into(),
    }
}

/// # Safety
/// `root` holds null or an array of references.
#[inline(always)]
pub unsafe fn shared_box(root: Meta<Cell<Word>>, value: Word) -> Reference {
    let index = value.0.wrapping_sub(*SHARED_BOXES.start()) as usize;
    // SAFETY: passed on from the caller.
    unsafe { *Object::from_word(root.get())?.as_array().elements::<Reference>().get(index)? }
}

impl Machine {
    /// # Safety
    /// `frame` is running the call's instruction.
    #[cold]
    pub unsafe fn resume_in_place(&mut self, call: &ResumeCall, frame: Frame) -> Outcome<Place> {
        // SAFETY: a step's inputs are live as it starts.
        unsafe {
            let inputs: Vec<Word> = call.inputs.iter().map(|&slot| frame.word(slot)).collect();
            self.resume(call.resumption, &inputs, frame)
        }
    }

    /// Writes the outermost activation in `frame` and the others above it, and gives the place to go
    /// on from. This never collects.
    ///
    /// # Safety
    /// `inputs` are those of the resumption's step, and `frame` is the last on the stack.
    pub unsafe fn resume(
        &mut self,
        resumption: Meta<Resumption>,
        inputs: &[Word],
        mut frame: Frame,
    ) -> Outcome<Place> {
        // SAFETY: the optimiser gave each field and slot a value of its type. The stack has room past
        // its limit for the largest frame and the few small ones that may be inlined into it.
        unsafe {
            let objects = self.make_missing(&resumption.objects, inputs)?;
            let mut place = Place::NOWHERE;
            let is_last = iter::repeat_n(false, resumption.activations.len() - 1).chain([true]);
            for (activation, is_last) in resumption.activations.iter().zip(is_last) {
                let Activation { baseline, step, ref values } = *activation;
                // The arguments of a call that is under way are roots, though nothing reads them.
                frame.place(Slot(0)).write_bytes(0, baseline.slots.count);
                for &(slot, source) in values {
                    frame.set(slot, value_of(source, inputs, &objects));
                }
                if is_last {
                    place = Place { ip: baseline.ip_of(step), frame };
                } else {
                    let caller = Place { ip: baseline.ip_of_call(step), frame };
                    frame = frame.above(baseline.slots.count);
                    frame.link(caller);
                }
            }
            self.learn_from(&resumption);
            Ok(place)
        }
    }

    /// # Safety
    /// Each field's source has the field's type.
    unsafe fn make_missing(
        &mut self,
        missing: &[MissingObject],
        inputs: &[Word],
    ) -> Outcome<Vec<Object>> {
        let mut objects = Vec::with_capacity(missing.len());
        for MissingObject { class, fields, shared_boxes } in missing {
            // SAFETY: this is the size of the class's instances, and they have these fields.
            unsafe {
                let value = || value_of(fields[0].2, inputs, &objects);
                if let Some(shared) = shared_boxes.and_then(|root| shared_box(root, value())) {
                    objects.push(shared);
                    continue;
                }
                let object = self.place(Header::new(class.id), class.instance_size())?;
                for &(Offset(offset), storage, source) in fields {
                    let (offset, value) = (offset as usize, value_of(source, inputs, &objects));
                    match storage {
                        Storage::Byte => object.at::<i8>(offset).write(value.0 as i8),
                        Storage::Short | Storage::Char => {
                            object.at::<i16>(offset).write(value.0 as i16)
                        }
                        Storage::Bits32 => object.at::<i32>(offset).write(value.int()),
                        Storage::Bits64 => object.at::<Word>(offset).write(value),
                        Storage::Reference => {
                            self.heap.store(object.at(offset), Object::from_word(value))
                        }
                    }
                }
                objects.push(object);
            }
        }
        Ok(objects)
    }

    fn learn_from(&mut self, resumption: &Resumption) {
        let baseline = resumption.activations[0].baseline;
        match resumption.cause {
            Cause::Surprise { generation } if generation == baseline.generation.get() => {
                self.abandon(baseline.body.function);
            }
            Cause::Surprise { .. } => {}
            Cause::NativeSurprise(surprises, counter) => {
                if surprises.add_one() == self.tolerated_surprises() {
                    self.abandon_native(counter);
                }
            }
            Cause::Hot(heat, counter) => {
                heat.restart();
                counter.is_hot.set(true);
                counter.rearm(0);
            }
        }
    }
}
