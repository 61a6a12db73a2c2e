use crate::runner::{Job, Runner, from_json, slices};
use foretide_parse::{Decimal, Values};
use napi::bindgen_prelude::*;
use napi_derive::napi;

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
}

#[napi(ts_return_type = "Promise<Uint8Array>")]
pub fn gunzip(runner: &Runner, bytes: Uint8Array, max_bytes: f64) -> AsyncTask<Job<Uint8Array>> {
    runner
        .spawn(move |cancel| Ok(foretide_parse::gunzip(&bytes, max_bytes as usize, cancel)?.into()))
}

#[napi(ts_return_type = "Promise<ParsedTable>")]
pub fn parse_table(
    runner: &Runner,
    bytes: Uint8Array,
    options: String,
) -> AsyncTask<Job<ParsedTable>> {
    runner.spawn(move |cancel| {
        let table = foretide_parse::parse_table(&bytes, &from_json(&options)?, cancel)?;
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
        })
    })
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
