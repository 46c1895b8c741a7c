//! The `java.lang.Class` objects, each of which holds the number of the class that it stands for.

use std::cell::Cell;

use czvm_bytecode::Name;
use czvm_dispatch::Hierarchy;

use super::Arguments;
use crate::cache::ClassTable;
use crate::heap::{ClassId, HEADER_SIZE, Header, MIRROR_SIZE};
use crate::link::{Class, FamilyPath, Form, LinkError};
use crate::machine::{Machine, Outcome};
use crate::meta::Meta;
use crate::word::Word;

/// A `FAMILY_CLASS`, and where it has led from each class so far.
pub struct FamilyQuery {
    pub path: FamilyPath,
    pub mirrors: ClassTable<Option<Meta<Class>>>,
}

impl Machine {
    /// The root that holds a class's mirror. This never collects.
    #[inline]
    pub fn mirror(&mut self, class: Meta<Class>) -> Meta<Cell<Word>> {
        *class.mirror.get_or_init(|| {
            let root = self.linker.new_root();
            // SAFETY: a mirror has this size and this field, and major collections visit the root.
            unsafe {
                let mirror = self.heap.allocate(Header::new(ClassId::CLASS), MIRROR_SIZE);
                mirror.inspect(|mirror| mirror.at::<ClassId>(HEADER_SIZE).write(class.id));
                self.heap.store(root.as_ptr().cast(), mirror);
            }
            root
        })
    }

    #[inline]
    fn mirror_or_null(&mut self, class: Option<Meta<Class>>) -> Outcome<Word> {
        Ok(class.map_or(Word(0), |class| self.mirror(class).get()))
    }

    pub(super) fn family_class(
        &mut self,
        query: &FamilyQuery,
        arguments: Arguments<'_>,
    ) -> Outcome<Word> {
        let from = arguments.object(self, 0)?.class();
        if query.mirrors.get(from).is_none() {
            let found = self.linker.follow(&query.path, self.linker.class_by_id(from));
            query.mirrors.insert(from, self.linked(found)?);
        }
        self.mirror_or_null(query.mirrors.get(from).flatten())
    }
}

/// The class that an argument of type `Class` stands for.
fn mirrored(machine: &mut Machine, arguments: Arguments<'_>, index: usize) -> Outcome<Meta<Class>> {
    // SAFETY: `Class` is final, and only `mirror` makes its instances.
    let id = unsafe { arguments.object(machine, index)?.at::<ClassId>(HEADER_SIZE).read() };
    Ok(machine.linker.class_by_id(id))
}

/// `object.getClass()`
pub fn of_object(machine: &mut Machine, arguments: Arguments<'_>) -> Outcome<Word> {
    let class = arguments.object(machine, 0)?.class();
    machine.mirror_or_null(Some(machine.linker.class_by_id(class)))
}

/// `class.getName()`
pub fn name(machine: &mut Machine, arguments: Arguments<'_>) -> Outcome<Word> {
    let class = mirrored(machine, arguments, 0)?;
    machine.new_string(&class.name).map(Word::from)
}

/// `class.getSimpleName()`
pub fn simple_name(machine: &mut Machine, arguments: Arguments<'_>) -> Outcome<Word> {
    let class = mirrored(machine, arguments, 0)?;
    let innermost =
        std::iter::successors(Some(class), |class| class.element()).last().unwrap_or(class);
    let name = match &innermost.form {
        Form::Declared(declared) => &declared.definition.simple_name,
        _ => &innermost.name,
    };
    machine.new_string(&format!("{name}{}", "[]".repeat(class.ty.dimensions()))).map(Word::from)
}

/// `class.isInterface()`
pub fn is_interface(machine: &mut Machine, arguments: Arguments<'_>) -> Outcome<Word> {
    Ok(mirrored(machine, arguments, 0)?.is_interface().into())
}

/// `class.isInstance(value)`
pub fn is_instance(machine: &mut Machine, arguments: Arguments<'_>) -> Outcome<Word> {
    let class = mirrored(machine, arguments, 0)?;
    Ok(machine.linker.fits(ClassId::of(arguments.reference(1)), class).into())
}

/// `class.isAssignableFrom(other)`
pub fn is_assignable_from(machine: &mut Machine, arguments: Arguments<'_>) -> Outcome<Word> {
    let (class, other) = (mirrored(machine, arguments, 0)?, mirrored(machine, arguments, 1)?);
    Ok(other.is_subtype_of(&class).into())
}

/// `class.getSuperclass()`
pub fn superclass(machine: &mut Machine, arguments: Arguments<'_>) -> Outcome<Word> {
    let class = mirrored(machine, arguments, 0)?;
    let first_parent = machine.linker.parents(class).next();
    machine.mirror_or_null(first_parent)
}

/// `class.getComponentType()`
pub fn component_type(machine: &mut Machine, arguments: Arguments<'_>) -> Outcome<Word> {
    let element = mirrored(machine, arguments, 0)?.element();
    machine.mirror_or_null(element)
}

/// `class.enumValues()`
pub fn enum_values(machine: &mut Machine, arguments: Arguments<'_>) -> Outcome<Word> {
    let class = mirrored(machine, arguments, 0)?;
    let gives_constants = |values: &Meta<crate::link::Function>| {
        values.is_static
            && values.result.as_ref().and_then(|result| result.element()) == Some(&class.ty)
    };
    let values =
        machine.linker.own_method(class, &Name::from("values"), &[]).filter(gives_constants);
    let values =
        machine.linked(values.ok_or_else(|| LinkError(format!("`{}` is no enum", class.name))))?;
    machine.initialize(class)?;
    // SAFETY: it takes no arguments.
    unsafe { machine.call(values, &[]) }
}
