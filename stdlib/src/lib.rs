//! The CZ standard library: its classes, compiled from `cz/` when this crate is built, and the
//! natives that they rest on.

mod arguments;
mod big;
mod console;
mod disk;
mod fdlibm;
mod host;
mod math;
mod number;
mod regex;
mod sort;
mod unicode;

use std::sync::{Arc, LazyLock};

use czvm_bytecode::Archive;
use czvm_vm::{Library, Natives};

pub use console::Console;
pub use host::Host;

static IMAGE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/library.czb"));

static ARCHIVE: LazyLock<Arc<Archive<'static>>> = LazyLock::new(|| {
    Arc::new(Archive::open_trusted(IMAGE).expect("the build script wrote a whole image"))
});

/// The compiled library, whose interfaces programs are checked against.
pub fn archive() -> Arc<Archive<'static>> {
    Arc::clone(&ARCHIVE)
}

/// Gives a machine each of the library's modules when one of its classes is first needed.
pub fn library() -> Library {
    Box::new(|class| {
        let module = ARCHIVE.module_of_class(class)?;
        Some(module.decode().expect("the build script wrote a whole image"))
    })
}

/// The natives for one machine, and the console through which its output is flushed.
pub fn natives(host: Host) -> (Natives, Console) {
    let mut natives = Natives::default();
    host::define(&mut natives, &host);
    disk::define(&mut natives, host.files);
    let console = Console::new(host);
    console.define(&mut natives);
    big::define(&mut natives);
    math::define(&mut natives);
    number::define(&mut natives);
    regex::define(&mut natives);
    sort::define(&mut natives);
    unicode::define(&mut natives);
    (natives, console)
}
