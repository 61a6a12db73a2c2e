//! Text files to typed columns: decompression, decoding, CSV and JSON.

mod columns;
mod decode;
mod delimited;
mod json;
mod number;
mod plain;
mod write;

pub use columns::{Column, Values};
pub use decode::gunzip;
pub use number::{Decimal, parse_number};
pub use write::format_rows;

use foretide_base::{Cancel, Error, Result};

#[derive(Debug, Default, serde::Deserialize)]
#[serde(default)]
pub struct ReadOptions {
    /// Columns kept as typed, even if they hold only numbers. Letter case is ignored.
    pub text: Vec<String>,
    pub delimiter: Option<char>,
    pub decimal: Option<Decimal>,
    pub encoding: Option<String>,
}

#[derive(Debug)]
pub struct ParsedTable {
    pub columns: Vec<Column>,
    /// The line on which each row starts, from 1. Empty when rows have no line of their own.
    pub lines: Vec<u32>,
    /// Guesses made and lines passed over, as `(code, sentence)`.
    pub notes: Vec<(&'static str, String)>,
}

/// Reads delimited text, JSON or JSON Lines, telling them apart by content.
pub fn parse_table(bytes: &[u8], options: &ReadOptions, cancel: &Cancel) -> Result<ParsedTable> {
    let (text, note) = decode::decode(bytes, options.encoding.as_deref())?;
    if text.trim().is_empty() {
        return Err(Error::new(
            "EMPTY_INPUT",
            "the file is empty. Give a header and rows of data.",
        ));
    }
    let mut table = if json::is_json(&text) {
        json::parse(&text, options, cancel)?
    } else {
        delimited::parse(&text, options, cancel)?
    };
    table.notes.extend(note);
    Ok(table)
}
