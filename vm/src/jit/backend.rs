//! Runs the passes and Cranelift on a graph. It needs nothing of the machine, and so suits any thread.

use std::time::{Duration, Instant};

use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::Signature;
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_codegen::{CompiledCode, Context};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};

use super::emit::{Frame, emit};
use super::frames::Safepoint;
use super::graph::{Address, Graph};
use super::optimize::optimize;
use super::pages::Pages;
use super::places::{Places, REGISTER_ARGUMENTS};
use super::stubs::{Stub, Stubs, asking, emit_barrier, replying};

/// A frame is made before the stack's limit is tested, so it must fit well within what is reserved.
const LARGEST_FRAME: u32 = 32 << 10;

const SETTINGS: [(&str, &str); 4] = [
    // Its optimiser repeats a computation in each branch that uses it, and so in every way out.
    ("opt_level", "none"),
    // The collector and traces follow the chain of frame pointers.
    ("preserve_frame_pointers", "true"),
    ("unwind_info", "false"),
    ("enable_verifier", if cfg!(feature = "checked") { "true" } else { "false" }),
];

pub struct Compiled {
    pub pages: Pages,
    /// How far below the frame pointer the homes of references start.
    pub homes_depth: u32,
    /// By return address.
    pub safepoints: Vec<(Address, Safepoint)>,
    pub time: Duration,
}

struct Cranelift {
    isa: OwnedTargetIsa,
    context: Context,
    builder_context: FunctionBuilderContext,
    functions_made: usize,
}

impl Cranelift {
    fn new() -> Option<Cranelift> {
        let mut flags = settings::builder();
        for (name, value) in SETTINGS {
            flags.set(name, value).expect("Cranelift has this setting");
        }
        Some(Cranelift {
            isa: cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()?,
            context: Context::new(),
            builder_context: FunctionBuilderContext::new(),
            functions_made: 0,
        })
    }

    /// Compiles the function that `write` makes.
    fn compile<T>(
        &mut self,
        signature: Signature,
        write: impl FnOnce(&mut FunctionBuilder) -> T,
    ) -> Option<(Pages, &CompiledCode, T)> {
        self.context.clear();
        self.context.func.signature = signature;
        let mut builder = FunctionBuilder::new(&mut self.context.func, &mut self.builder_context);
        let written = write(&mut builder);
        builder.seal_all_blocks();
        builder.finalize(self.isa.frontend_config());
        let code = self.context.compile(&*self.isa, &mut ControlPlane::default());
        debug_assert!(code.is_ok(), "{:?}", code.err());
        // A relocation names a library routine, for an instruction that an old processor lacks.
        let code = code.ok().filter(|code| code.buffer.relocs().is_empty())?;
        self.functions_made += 1;
        Some((Pages::holding(code.code_buffer(), self.functions_made).ok()?, code, written))
    }
}

pub struct Backend {
    cranelift: Cranelift,
    places: Places,
    pub stubs: Stubs,
    _stub_pages: Vec<Pages>,
}

impl Backend {
    /// Fails if Cranelift does not support the processor, or the system allows no new code.
    pub fn new(places: Places) -> Option<Backend> {
        let mut cranelift = Cranelift::new()?;
        let convention = cranelift.isa.default_call_conv();
        let mut pages = Vec::new();
        let mut make = |stub: Stub| {
            let write = |builder: &mut FunctionBuilder| stub.emit(builder, places, convention);
            pages.push(cranelift.compile(stub.signature.clone(), write)?.0);
            pages.last().map(Pages::entry)
        };
        let (interpret, serve) =
            (make(Stub::interpret(convention))?, make(Stub::serve(convention))?);
        let ask = make(Stub::ask())?;
        let (barrier, ..) = cranelift.compile(asking(1), |it| emit_barrier(it, places, ask))?;
        let stubs = Stubs { convention, interpret, serve, ask, barrier: barrier.entry() };
        pages.push(barrier);
        Some(Backend { cranelift, places, stubs, _stub_pages: pages })
    }

    pub fn compile(&mut self, mut graph: Graph) -> Option<Compiled> {
        let started = Instant::now();
        optimize(&mut graph);
        let (places, stubs) = (self.places, self.stubs);
        let signature = replying(stubs.convention, 1 + REGISTER_ARGUMENTS);
        let (pages, code, Frame { area, safepoints }) =
            self.cranelift.compile(signature, |builder| emit(builder, &graph, places, stubs))?;
        let layout = code.buffer.frame_layout()?;
        let (locations, entry) = (code.buffer.get_srclocs_sorted(), pages.entry());
        let safepoints = code.buffer.call_sites().filter_map(|site| {
            let call = locations.get(locations.partition_point(|at| at.end < site.ret_addr))?;
            let safepoint = safepoints.get(call.loc.bits() as usize)?.clone();
            (call.start < site.ret_addr)
                .then(|| (Address(entry.0 + site.ret_addr as usize), safepoint))
        });
        (layout.frame_to_fp_offset <= LARGEST_FRAME).then(|| Compiled {
            homes_depth: layout.frame_to_fp_offset - layout.stackslots[area].offset,
            safepoints: safepoints.collect(),
            pages,
            time: started.elapsed(),
        })
    }
}
