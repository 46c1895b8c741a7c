//! What other crates see of the machine. None of it is `unsafe` to use.

mod error;
mod interrupt;
mod native;
mod observe;
mod options;
mod stats;
mod text;
mod value;
mod vm;

pub use error::{Error, Exception};
pub use interrupt::Interrupter;
pub(crate) use interrupt::Signal;
pub(crate) use native::Supplied;
pub use native::{Abort, Context, Element, Native, Natives};
pub use observe::{Event, ObservedCall, Observer, Shown};
pub use options::{DispatchCache, Jit, Options};
pub use stats::Stats;
pub use text::Text;
pub(crate) use value::Handles;
pub use value::{Handle, Value};
pub use vm::{Library, Vm};
