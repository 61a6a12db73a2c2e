//! Files to typed columns: decompression, decoding, CSV, JSON and workbooks.

mod columns;
mod decode;
mod delimited;
mod dialect;
mod dictionary;
mod json;
mod number;
mod options;
mod plain;
mod sheet;
mod unpack;
mod workbook;
mod write;

pub use columns::{Column, Values};
pub use number::{Decimal, parse_number};
pub use options::{Layout, ReadOptions};
pub use unpack::{load, unpack_lz4};
pub use write::format_rows;

use foretide_base::{Cancel, Error, Result};

#[derive(Debug, Default)]
pub struct ParsedTable {
    pub columns: Vec<Column>,
    /// The line on which each row starts, from 1. Empty when rows have no line of their own.
    pub lines: Vec<u32>,
    /// Guesses made and lines passed over, as `(code, sentence)`.
    pub notes: Vec<(&'static str, String)>,
    pub layout: Layout,
    /// A Parquet or Arrow file, unpacked, which is left to the caller.
    pub columnar: Option<Vec<u8>>,
}

fn columnar_format(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [b'P', b'A', b'R', b'1', ..] => Some("parquet"),
        [b'A', b'R', b'R', b'O', b'W', b'1', 0, ..] | [255, 255, 255, 255, ..] => Some("arrow"),
        _ => None,
    }
}

fn parse_text(bytes: &[u8], options: &ReadOptions, cancel: &Cancel) -> Result<ParsedTable> {
    let decoded = decode::decode(bytes, options)?;
    if decoded.text.trim().is_empty() {
        let message = "the file is empty. Give a header and rows of data.";
        return Err(Error::new("EMPTY_INPUT", message));
    }
    let mut table = if options.header_row.is_none() && json::is_json(&decoded.text) {
        json::parse(&decoded.text, options, cancel)?
    } else {
        delimited::parse(&decoded.text, options, cancel)?
    };
    table.notes.extend(decoded.note);
    table.layout.encoding = Some(decoded.encoding.to_owned());
    Ok(table)
}

/// Reads a table in any format, telling them apart by content.
pub fn parse_table(bytes: &[u8], options: &ReadOptions, cancel: &Cancel) -> Result<ParsedTable> {
    options.check_bytes("it holds", bytes.len() as u64)?;
    let (bytes, packing) = unpack::unpack(bytes, options, cancel)?;
    let mut table = if let Some(format) = columnar_format(&bytes) {
        let (layout, columnar) = (Layout::of(format), Some(bytes.into_owned()));
        ParsedTable { layout, columnar, ..ParsedTable::default() }
    } else if workbook::is_workbook(&bytes) {
        workbook::parse(&bytes, options, cancel)?
    } else {
        parse_text(&bytes, options, cancel)?
    };
    table.layout.packing = packing.map(str::to_owned);
    Ok(table)
}
