//! A linked function: a method, or one that the linker made to stand between a call and a method.

use std::cell::{Cell, OnceCell};
use std::fmt;

use czvm_bytecode::{Body, Code, MethodRef, Name, Target, Type};

use super::Class;
use crate::cache::Cases;
use crate::interpret::{Instruction, Ip, Op};
use crate::meta::Meta;
use crate::translate::Baseline;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FunctionId(pub u32);

#[derive(Clone, Copy)]
pub enum FunctionBody {
    /// The library's is unpacked on first use.
    Code(Meta<Body>),
    Native,
    /// Made by the linker: it calls a method, and adds casts or layer initialisers.
    Adapter(Meta<Code>),
    /// Made by the linker: it picks a case by the classes of its arguments.
    Cases(Meta<Cases>),
}

pub struct Signature {
    pub class: Meta<Class>,
    pub name: Name,
    /// The receiver's type comes first, if there is one.
    pub parameters: Vec<Type>,
    pub result: Option<Type>,
    pub is_static: bool,
}

#[repr(C)]
pub struct Function {
    /// Where a call jumps: the newest translation, or else `stub`.
    pub entry: Cell<Ip>,
    /// What machine code calls: the function's own, or else the linker's `interpreter_stub`.
    pub native_entry: Cell<usize>,
    pub id: FunctionId,
    /// Its first translation and its profile, once it has been called or inlined.
    pub baseline: Cell<Option<Meta<Baseline>>>,
    pub body: FunctionBody,
    pub signature: Signature,
    pub(super) stub: OnceCell<Instruction>,
}

impl std::ops::Deref for Function {
    type Target = Signature;

    fn deref(&self) -> &Signature {
        &self.signature
    }
}

impl Meta<Function> {
    /// Makes the next call translate the function. Its running activations go on as they are.
    pub fn discard_translation(self) {
        self.baseline.set(None);
        self.entry.set(Ip(self.stub.get_or_init(|| Instruction::new(Op::Translate(self)))));
    }
}

impl Function {
    pub fn code(&self) -> Option<Meta<Code>> {
        match self.body {
            FunctionBody::Code(body) => body.filter_map(Body::code),
            FunctionBody::Adapter(code) => Some(code),
            FunctionBody::Native | FunctionBody::Cases(_) => None,
        }
    }

    /// Whether traces leave it out.
    #[inline]
    pub fn is_hidden(&self) -> bool {
        matches!(self.body, FunctionBody::Adapter(_) | FunctionBody::Cases(_))
    }

    /// The name as it was written, without what tells branch overrides and cases apart.
    pub fn source_name(&self) -> &str {
        self.name.split('@').next().unwrap_or(&self.name)
    }

    #[inline(always)]
    pub fn has_source_name(&self, name: &str) -> bool {
        matches!(self.name.as_bytes().strip_prefix(name.as_bytes()), Some([] | [b'@', ..]))
    }

    pub fn line(&self, instruction: Target) -> Option<u32> {
        let code = self.code()?;
        let after = code.lines.partition_point(|&(start, _)| start <= instruction);
        Some(code.lines[after.checked_sub(1)?].1)
    }

    /// The parameters without the receiver.
    pub fn declared_parameters(&self) -> &[Type] {
        &self.parameters[usize::from(!self.is_static)..]
    }

    pub fn reference(&self) -> MethodRef {
        MethodRef {
            class: self.class.name.clone(),
            name: self.name.clone(),
            parameters: self.declared_parameters().to_vec(),
            result: self.result.clone(),
            is_static: self.is_static,
        }
    }
}

impl fmt::Display for Function {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.reference().fmt(out)
    }
}
