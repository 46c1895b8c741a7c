//! The native tier's own form: blocks of machine-level nodes, in which every check is a branch.
//!
//! It holds only numbers, so that another thread can work on it. A value may be written many times
//! until the pass `ssa` has run, and just once afterwards.

use std::sync::Arc;

use czvm_bytecode::{Arithmetic, Kind, Primitive};
use czvm_dispatch::IdMap;
use smallvec::SmallVec;

use crate::interpret::PositionId;
use crate::meta::Meta;
use crate::translate::ir::Integral;
use crate::word::{Storage, Word};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Value(pub u32);

impl Value {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct BlockId(pub u32);

impl BlockId {
    pub const ENTRY: BlockId = BlockId(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The address of something that outlasts the code. Passes never follow it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Address(pub usize);

impl Address {
    pub fn of<T>(place: *const T) -> Address {
        Address(place.expose_provenance())
    }

    pub fn word(self) -> Word {
        Word(self.0 as i64)
    }
}

impl<T> From<Meta<T>> for Address {
    fn from(kept: Meta<T>) -> Address {
        Address::of::<T>(&*kept)
    }
}

/// What a load or a store touches, which decides what can change it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Region {
    /// A class number, a length or a string's units: written once, as the object is made.
    Fixed,
    /// The machine's own state, which is read afresh each time.
    Volatile,
    /// A field at the access's offset from the start of its object.
    Field,
    /// A field of an object that has just been made, and so is no place that anything has read.
    NewField,
    /// A field in a block whose offset varies.
    BlockField,
    Element,
    Static(Address),
}

/// The place `base + offset`, or with an index `base + offset + index * size`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Access {
    pub region: Region,
    pub storage: Storage,
    pub offset: u32,
}

impl Access {
    pub fn new(region: Region, storage: Storage, offset: usize) -> Access {
        Access { region, storage, offset: offset as u32 }
    }

    /// Whether a store through one may change what the other reads.
    pub fn may_overlap(self, other: Access) -> bool {
        match (self.region, other.region) {
            (Region::Fixed | Region::NewField, _) | (_, Region::Fixed | Region::NewField) => false,
            (Region::BlockField, Region::Field | Region::BlockField)
            | (Region::Field, Region::BlockField) => self.storage == other.storage,
            (Region::Static(place), Region::Static(other)) => place == other,
            _ => self == other,
        }
    }
}

/// A question about two values of one kind. With a NaN, each answer is no.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    Equal,
    Less,
    /// Only for floating point: for integers it is `Less`, turned round.
    LessOrEqual,
    /// `Less`, without signs.
    Below,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Math {
    SquareRoot,
    Absolute,
    Floor,
    Ceiling,
    Nearest,
    /// A Rust function with a `double` for each input.
    Function(Address),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Copy,
    Argument(u32),
    /// The same bits, as another kind.
    Reinterpret,
    Convert(Primitive),
    Negate,
    /// An integer's divisor is not zero, and in a division not -1 either.
    Arithmetic(Arithmetic),
    Math(Math),
    /// The result has the kind of the first input.
    Integral(Integral),
    /// The third input if the test of the first two holds, and otherwise the fourth.
    Select(Test),
    /// An address within an object. No collection comes between this and its use.
    Interior,
    /// The inputs are the base and perhaps an index.
    Load(Access),
    /// The same, and then the value.
    Store(Access),
    /// Asks the runtime about two words. It neither collects nor changes what a program can see.
    Ask(Address),

    // Each of the rest ends a block.
    Jump,
    /// Takes the first edge if the test gives `when`. The second is the one to fall through to.
    Branch {
        test: Test,
        when: bool,
    },
    /// It has an edge for each key, and then the default.
    Switch(Arc<[i32]>),
    /// Gives zeroed memory for a class and a size. This and the next two may collect, and take
    /// their second edge if they throw.
    Allocate(PositionId),
    /// The first input is the function.
    Call(PositionId),
    /// Has the runtime carry out a request on the inputs.
    Serve(Address, PositionId),
    /// The same, for one that always throws. The first input is the position.
    Fail(Address),
    Return,
    /// Returns with the pending exception.
    Unwind,
    /// Has the interpreter carry out the rest of the function.
    Resume(Address),
    /// Control never comes here. So a branch to it states a fact, and goes once that has been used.
    Unreachable,
}

impl Op {
    /// Whether it does nothing but give its result.
    pub fn is_pure(&self) -> bool {
        use Op::*;
        matches!(
            self,
            Copy | Argument(_)
                | Reinterpret
                | Convert(_)
                | Negate
                | Arithmetic(_)
                | Math(_)
                | Integral(_)
                | Select(_)
                | Interior
                | Load(_)
        )
    }

    pub fn may_collect(&self) -> bool {
        matches!(self, Op::Allocate(_) | Op::Call(_) | Op::Serve(..) | Op::Fail(_))
    }

    /// Whether it may write to any object.
    pub fn is_call(&self) -> bool {
        matches!(self, Op::Call(_) | Op::Serve(..))
    }
}

pub type Values = SmallVec<[Value; 4]>;

#[derive(Clone, Debug)]
pub struct Node {
    pub op: Op,
    pub to: Option<Value>,
    pub inputs: Values,
}

#[derive(Clone, Debug)]
pub struct Edge {
    pub target: BlockId,
    /// One for each of the target's parameters.
    pub arguments: Values,
}

#[derive(Clone, Debug, Default)]
pub struct Block {
    pub parameters: Vec<Value>,
    /// The last ends the block.
    pub nodes: Vec<Node>,
    pub edges: SmallVec<[Edge; 2]>,
    /// Whether it seldom runs.
    pub is_cold: bool,
    /// How often it is expected to run in one call.
    pub weight: f32,
    /// Whether it heads a loop that must look out for interrupts.
    pub polls: bool,
}

impl Block {
    pub fn end(&self) -> &Node {
        self.nodes.last().expect("every block has an end")
    }

    pub fn successors(&self) -> impl DoubleEndedIterator<Item = BlockId> {
        self.edges.iter().map(|edge| edge.target)
    }

    /// Replaces the end with a jump along one of its edges.
    pub fn keep_edge(&mut self, index: usize) {
        self.edges.swap(0, index);
        self.edges.truncate(1);
        self.nodes.pop();
        self.nodes.push(Node { op: Op::Jump, to: None, inputs: Values::new() });
    }

    pub fn uses_mut(&mut self) -> impl Iterator<Item = &mut Value> {
        let inputs = self.nodes.iter_mut().flat_map(|node| &mut node.inputs);
        inputs.chain(self.edges.iter_mut().flat_map(|edge| &mut edge.arguments))
    }
}

#[derive(Clone, Copy)]
pub enum Source<'a> {
    Constant,
    Node(BlockId, &'a Node),
    Parameter(BlockId, usize),
}

/// How code is entered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entrance {
    /// By a call of this function. If the first argument is a receiver, it is not null.
    Call { function: Address, arity: usize, has_receiver: bool },
    /// From the interpreter, at the head of a loop.
    Loop,
}

pub struct Graph {
    pub entrance: Entrance,
    pub blocks: Vec<Block>,
    /// Each value's kind, and its word if it is a constant. A constant belongs to no block.
    values: Vec<(Kind, Option<Word>)>,
    constants: IdMap<(Kind, i64), Value>,
}

impl Graph {
    pub fn new(entrance: Entrance) -> Graph {
        let blocks = vec![Block::default()];
        Graph { entrance, blocks, values: Vec::new(), constants: IdMap::default() }
    }

    pub fn add_block(&mut self, block: Block) -> BlockId {
        self.blocks.push(block);
        BlockId(self.blocks.len() as u32 - 1)
    }

    pub fn block_ids(&self) -> impl DoubleEndedIterator<Item = BlockId> + use<> {
        (0..self.blocks.len() as u32).map(BlockId)
    }

    pub fn new_value(&mut self, kind: Kind) -> Value {
        self.values.push((kind, None));
        Value(self.values.len() as u32 - 1)
    }

    /// Equal constants are one value.
    pub fn constant(&mut self, kind: Kind, word: impl Into<Word>) -> Value {
        let word = word.into();
        *self.constants.entry((kind, word.0)).or_insert_with(|| {
            self.values.push((kind, Some(word)));
            Value(self.values.len() as u32 - 1)
        })
    }

    /// Where each value is made, by its index.
    pub fn sources(&self) -> Vec<Source<'_>> {
        let mut sources = vec![Source::Constant; self.value_count()];
        for block in self.block_ids() {
            for (index, parameter) in self[block].parameters.iter().enumerate() {
                sources[parameter.index()] = Source::Parameter(block, index);
            }
            for node in &self[block].nodes {
                node.to.into_iter().for_each(|to| sources[to.index()] = Source::Node(block, node));
            }
        }
        sources
    }

    pub fn value_count(&self) -> usize {
        self.values.len()
    }

    pub fn kind(&self, value: Value) -> Kind {
        self.values[value.index()].0
    }

    pub fn word(&self, value: Value) -> Option<Word> {
        self.values[value.index()].1
    }
}

impl std::ops::Index<BlockId> for Graph {
    type Output = Block;

    fn index(&self, block: BlockId) -> &Block {
        &self.blocks[block.index()]
    }
}

impl std::ops::IndexMut<BlockId> for Graph {
    fn index_mut(&mut self, block: BlockId) -> &mut Block {
        &mut self.blocks[block.index()]
    }
}
