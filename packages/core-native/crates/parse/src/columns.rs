//! Cells to typed columns. A column is numbers until a cell proves otherwise.

use crate::ReadOptions;
use crate::dictionary::Dictionary;
use crate::number::{Decimal, is_code, parse_number, parse_plain, parse_quantity};
use foretide_base::Result;
use rayon::prelude::*;

#[derive(Debug, PartialEq)]
pub enum Values {
    /// NaN is missing.
    Numbers(Vec<f64>),
    /// `codes` index `levels`; -1 is missing.
    Text { codes: Vec<i32>, levels: Vec<String> },
}

#[derive(Debug)]
pub struct Column {
    pub name: String,
    pub values: Values,
}

/// What is known of the decimal mark before the cells are read.
#[derive(Clone, Copy)]
pub struct Marks {
    /// Whether it may be a comma, so that even `1.234` needs the whole file to be read.
    pub cautious: bool,
    /// For when the cells do not settle it.
    pub fallback: Option<Decimal>,
}

/// Takes `(row, column, cell)`, and answers whether to go on.
pub type Sink<'a> = dyn FnMut(usize, usize, &str) -> bool + 'a;

#[derive(Default)]
struct Builder {
    numbers: Vec<f64>,
    /// The row at which the column turned out to be text. Earlier rows are read again.
    text_from: Option<usize>,
    codes: Vec<i32>,
    dictionary: Dictionary,
}

/// A trimmed cell's code; -1 if it is empty.
#[inline(always)]
pub fn code_of(dictionary: &mut Dictionary, cell: &str) -> i32 {
    // Undoes the apostrophe that keeps a spreadsheet from running a cell as a formula.
    let is_guarded = || cell.trim_start_matches('\'').starts_with(['=', '+', '-', '@']);
    match cell.as_bytes() {
        [] => -1,
        [b'\'', ..] if is_guarded() => dictionary.code(&cell[1..]),
        _ => dictionary.code(cell),
    }
}

fn put<T: Copy>(values: &mut Vec<T>, row: usize, value: T, missing: T) {
    if row < values.len() {
        values[row] = value;
    } else {
        values.resize(row, missing);
        values.push(value);
    }
}

impl Builder {
    #[inline]
    fn push(&mut self, row: usize, cell: &str) {
        if self.text_from.is_none() {
            if let Some(value) = parse_quantity(cell) {
                return put(&mut self.numbers, row, value, f64::NAN);
            }
            self.text_from = Some(row);
            self.numbers = Vec::new();
        }
        put(&mut self.codes, row, code_of(&mut self.dictionary, cell), -1);
    }

    fn finish(mut self, rows: usize) -> Values {
        if self.text_from.is_none() {
            self.numbers.resize(rows, f64::NAN);
            return Values::Numbers(self.numbers);
        }
        self.codes.resize(rows, -1);
        Values::Text { codes: self.codes, levels: self.dictionary.levels }
    }
}

/// Which columns must be gathered as text.
pub fn starts_as_text(names: &[String], options: &ReadOptions, marks: Marks) -> Vec<bool> {
    let cautious = options.decimal.map_or(marks.cautious, |mark| mark == Decimal::Comma);
    names.iter().map(|name| cautious || options.keeps_as_text(name)).collect()
}

/// Runs `scan` once, and again over the first rows if a column turned to text midway.
/// `scan` returns the number of rows.
pub fn gather(
    is_text: &[bool],
    mut scan: impl FnMut(&mut Sink) -> Result<usize>,
) -> Result<Vec<Values>> {
    let start = |&is_text: &bool| Builder { text_from: is_text.then_some(0), ..Builder::default() };
    let mut builders: Vec<Builder> = is_text.iter().map(start).collect();
    let rows = scan(&mut |row, column, cell| {
        builders[column].push(row, cell.trim());
        true
    })?;
    let reread = builders.iter().filter_map(|builder| builder.text_from).max().unwrap_or(0);
    if reread > 0 {
        scan(&mut |row, column, cell| {
            if builders[column].text_from.is_some_and(|from| row < from) {
                builders[column].push(row, cell.trim());
            }
            row < reread
        })?;
    }
    Ok(builders.into_iter().map(|builder| builder.finish(rows)).collect())
}

fn as_numbers(levels: &[String], decimal: Decimal) -> Option<Vec<f64>> {
    let read = |level: &String| match decimal {
        _ if is_code(level) => None,
        Decimal::Point => parse_plain(level).or_else(|| parse_number(level, decimal)),
        Decimal::Comma => parse_number(level, decimal),
    };
    levels.par_iter().with_min_len(1 << 10).map(read).collect()
}

/// How a text column reads as numbers, level by level, under each decimal mark.
type Readings = (Option<Vec<f64>>, Option<Vec<f64>>);

/// The mark that the file's unambiguous columns use, if they agree.
fn evident_decimal(readings: &[Readings], gathered: &[Values]) -> Option<Decimal> {
    let has_fractions = |values: &Values| match values {
        Values::Numbers(numbers) => numbers.iter().take(1 << 16).any(|n| n.fract().abs() > 0.0),
        Values::Text { .. } => false,
    };
    let point =
        readings.iter().any(|r| matches!(r, (Some(_), None))) || gathered.iter().any(has_fractions);
    let comma = readings.iter().any(|r| matches!(r, (None, Some(_))));
    (point != comma).then_some(if point { Decimal::Point } else { Decimal::Comma })
}

/// Turns text columns into numbers where a decimal mark explains all their cells. Gives that mark.
pub fn finish_columns(
    names: Vec<String>,
    gathered: Vec<Values>,
    options: &ReadOptions,
    marks: Marks,
) -> (Vec<Column>, Option<Decimal>) {
    let readings: Vec<Readings> = (gathered.iter().zip(&names))
        .map(|(values, name)| match values {
            Values::Text { levels, .. } if !options.keeps_as_text(name) => {
                (as_numbers(levels, Decimal::Point), as_numbers(levels, Decimal::Comma))
            }
            _ => (None, None),
        })
        .collect();
    let decimal =
        options.decimal.or_else(|| evident_decimal(&readings, &gathered)).or(marks.fallback);
    let same = |a: &[f64], b: &[f64]| a.iter().zip(b).all(|(a, b)| a.to_bits() == b.to_bits());
    let columns =
        names.into_iter().zip(gathered).zip(readings).map(|((name, values), readings)| {
            let by_level = match (options.decimal, readings) {
                (Some(Decimal::Point), (point, _)) => point,
                (Some(Decimal::Comma), (_, comma)) => comma,
                (None, (Some(point), Some(comma))) => match decimal {
                    Some(Decimal::Comma) => Some(comma),
                    _ => (decimal.is_some() || same(&point, &comma)).then_some(point),
                },
                (None, (point, comma)) => point.or(comma),
            };
            let (Values::Text { codes, .. }, Some(numbers)) = (&values, by_level) else {
                return Column { name, values };
            };
            let value = |&code: &i32| numbers.get(code as usize).copied().unwrap_or(f64::NAN);
            let values = codes.par_iter().with_min_len(1 << 16).map(value).collect();
            Column { name, values: Values::Numbers(values) }
        });
    (columns.collect(), decimal)
}
