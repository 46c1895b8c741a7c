//! Random choices among the things that a program might name: its own, and the library's.

use std::sync::LazyLock;

use czvm_bytecode::{
    Body, Class, ClassName, Constant, Declaration, FamilyStep, FieldRef, Kind, MethodRef, OBJECT,
    PathRef, Primitive, Program, Type,
};
use fastrand::Rng;

use crate::library::CLASSES;

/// The machine takes most on trust around these.
static CLASSES_WITH_NATIVES: LazyLock<Vec<&Class>> = LazyLock::new(|| {
    let has_natives = |class: &&Class| class.methods.iter().any(|it| it.body == Body::Native);
    CLASSES.values().map(|class| &**class).filter(has_natives).collect()
});

const INTS: [i32; 12] = [0, 1, -1, 2, 7, 64, 255, 0x8000, 0x1_0000, 1 << 24, i32::MAX, i32::MIN];
const DOUBLES: [f64; 7] = [0.0, -0.0, 1.5, -1e300, 5e-324, f64::INFINITY, f64::NAN];
const STRINGS: [&str; 7] = ["", "a", "-12", "%s%n", "(a*)+\\1", "é\u{0}", "中😀"];

pub struct Pool<'a> {
    pub random: Rng,
    own: Vec<&'a Class>,
}

impl<'a> Pool<'a> {
    pub fn new(program: &'a Program, random: Rng) -> Self {
        Pool { random, own: program.modules.iter().flat_map(|module| &module.classes).collect() }
    }

    pub fn one_in(&mut self, odds: u8) -> bool {
        self.random.u8(..odds) == 0
    }

    pub fn among<T: Copy, const COUNT: usize>(&mut self, choices: [T; COUNT]) -> T {
        choices[self.random.usize(..COUNT)]
    }

    pub fn position<T>(&mut self, items: &[T]) -> Option<usize> {
        self.random.choice(0..items.len())
    }

    pub fn item<'i, T>(&mut self, items: &'i mut [T]) -> Option<&'i mut T> {
        self.random.choice(items)
    }

    /// Takes one item out.
    pub fn remove<T>(&mut self, items: &mut Vec<T>) -> Option<T> {
        self.position(items).map(|position| items.remove(position))
    }

    pub fn class(&mut self) -> &'a Class {
        let class = match self.random.u8(..8) {
            0 => self.random.choice(CLASSES.values()).map(|class| &**class),
            1 | 2 => self.random.choice(CLASSES_WITH_NATIVES.iter().copied()),
            _ => self.random.choice(self.own.iter().copied()),
        };
        class.unwrap_or(&CLASSES[OBJECT])
    }

    pub fn class_name(&mut self) -> ClassName {
        self.class().name.clone()
    }

    pub fn primitive(&mut self) -> Type {
        use Primitive::*;
        Type::Primitive(self.among([Boolean, Byte, Short, Char, Int, Int, Long, Float, Double]))
    }

    pub fn reference(&mut self) -> Type {
        match self.random.u8(..6) {
            0 => Type::array(self.ty()),
            1 => Type::class(self.among(czvm_bytecode::ARRAY_SUPERTYPES)),
            _ => Type::Class(self.class_name()),
        }
    }

    pub fn ty(&mut self) -> Type {
        if self.one_in(3) { self.primitive() } else { self.reference() }
    }

    pub fn field(&mut self) -> Option<(FieldRef, bool)> {
        let class = self.class();
        let field = self.random.choice(&class.fields)?;
        Some((field.reference(&class.name), field.is_static))
    }

    pub fn method(&mut self) -> Option<MethodRef> {
        let class = self.class();
        let natives = class.methods.iter().filter(|method| method.body == Body::Native);
        let native = self.random.choice(natives.collect::<Vec<_>>()).filter(|_| self.random.bool());
        Some(native.or(self.random.choice(&class.methods))?.reference(&class.name))
    }

    pub fn declaration(&mut self) -> Option<&'a Declaration> {
        let class = self.class();
        self.random.choice(&class.declarations)
    }

    /// Its result is usually that of a method with its name, and sometimes any type at all.
    pub fn path(&mut self) -> Option<PathRef> {
        let class = self.class();
        let Declaration { holder, selector, .. } = self.random.choice(&class.declarations)?.clone();
        let namesake = class.methods.iter().find(|method| method.name == selector.name);
        let result = match namesake.filter(|_| !self.one_in(6)) {
            Some(method) => method.result.clone(),
            None => self.random.bool().then(|| self.ty()),
        };
        Some(PathRef { path: holder, selector, result })
    }

    pub fn family_steps(&mut self) -> Box<[FamilyStep]> {
        let step = |_| {
            let class = self.class();
            match self.random.choice(&class.members).filter(|_| !self.one_in(3)) {
                Some((name, _)) => FamilyStep::Member(name.clone()),
                None => FamilyStep::Prefix(class.name.clone()),
            }
        };
        let mut steps: Vec<_> = (0..3).map(step).collect();
        steps.truncate(self.random.usize(..=steps.len()));
        steps.into()
    }

    /// A value at the edge of its range.
    pub fn constant(&mut self, ty: &Type) -> Constant {
        match (ty.kind(), ty.class_name().map(ClassName::as_str)) {
            (Kind::Int, _) => Constant::Int(self.among(INTS)),
            (Kind::Long, _) => Constant::Long(i64::from(self.among(INTS)) << self.among([0, 32])),
            (Kind::Float, _) => Constant::Float(self.among(DOUBLES) as f32),
            (Kind::Double, _) => Constant::Double(self.among(DOUBLES)),
            _ if self.one_in(6) => Constant::Null,
            (_, Some(czvm_bytecode::CLASS)) => Constant::Class(self.ty()),
            (_, Some(czvm_bytecode::STRING | OBJECT)) => {
                Constant::String(self.among(STRINGS).encode_utf16().collect())
            }
            _ => Constant::Null,
        }
    }
}
