//! Standard input, shared by the prompt and by the code that it runs.

use std::cell::RefCell;
use std::io::{self, BufRead, BufReader, Read, Stdin};
use std::rc::Rc;

#[derive(Clone)]
pub struct StandardInput(Rc<RefCell<BufReader<Stdin>>>);

impl StandardInput {
    pub fn new() -> Self {
        StandardInput(Rc::new(RefCell::new(BufReader::with_capacity(1 << 16, io::stdin()))))
    }

    /// The next line without its ending, or nothing at the end of the input.
    pub fn line(&self) -> io::Result<Option<String>> {
        let mut bytes = Vec::new();
        if self.0.borrow_mut().read_until(b'\n', &mut bytes)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8(bytes)
            .map_err(|_| io::Error::other("it is not UTF-8 text; `:load` reads other encodings"))?;
        Ok(Some(line.trim_start_matches('\u{feff}').trim_end_matches(['\n', '\r']).into()))
    }

    /// As much of the next line as has already arrived. This never waits.
    pub fn peek_line(&self) -> String {
        let reader = self.0.borrow();
        let line = reader.buffer().split(|&byte| byte == b'\n').next();
        String::from_utf8_lossy(line.unwrap_or_default()).into()
    }
}

/// Gives at most a line at a time, so that a program's buffer never swallows later inputs.
impl Read for StandardInput {
    fn read(&mut self, destination: &mut [u8]) -> io::Result<usize> {
        let mut reader = self.0.borrow_mut();
        let mut line =
            reader.fill_buf()?.split_inclusive(|&byte| byte == b'\n').next().unwrap_or_default();
        let count = line.read(destination)?;
        reader.consume(count);
        Ok(count)
    }
}
