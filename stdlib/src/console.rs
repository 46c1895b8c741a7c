//! The standard streams. Output is held back, but never past an error message or a wait.

use std::cell::RefCell;
use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};
use std::rc::Rc;

use czvm_vm::{Abort, Context, Natives, Text, Value};

use crate::arguments;
use crate::host::{self, CLASS, Host};

const BUFFER_SIZE: usize = 16 * 1024;

/// The value of `Host.ERROR` in the library.
const ERROR_STREAM: i32 = 2;

/// A machine's standard streams. Flush it whenever control comes back from the machine.
#[derive(Clone)]
pub struct Console(Rc<RefCell<Streams>>);

struct Streams {
    out: Box<dyn Write>,
    err: Box<dyn Write>,
    input: Option<BufReader<Box<dyn Read>>>,
    interactive: bool,
    /// Output that `out` has not seen yet.
    held: Vec<u8>,
    /// The first failure to write that the host has not been told of.
    failure: Option<io::Error>,
}

type StreamNative = fn(&mut Streams, &mut Context<'_>) -> Result<Value, Abort>;

impl Console {
    pub(crate) fn new(host: Host) -> Self {
        let Host { out, err, input, interactive, .. } = host;
        let input = input.map(BufReader::new);
        let streams = Streams { out, err, input, interactive, held: Vec::new(), failure: None };
        Console(Rc::new(RefCell::new(streams)))
    }

    /// Writes out what is held back. Fails if any output was lost since the last call, except to
    /// a closed pipe, whose reader wants no more.
    pub fn flush(&self) -> io::Result<()> {
        let mut streams = self.0.borrow_mut();
        let _closed_pipe = streams.flush();
        streams.failure.take().map_or(Ok(()), Err)
    }

    pub(crate) fn define(&self, natives: &mut Natives) {
        let table: [(&str, StreamNative); 5] = [
            ("write", |streams, call| streams.write_text(call, b"")),
            ("writeLine", |streams, call| streams.write_text(call, b"\n")),
            ("writeBytes", |streams, call| {
                let bytes = arguments::bytes(call, 1)?;
                streams.write(call.int(0), |buffer| buffer.extend_from_slice(bytes))
            }),
            ("flush", |streams, _| streams.flush().map(Value::from)),
            ("read", Streams::read),
        ];
        for (name, native) in table {
            let streams = Rc::clone(&self.0);
            natives.define(CLASS, name, move |call| native(&mut streams.borrow_mut(), call));
        }
    }
}

impl Streams {
    fn write_text(&mut self, call: &Context<'_>, ending: &[u8]) -> Result<Value, Abort> {
        let text = call.text(1)?;
        self.write(call.int(0), |buffer| {
            match text {
                Text::Latin1(units) if units.is_ascii() => buffer.extend_from_slice(units),
                _ => buffer.extend_from_slice(text.to_string().as_bytes()),
            }
            buffer.extend_from_slice(ending);
        })
    }

    fn write(&mut self, stream: i32, fill: impl FnOnce(&mut Vec<u8>)) -> Result<Value, Abort> {
        if stream == ERROR_STREAM {
            self.flush()?;
            let mut message = Vec::new();
            fill(&mut message);
            let outcome = send(&mut self.err, &message);
            self.settle(outcome)?;
        } else {
            fill(&mut self.held);
            if self.interactive || self.held.len() >= BUFFER_SIZE {
                self.flush()?;
            }
        }
        Ok(Value::Void)
    }

    fn flush(&mut self) -> Result<(), Abort> {
        if self.held.is_empty() {
            return Ok(());
        }
        let outcome = send(&mut self.out, &self.held);
        self.held.clear();
        self.settle(outcome)
    }

    /// A closed pipe ends the program. Other failures it does not see, as in Java.
    fn settle(&mut self, outcome: io::Result<()>) -> Result<(), Abort> {
        match outcome {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => return Err(Abort::Exit(0)),
            Err(error) if self.failure.is_none() => self.failure = Some(error),
            _ => {}
        }
        Ok(())
    }

    fn read(&mut self, call: &mut Context<'_>) -> Result<Value, Abort> {
        if self.input.as_ref().is_some_and(|input| input.buffer().is_empty()) {
            self.flush()?;
        }
        let input = self.input.as_mut().ok_or_else(|| host::refusal("input"))?;
        let range = arguments::byte_range(call, 0)?;
        while let Err(error) = input.fill_buf() {
            if error.kind() != ErrorKind::Interrupted || call.is_interrupted() {
                return Err(Abort::throw("java.io.IOException", error.to_string()));
            }
        }
        let available = input.buffer();
        if available.is_empty() {
            return Ok(Value::Int(-1));
        }
        let count = available.len().min(range.len());
        call.array_mut::<u8>(0)?[range][..count].copy_from_slice(&available[..count]);
        input.consume(count);
        Ok(Value::Int(count as i32))
    }
}

fn send(destination: &mut dyn Write, bytes: &[u8]) -> io::Result<()> {
    destination.write_all(bytes)?;
    destination.flush()
}
