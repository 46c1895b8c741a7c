//! The ways in which a call into the machine ends early. The machine stays usable after each.

use crate::Handle;
use crate::link::LinkError;

#[derive(Clone, Debug, thiserror::Error)]
pub enum Error {
    #[error("{}", .0.trace.trim_end())]
    Uncaught(Box<Exception>),
    #[error("the program exited with status {0}")]
    Exit(i32),
    #[error("the time limit was reached")]
    Timeout,
    #[error("interrupted")]
    Interrupted,
    /// Code was refused by the verifier, or names something that is missing or does not fit.
    #[error("{0}")]
    Link(String),
    /// The host passed or returned a value that does not fit the declared type.
    #[error("{0}")]
    Mismatch(String),
}

impl From<LinkError> for Error {
    fn from(error: LinkError) -> Self {
        Error::Link(error.0)
    }
}

/// An exception that no handler caught.
#[derive(Clone, Debug)]
pub struct Exception {
    /// The binary name of its class.
    pub class: String,
    pub message: Option<String>,
    /// What `printStackTrace` prints, causes included. It ends with a line break.
    pub trace: String,
    pub object: Handle,
}
