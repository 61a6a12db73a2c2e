use crate::runner::{Job, Runner, from_json, slices, to_json};
use foretide_parse::{Decimal, Values};
use napi::bindgen_prelude::*;
use napi_derive::napi;
use rayon::prelude::*;

/// Has either `numbers`, or `codes` and `levels`.
#[napi(object)]
pub struct ParsedColumn {
    pub name: String,
    pub numbers: Option<Float64Array>,
    pub codes: Option<Int32Array>,
    pub levels: Option<Vec<String>>,
}

#[napi(object)]
pub struct Note {
    pub code: String,
    pub message: String,
}

#[napi(object)]
pub struct ParsedTable {
    pub columns: Vec<ParsedColumn>,
    pub lines: Uint32Array,
    pub notes: Vec<Note>,
    /// JSON.
    pub layout: String,
    /// A Parquet or Arrow file, in place of the columns.
    pub columnar: Option<Uint8Array>,
}

/// A regular file that is not empty.
#[napi(object)]
pub struct StoredFile {
    pub path: String,
    pub size: f64,
}

#[napi(ts_return_type = "Promise<ParsedTable>")]
pub fn parse_table(
    runner: &Runner,
    source: Either<Uint8Array, StoredFile>,
    options: String,
) -> AsyncTask<Job<ParsedTable>> {
    runner.spawn(move |cancel| {
        let options = from_json(&options)?;
        let parse = |bytes: &[u8]| foretide_parse::parse_table(bytes, &options, cancel);
        let table = match &source {
            Either::A(bytes) => parse(bytes)?,
            Either::B(StoredFile { path, size }) => {
                parse(&foretide_parse::load(path, *size as usize, &options, cancel)?)?
            }
        };
        let columns =
            table.columns.into_iter().map(|foretide_parse::Column { name, values }| match values {
                Values::Numbers(numbers) => {
                    ParsedColumn { name, numbers: Some(numbers.into()), codes: None, levels: None }
                }
                Values::Text { codes, levels } => ParsedColumn {
                    name,
                    numbers: None,
                    codes: Some(codes.into()),
                    levels: Some(levels),
                },
            });
        let notes =
            table.notes.into_iter().map(|(code, message)| Note { code: code.into(), message });
        Ok(ParsedTable {
            columns: columns.collect(),
            lines: table.lines.into(),
            notes: notes.collect(),
            layout: to_json(&table.layout),
            columnar: table.columnar.map(Into::into),
        })
    })
}

/// Null if the frame is damaged, or does not hold `size` bytes.
#[napi(catch_unwind)]
pub fn unpack_lz4(bytes: Uint8Array, size: f64) -> Option<Uint8Array> {
    foretide_parse::unpack_lz4(&bytes, size as usize).map(Into::into)
}

/// Each text as a number: NaN if it marks a missing value, null if it is no number.
#[napi(catch_unwind)]
pub fn parse_numbers(texts: Vec<String>, decimal_comma: bool) -> Vec<Option<f64>> {
    let decimal = if decimal_comma { Decimal::Comma } else { Decimal::Point };
    texts.iter().map(|text| foretide_parse::parse_number(text, decimal)).collect()
}

#[napi(catch_unwind)]
pub fn format_number_rows(columns: Vec<Float64Array>) -> String {
    foretide_parse::format_rows(&slices(&columns))
}

/// The first row whose value's size is above `limit`.
#[napi(catch_unwind)]
pub fn first_beyond(values: Float64Array, limit: f64) -> Option<u32> {
    foretide_base::stats::first_beyond(&values, limit).map(|row| row as u32)
}

/// Whether `first_beyond` would find a row in any of the columns.
#[napi(ts_return_type = "Promise<boolean>")]
pub fn any_beyond(runner: &Runner, columns: Vec<Float64Array>, limit: f64) -> AsyncTask<Job<bool>> {
    runner.spawn(move |_| {
        let has_one = |values: &&[f64]| foretide_base::stats::first_beyond(values, limit).is_some();
        Ok(slices(&columns).par_iter().any(has_one))
    })
}
