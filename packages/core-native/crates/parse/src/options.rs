use crate::Decimal;
use foretide_base::{Error, Result};

/// What was decided about a file. What does not apply to its format is `None`.
#[derive(Debug, Clone, Default, serde::Serialize, serde::Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Layout {
    pub format: String,
    pub packing: Option<String>,
    pub encoding: Option<String>,
    pub delimiter: Option<char>,
    pub decimal: Option<Decimal>,
    pub sheet: Option<String>,
    pub header_row: Option<u32>,
}

impl Layout {
    pub fn of(format: &str) -> Self {
        Self { format: format.to_owned(), ..Self::default() }
    }
}

#[derive(Debug, Clone, Default, serde::Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct ReadOptions {
    /// Columns kept as typed, even if they hold only numbers. Letter case and spaces are ignored.
    pub text: Vec<String>,
    pub delimiter: Option<char>,
    pub decimal: Option<Decimal>,
    pub encoding: Option<String>,
    /// A name, or a number from 1.
    pub sheet: Option<String>,
    /// From 1.
    pub header_row: Option<u32>,
    pub max_bytes: Option<u64>,
    pub max_columns: Option<usize>,
    /// An earlier file, which settles only what this one leaves open.
    pub like: Layout,
}

impl ReadOptions {
    pub(crate) fn keeps_as_text(&self, name: &str) -> bool {
        self.text.iter().any(|kept| same_name(kept, name))
    }

    /// `what` opens the message, as in "it unpacks to".
    pub(crate) fn check_bytes(&self, what: &str, bytes: u64) -> Result<()> {
        let Some(limit) = self.max_bytes.filter(|&limit| bytes > limit) else { return Ok(()) };
        let message = format!("{what} more than {limit} bytes. Split it, or raise --max-bytes.");
        Err(Error::new("LIMIT_EXCEEDED", message))
    }

    pub(crate) fn check_columns(&self, columns: usize) -> Result<()> {
        let Some(limit) = self.max_columns.filter(|&limit| columns > limit) else { return Ok(()) };
        let message = format!(
            "it has more than {limit} columns. Check its line ends, or raise --max-columns."
        );
        Err(Error::new("LIMIT_EXCEEDED", message))
    }

    /// For formats that leave out empty cells, whose tables can be far larger than their files.
    pub(crate) fn check_cells(&self, rows: usize, columns: usize) -> Result<()> {
        self.check_columns(columns)?;
        self.check_bytes("its table would take", (rows as u64).saturating_mul(8 * columns as u64))
    }
}

pub fn same_name(a: &str, b: &str) -> bool {
    a.to_lowercase().split_whitespace().eq(b.to_lowercase().split_whitespace())
}
