//! Makes linked classes: supertypes first, then members, then declarations, then layout.

use czvm_bytecode::{
    self as portable, CLASS, CLASS_INITIALIZER, Name, OBJECT, Primitive, STRING, Type,
};
use czvm_dispatch::Edge;

use super::class::{Declared, Layer};
use super::layout::Block;
use super::{Class, Definition, Form, Initialization, LinkError, Linked, Linker};
use crate::heap::{ClassId, Shape};
use crate::meta::Meta;
use crate::word::Storage;

/// The classes that the machine knows by number.
impl ClassId {
    pub const OBJECT: ClassId = ClassId(1);
    pub const OBJECT_ARRAY: ClassId = ClassId(2);
    pub const STRING: ClassId = ClassId(3);
    pub const CLASS: ClassId = ClassId(4);
    /// The eight primitive types follow in the order of [`PRIMITIVES`].
    const FIRST_PRIMITIVE: ClassId = ClassId(5);
}

/// Each primitive type, and the letter for it in the name of an array class.
const PRIMITIVES: [(Primitive, char); 8] = [
    (Primitive::Boolean, 'Z'),
    (Primitive::Byte, 'B'),
    (Primitive::Short, 'S'),
    (Primitive::Char, 'C'),
    (Primitive::Int, 'I'),
    (Primitive::Long, 'J'),
    (Primitive::Float, 'F'),
    (Primitive::Double, 'D'),
];

/// Numbers below this are given out by name.
const FIRST_ORDINARY: usize = ClassId::FIRST_PRIMITIVE.0 as usize + PRIMITIVES.len();

fn direct_supertypes(class: &portable::Class) -> impl Iterator<Item = (Edge, &Name)> {
    let edges = [
        (Edge::Extends, &class.parents),
        (Edge::Implements, &class.interfaces),
        (Edge::Requires, &class.requires),
    ];
    edges.into_iter().flat_map(|(edge, names)| names.iter().map(move |name| (edge, name)))
}

impl Linker {
    pub(super) fn define_core(&mut self) -> Linked<()> {
        let null =
            Class::new(ClassId::NULL, "null".into(), Type::class(OBJECT), Form::Null, Vec::new());
        self.classes = vec![self.arena.keep(null); FIRST_ORDINARY];
        self.shapes = vec![Shape::empty(); FIRST_ORDINARY];
        for (id, (primitive, _)) in (ClassId::FIRST_PRIMITIVE.0..).zip(PRIMITIVES) {
            let ty = Type::Primitive(primitive);
            self.add(Class::new(
                ClassId(id),
                ty.to_string().into(),
                ty,
                Form::Primitive(primitive),
                Vec::new(),
            ));
        }
        let object = self.class(OBJECT)?;
        self.array_class(object);
        self.link(vec![STRING.into(), CLASS.into()])
    }

    fn next_id(&self) -> ClassId {
        ClassId(self.classes.len() as u32)
    }

    fn add(&mut self, class: Class) -> Meta<Class> {
        let class = self.arena.keep(class);
        if class.id == self.next_id() {
            self.classes.push(class);
            self.shapes.push(Shape::empty());
        }
        self.classes[class.id.index()] = class;
        class
            .supertypes
            .iter()
            .for_each(|(_, above)| above.direct_subtypes.borrow_mut().push(class));
        class
    }

    pub fn primitive_class(&self, primitive: Primitive) -> Meta<Class> {
        self.classes[ClassId::FIRST_PRIMITIVE.index() + primitive as usize]
    }

    pub fn array_class(&mut self, element: Meta<Class>) -> Meta<Class> {
        *element.array.get_or_init(|| {
            let name = match element.form {
                Form::Primitive(primitive) => format!("[{}", PRIMITIVES[primitive as usize].1),
                Form::Array { .. } => format!("[{}", element.name),
                _ => format!("[L{};", element.name),
            };
            let id =
                if element.id == ClassId::OBJECT { ClassId::OBJECT_ARRAY } else { self.next_id() };
            let supertypes = vec![(Edge::Extends, self.class_by_id(ClassId::OBJECT))];
            let ty = Type::array(element.ty.clone());
            let array =
                self.add(Class::new(id, name.into(), ty, Form::Array { element }, supertypes));
            self.shapes[id.index()] = Shape::Array(Storage::of(&element.ty));
            array
        })
    }

    /// Links the named classes and their supertypes.
    pub(super) fn link(&mut self, mut pending: Vec<Name>) -> Linked<()> {
        let mut defined = Vec::new();
        pending.reverse();
        while let Some(name) = pending.pop() {
            if self.classes_by_name.contains_key(&name) {
                continue;
            }
            let definition = self
                .definition(&name)
                .ok_or_else(|| LinkError(format!("there is no class `{name}`")))?;
            let is_unlinked = |name: &&Name| !self.classes_by_name.contains_key(*name);
            let supertypes = direct_supertypes(&definition.class).map(|(_, name)| name);
            let unlinked: Vec<Name> = supertypes.filter(is_unlinked).cloned().collect();
            if unlinked.is_empty() {
                defined.push(self.define(definition));
            } else {
                pending.push(name);
                pending.extend(unlinked.into_iter().rev());
            }
        }
        self.lay_out(&defined);
        defined.into_iter().try_for_each(|class| {
            self.link_layer(class)?;
            self.link_declarations(class)
        })
    }

    fn define(&mut self, Definition { class, source_file, is_library }: Definition) -> Meta<Class> {
        let definition = self.arena.keep(class).map(|shared| &**shared);
        let name = definition.name.clone();
        let id = match name.as_str() {
            OBJECT => ClassId::OBJECT,
            STRING => ClassId::STRING,
            CLASS => ClassId::CLASS,
            _ => self.next_id(),
        };
        let supertypes = direct_supertypes(&definition)
            .map(|(edge, name)| (edge, self.classes_by_name[name]))
            .collect();
        let block = Block::of(&definition.fields);
        let form = Form::Declared(Declared { definition, source_file, is_library, block });
        let class =
            self.add(Class::new(id, name.clone(), Type::Class(name.clone()), form, supertypes));
        self.classes_by_name.insert(name, class);
        self.define_members(class, definition);
        let has_initializer =
            definition.methods.iter().any(|method| method.name == CLASS_INITIALIZER);
        if has_initializer
            || class
                .supertypes
                .iter()
                .any(|(_, above)| above.initialization.get() != Initialization::Done)
        {
            class.initialization.set(Initialization::Pending);
        }
        class
    }

    fn link_layer(&mut self, class: Meta<Class>) -> Linked<()> {
        let Some(layer) = class.declared().and_then(|declared| declared.definition.layer.as_ref())
        else {
            return Ok(());
        };
        let container = self.class(&layer.container)?;
        let order = layer.order.iter().map(|name| self.class(name)).collect::<Linked<_>>()?;
        class.layer.get_or_init(|| Layer { container, order, overrides: layer.overrides });
        Ok(())
    }
}
