//! Takes inputs one after another, and hands each to a command or to the session.

use std::io;
use std::ops::ControlFlow;
use std::path::Path;

use crate::screen::Screen;
use crate::session::Session;
use crate::standard_input::StandardInput;
use crate::{Error, Settings, commands, input};

/// Whether to read another input, or else the exit code.
pub type Next = ControlFlow<i32>;

pub struct Prompt {
    pub settings: Settings,
    pub screen: Screen,
    pub session: Session,
    standard_input: StandardInput,
}

impl Prompt {
    pub fn new(settings: Settings, is_interactive: bool) -> Result<Self, Error> {
        let screen = Screen::new(&settings, is_interactive);
        let standard_input = StandardInput::new();
        let session = Session::new(&settings, screen.clone(), standard_input.clone())?;
        Ok(Prompt { settings, screen, session, standard_input })
    }

    pub fn reset(&mut self) -> Result<(), Error> {
        self.session =
            Session::new(&self.settings, self.screen.clone(), self.standard_input.clone())?;
        Ok(())
    }

    pub fn handle(&mut self, text: &str) -> Next {
        if input::is_command(text) {
            return commands::run(self, text.trim());
        }
        let text = input::finish(text).unwrap_or_else(|| text.into());
        if input::code_tokens(&text).next().is_none() {
            return Next::Continue(());
        }
        if let Some(meant) = commands::meant_by(&text, &self.session) {
            self.screen.error(format!("commands start with a colon: did you mean `{meant}`?"));
            return Next::Continue(());
        }
        self.session.evaluate(Path::new(input::NAME), &text)
    }

    /// Reads inputs that no person is typing, and so shows no prompts.
    pub fn run_piped(mut self) -> Result<i32, Error> {
        let mut next = Next::Continue(());
        while next.is_continue()
            && let Some(text) = self.next_piped_input()?
        {
            next = self.handle(&text);
            match self.screen.take_lost_output() {
                Some(error) if error.kind() == io::ErrorKind::BrokenPipe => return Ok(0),
                Some(error) => return Err(Error::Output(error)),
                None => {}
            }
        }
        self.session.report_waiting();
        Ok(next.break_value().unwrap_or(0))
    }

    fn next_piped_input(&self) -> Result<Option<String>, Error> {
        let Some(mut text) = self.standard_input.line()? else { return Ok(None) };
        while (input::finish(&text).is_none() || input::continues(&self.standard_input.peek_line()))
            && let Some(line) = self.standard_input.line()?
        {
            text.push('\n');
            text.push_str(&line);
        }
        Ok(Some(text))
    }
}
