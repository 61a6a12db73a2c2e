use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// A fault in the input. The caller, who knows the file and the column, adds them to `message`.
#[derive(Debug, Clone, PartialEq, serde::Serialize)]
pub struct Error {
    pub code: &'static str,
    pub message: String,
    /// The table row at fault, from 0.
    pub row: Option<usize>,
}

pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub fn new(code: &'static str, message: impl Into<String>) -> Self {
        Self { code, message: message.into(), row: None }
    }

    pub fn at_row(self, row: usize) -> Self {
        Self { row: Some(row), ..self }
    }
}

/// A flag that long loops poll, so that another thread can stop them.
#[derive(Debug, Clone, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn check(&self) -> Result<()> {
        if self.0.load(Ordering::Relaxed) {
            return Err(Error::new("ABORTED", "The work was cancelled."));
        }
        Ok(())
    }
}
