//! JSON and JSON Lines. Values stay raw text until typed, so that long ids keep their digits.

use crate::columns::{Marks, Sink, finish_columns, gather, starts_as_text};
use crate::{Decimal, ParsedTable, ReadOptions};
use foretide_base::{Cancel, Error, Result};
use indexmap::{IndexMap, IndexSet};
use serde_json::value::RawValue;
use std::borrow::Cow;

type Object<'a> = IndexMap<String, &'a RawValue>;

enum Layout<'a> {
    Records(Vec<&'a RawValue>),
    Columns(IndexMap<String, Vec<&'a RawValue>>),
}

pub fn is_json(text: &str) -> bool {
    let mut marks = text.chars().filter(|c| !c.is_whitespace());
    // A CSV header may start with a bracket too, as in `[date],[sales]`.
    matches!(
        (marks.next(), marks.next()),
        (Some('{'), _) | (Some('['), None | Some('{' | '[' | ']' | '"' | '0'..='9'))
    )
}

fn read<'a, T: serde::Deserialize<'a>>(value: &'a RawValue) -> Option<T> {
    serde_json::from_str(value.get()).ok()
}

fn not_a_table() -> Error {
    let message = "this JSON is not a table. Give a list of objects, one per row, or an object of equally long lists, one per column.";
    Error::new("BAD_FILE", message)
}

/// A top-level object: a wrapper around the rows, an object of columns, or a lone row.
fn object_layout(value: &RawValue) -> Result<Layout<'_>> {
    let object: Object = read(value).ok_or_else(not_a_table)?;
    let list = |value| read::<Vec<&RawValue>>(value);
    let holds_records =
        |rows: &Vec<&RawValue>| rows.first().is_some_and(|row| row.get().starts_with('{'));
    let mut wrapped: Vec<_> =
        object.values().filter_map(|&value| list(value)).filter(holds_records).collect();
    if wrapped.len() == 1 {
        return Ok(Layout::Records(wrapped.remove(0)));
    }
    if object.values().all(|value| !value.get().starts_with(['[', '{'])) {
        return Ok(Layout::Records(vec![value]));
    }
    // pandas writes each column as an object keyed by row.
    let cells = |value| {
        list(value).or_else(|| read::<Object>(value).map(|rows| rows.into_values().collect()))
    };
    let columns: Option<IndexMap<_, _>> =
        object.into_iter().map(|(name, value)| Some((name, cells(value)?))).collect();
    let even = |columns: &IndexMap<String, Vec<_>>| {
        columns.values().all(|cells| cells.len() == columns[0].len())
    };
    columns.filter(even).map(Layout::Columns).ok_or_else(not_a_table)
}

fn layout(text: &str) -> Result<Layout<'_>> {
    let values: Vec<&RawValue> = (serde_json::Deserializer::from_str(text).into_iter())
        .collect::<serde_json::Result<_>>()
        .map_err(|cause| {
            Error::new("BAD_FILE", format!("the JSON is not valid: {cause}. Mend it there."))
        })?;
    match values.as_slice() {
        [value] => read(value).map(Layout::Records).map_or_else(|| object_layout(value), Ok),
        _ => Ok(Layout::Records(values)),
    }
}

fn cell(value: &RawValue) -> Cow<'_, str> {
    match value.get() {
        "null" => "".into(),
        "true" => "1".into(),
        "false" => "0".into(),
        raw if raw.starts_with('"') => read::<String>(value).map_or(raw.into(), Cow::Owned),
        raw => raw.into(),
    }
}

/// The line on which each value, a slice of `text`, starts. Empty if they all share one.
fn lines_of(text: &str, values: &[&RawValue]) -> Vec<u32> {
    let (mut position, mut line) = (0, 1);
    let lines: Vec<u32> = (values.iter())
        .map(|value| {
            let start = value.get().as_ptr() as usize - text.as_ptr() as usize;
            line += text[position..start].matches('\n').count() as u32;
            position = start;
            line
        })
        .collect();
    if lines.first() == lines.last() { Vec::new() } else { lines }
}

/// Python writes a bare `NaN` for a missing number. It becomes `""`, padded so that positions hold.
fn without_bare_nan(text: &str) -> Cow<'_, str> {
    if !text.contains("NaN") {
        return text.into();
    }
    let (mut out, mut in_string, mut escaped) = (text.to_owned(), false, false);
    for (at, byte) in text.bytes().enumerate() {
        if byte == b'N' && !in_string && text[at..].starts_with("NaN") {
            out.replace_range(at..at + 3, "\"\" ");
        }
        in_string ^= byte == b'"' && !escaped;
        escaped = byte == b'\\' && !escaped;
    }
    out.into()
}

pub fn parse(text: &str, options: &ReadOptions, cancel: &Cancel) -> Result<ParsedTable> {
    let options = &ReadOptions { decimal: None, ..options.clone() };
    let text = &*without_bare_nan(text);
    let marks = Marks { cautious: false, fallback: Some(Decimal::Point) };
    let build = |names: Vec<String>, rows, scan: &dyn Fn(&mut Sink) -> Result<usize>| {
        options.check_cells(rows, names.len())?;
        let gathered = gather(&starts_as_text(&names, options, marks), scan)?;
        Ok(finish_columns(names, gathered, options, marks).0)
    };
    let (columns, lines) = match layout(text)? {
        Layout::Columns(columns) => {
            let rows = columns.first().map_or(0, |(_, cells)| cells.len());
            let scan = |sink: &mut Sink| {
                for (column, cells) in columns.values().enumerate() {
                    cancel.check()?;
                    let mut rows = cells.iter().enumerate();
                    rows.all(|(row, value)| sink(row, column, &cell(value)));
                }
                Ok(rows)
            };
            (build(columns.keys().cloned().collect(), rows, &scan)?, Vec::new())
        }
        Layout::Records(records) => {
            let fields = |record| {
                cancel.check().and_then(|()| read::<Object>(record).ok_or_else(not_a_table))
            };
            let mut names = IndexSet::new();
            for &record in &records {
                names.extend(fields(record)?.into_keys());
            }
            let scan = |sink: &mut Sink| {
                for (row, &record) in records.iter().enumerate() {
                    let column = |name| names.get_index_of(name).expect("every name was collected");
                    if !fields(record)?
                        .iter()
                        .all(|(name, value)| sink(row, column(name), &cell(value)))
                    {
                        break;
                    }
                }
                Ok(records.len())
            };
            (
                build(names.iter().cloned().collect(), records.len(), &scan)?,
                lines_of(text, &records),
            )
        }
    };
    Ok(ParsedTable { columns, lines, layout: crate::Layout::of("json"), ..ParsedTable::default() })
}
