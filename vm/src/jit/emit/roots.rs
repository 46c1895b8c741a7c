//! Keeps references where the collector can find and move them.
//!
//! One that is live while something may collect gets a home in the frame, and is stored there once,
//! as it is made. It is loaded again when it is first needed after a collection point or a join.

use cranelift_codegen::ir::immediates::{Ieee32, Ieee64};
use cranelift_codegen::ir::{self as clif, InstBuilder, SourceLoc, StackSlotData, StackSlotKind};
use cranelift_frontend::FunctionBuilder;
use czvm_bytecode::Kind;
use smallvec::SmallVec;

use super::{Emitter, WORD, type_of};
use crate::jit::flow::Predecessors;
use crate::jit::frames::{Home, Safepoint, Whereabouts};
use crate::jit::graph::{Graph, Op, Value};
use crate::jit::liveness::live_in;

pub struct Frame {
    /// It starts with room for the arguments of a request, and goes on with the homes.
    pub area: clif::StackSlot,
    /// Each call's source location is its index here.
    pub safepoints: Vec<Safepoint>,
}

pub struct Roots {
    pub frame: Frame,
    homes: Vec<Option<Home>>,
    /// For each block whose end may collect, the references that outlive that.
    survivors: Vec<Vec<Value>>,
}

/// What is known of references in registers since the last collection point.
#[derive(Clone, Default)]
pub struct Held {
    loaded: SmallVec<[(Value, clif::Value); 8]>,
    /// An object that is still in the nursery.
    pub young: Option<Value>,
}

impl Roots {
    pub fn plan(
        graph: &Graph,
        predecessors: &Predecessors,
        builder: &mut FunctionBuilder,
    ) -> Roots {
        let is_root = |value| graph.kind(value) == Kind::Reference && graph.word(value).is_none();
        let live = live_in(graph, predecessors, is_root);
        let ends = graph.blocks.iter().map(|block| block.end());
        let requests = ends.filter(|end| matches!(end.op, Op::Serve(..) | Op::Fail(_)));
        let mut words = requests.map(|end| end.inputs.len() as u32).max().unwrap_or(0);
        let mut homes = vec![None; graph.value_count()];
        let mut survivors = vec![Vec::new(); graph.blocks.len()];
        for (block, survivors) in graph.blocks.iter().zip(&mut survivors) {
            if !block.end().op.may_collect() {
                continue;
            }
            for edge in &block.edges {
                let needed = live[edge.target.index()].iter().chain(&edge.arguments).copied();
                survivors.extend(needed.filter(|&it| is_root(it) && Some(it) != block.end().to));
            }
            survivors.sort_unstable();
            survivors.dedup();
            for survivor in survivors {
                homes[survivor.index()].get_or_insert_with(|| {
                    words += 1;
                    Home(words - 1)
                });
            }
        }
        let area = StackSlotData::new(StackSlotKind::ExplicitSlot, 8 * words, 3);
        let frame = Frame { area: builder.create_sized_stack_slot(area), safepoints: Vec::new() };
        Roots { frame, homes, survivors }
    }
}

impl Emitter<'_, '_> {
    pub fn define(&mut self, to: Value, value: clif::Value) {
        self.values[to.index()] = Some(value);
        if let Some(home) = self.roots.homes[to.index()] {
            self.store_in_frame(home, value);
            self.held.loaded.push((to, value));
        }
    }

    pub fn store_in_frame(&mut self, home: Home, word: clif::Value) {
        self.builder.ins().stack_store(WORD, word, self.roots.frame.area, 8 * home.0 as i32);
    }

    pub fn value(&mut self, value: Value) -> clif::Value {
        if let Some(word) = self.graph.word(value) {
            return match self.graph.kind(value) {
                Kind::Float => self.builder.ins().f32const(Ieee32::with_bits(word.0 as u32)),
                Kind::Double => self.builder.ins().f64const(Ieee64::with_bits(word.0 as u64)),
                kind => self.builder.ins().iconst(type_of(kind), word.0),
            };
        }
        let Some(home) = self.roots.homes[value.index()] else {
            return self.values[value.index()].expect("a value is made before it is used");
        };
        if let Some(&(_, loaded)) = self.held.loaded.iter().find(|&&(held, _)| held == value) {
            return loaded;
        }
        let area = self.roots.frame.area;
        let loaded = self.builder.ins().stack_load(WORD, WORD, area, 8 * home.0 as i32);
        self.held.loaded.push((value, loaded));
        loaded
    }

    /// Makes the block's call that may collect. `arguments` are other words that hold references.
    pub fn at_safepoint<T>(
        &mut self,
        position: Whereabouts,
        arguments: &[Home],
        call: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let Roots { homes, survivors, .. } = &self.roots;
        let survivors = survivors[self.block.index()].iter();
        let references = survivors.filter_map(|survivor| homes[survivor.index()]);
        let references = references.chain(arguments.iter().copied()).collect();
        self.held = Held::default();
        self.record(Safepoint { position, references }, call)
    }

    /// Makes a call that does the rest of the function's work, so that its frame no longer counts.
    pub fn at_exit<T>(&mut self, call: impl FnOnce(&mut Self) -> T) -> T {
        self.record(Safepoint { position: Whereabouts::Hidden, references: Box::default() }, call)
    }

    fn record<T>(&mut self, safepoint: Safepoint, call: impl FnOnce(&mut Self) -> T) -> T {
        let safepoints = &mut self.roots.frame.safepoints;
        self.builder.set_srcloc(SourceLoc::new(safepoints.len() as u32));
        safepoints.push(safepoint);
        let result = call(self);
        self.builder.set_srcloc(SourceLoc::default());
        result
    }
}
