//! Cells to typed columns. A column is numbers until a cell proves otherwise.

use crate::ReadOptions;
use crate::number::{Decimal, is_code, parse_number, parse_plain};
use foldhash::HashMap;
use foretide_base::Result;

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

/// Takes `(row, column, cell)`, and answers whether to go on.
pub type Sink<'a> = dyn FnMut(usize, usize, &str) -> bool + 'a;

#[derive(Default)]
pub struct Builder {
    numbers: Vec<f64>,
    /// The row at which the column turned out to be text. Earlier rows are read again.
    text_from: Option<usize>,
    codes: Vec<i32>,
    levels: Vec<String>,
    index: HashMap<String, i32>,
    /// The levels that fit in a word, which compare without following a pointer.
    short_index: HashMap<u64, i32>,
    previous: usize,
}

/// Undoes the apostrophe that keeps a spreadsheet from running a cell as a formula.
fn unguard(cell: &str) -> &str {
    let guarded = |rest: &&str| rest.trim_start_matches('\'').starts_with(['=', '+', '-', '@']);
    cell.strip_prefix('\'').filter(guarded).unwrap_or(cell)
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
    pub fn new(is_text: bool) -> Self {
        Self { text_from: is_text.then_some(0), ..Self::default() }
    }

    pub fn is_text(&self) -> bool {
        self.text_from.is_some()
    }

    /// Whether it turned to text after some rows, which it then lacks.
    pub fn lacks_rows(&self) -> bool {
        self.text_from.is_some_and(|from| from > 0)
    }

    /// Parts of one kind, each with its number of rows, end to end.
    pub fn join(parts: Vec<(Self, usize)>) -> Self {
        let mut whole = Self::new(parts.iter().any(|(part, _)| part.is_text()));
        let rows = parts.iter().map(|(_, rows)| rows).sum();
        if whole.is_text() {
            whole.codes.reserve_exact(rows);
        } else {
            whole.numbers.reserve_exact(rows);
        }
        for (mut part, rows) in parts {
            if whole.is_text() {
                let codes: Vec<i32> = part.levels.iter().map(|level| whole.code(level)).collect();
                part.codes.resize(rows, -1);
                let recode = |&code: &i32| codes.get(code as usize).copied().unwrap_or(-1);
                whole.codes.extend(part.codes.iter().map(recode));
            } else {
                whole.numbers.append(&mut part.numbers);
            }
        }
        whole
    }

    #[inline]
    pub fn push(&mut self, row: usize, cell: &str) {
        if self.text_from.is_none() {
            if let Some(value) = parse_plain(cell).filter(|_| !is_code(cell)) {
                return put(&mut self.numbers, row, value, f64::NAN);
            }
            self.text_from = Some(row);
            self.numbers = Vec::new();
        }
        if !cell.is_empty() {
            let code = self.code(unguard(cell));
            put(&mut self.codes, row, code, -1);
        }
    }

    fn code(&mut self, cell: &str) -> i32 {
        if cell.len() < 8 {
            let word = cell.bytes().fold(1, |word, byte| word << 8 | u64::from(byte));
            return *self.short_index.entry(word).or_insert_with(|| {
                self.levels.push(cell.to_owned());
                self.levels.len() as i32 - 1
            });
        }
        // Sorted files repeat the previous level, or go on to the one after it.
        let near = [self.previous, self.previous + 1];
        let code = near
            .into_iter()
            .find(|&code| self.levels.get(code).is_some_and(|level| level == cell))
            .or_else(|| self.index.get(cell).map(|&code| code as usize))
            .unwrap_or_else(|| {
                self.index.insert(cell.to_owned(), self.levels.len() as i32);
                self.levels.push(cell.to_owned());
                self.levels.len() - 1
            });
        self.previous = code;
        code as i32
    }

    fn as_numbers(&self, decimal: Decimal) -> Option<Vec<f64>> {
        let read = |level: &String| match decimal {
            _ if is_code(level) => None,
            Decimal::Point => parse_plain(level).or_else(|| parse_number(level, decimal)),
            Decimal::Comma => parse_number(level, decimal),
        };
        self.levels.iter().map(read).collect()
    }
}

/// How a text column reads as numbers, level by level, under each decimal mark.
type Readings = (Option<Vec<f64>>, Option<Vec<f64>>);

/// The mark that the file's unambiguous columns use, if they agree.
fn evident_decimal(readings: &[Readings], has_plain_fractions: bool) -> Option<Decimal> {
    let point = has_plain_fractions || readings.iter().any(|r| matches!(r, (Some(_), None)));
    let comma = readings.iter().any(|r| matches!(r, (None, Some(_))));
    (point != comma).then_some(if point { Decimal::Point } else { Decimal::Comma })
}

fn is_kept(name: &str, options: &ReadOptions) -> bool {
    options.text.iter().any(|kept| kept.to_lowercase() == name.to_lowercase())
}

/// Which columns must be gathered as text. `usual` is the decimal mark that the format suggests.
pub fn starts_as_text(
    names: &[String],
    options: &ReadOptions,
    usual: Option<Decimal>,
) -> Vec<bool> {
    // Where a comma may be the decimal mark, even `1.234` needs the whole column to be read.
    let cautious = options.decimal.or(usual) == Some(Decimal::Comma);
    names.iter().map(|name| cautious || is_kept(name, options)).collect()
}

/// Runs `scan` once, and again over the first rows if a column turned to text midway.
/// `scan` returns the number of rows.
pub fn build_columns(
    names: Vec<String>,
    options: &ReadOptions,
    usual: Option<Decimal>,
    mut scan: impl FnMut(&mut Sink) -> Result<usize>,
) -> Result<Vec<Column>> {
    let mut builders: Vec<Builder> =
        starts_as_text(&names, options, usual).into_iter().map(Builder::new).collect();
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
    Ok(finish_columns(names, builders, rows, options, usual))
}

/// Turns text columns into numbers where a decimal mark explains all their cells.
pub fn finish_columns(
    names: Vec<String>,
    builders: Vec<Builder>,
    rows: usize,
    options: &ReadOptions,
    usual: Option<Decimal>,
) -> Vec<Column> {
    let readings: Vec<Readings> = (builders.iter().zip(&names))
        .map(|(builder, name)| match builder.text_from {
            Some(_) if !is_kept(name, options) => {
                (builder.as_numbers(Decimal::Point), builder.as_numbers(Decimal::Comma))
            }
            _ => (None, None),
        })
        .collect();
    let has_fractions =
        builders.iter().any(|b| b.numbers.iter().any(|value| value.fract().abs() > 0.0));
    // A semicolon hints at decimal commas, but is too weak to turn 1.234 into 1234.
    let fallback = usual.filter(|&mark| mark == Decimal::Point);
    let decimal = evident_decimal(&readings, has_fractions).or(fallback);
    let columns =
        names.into_iter().zip(builders).zip(readings).map(|((name, mut builder), readings)| {
            let same =
                |a: &[f64], b: &[f64]| a.iter().zip(b).all(|(a, b)| a.to_bits() == b.to_bits());
            let by_level = match (options.decimal, readings) {
                (Some(Decimal::Point), (point, _)) => point,
                (Some(Decimal::Comma), (_, comma)) => comma,
                (None, (Some(point), Some(comma))) => match decimal {
                    Some(Decimal::Comma) => Some(comma),
                    _ => (decimal.is_some() || same(&point, &comma)).then_some(point),
                },
                (None, (point, comma)) => point.or(comma),
            };
            let values = if builder.text_from.is_none() {
                builder.numbers.resize(rows, f64::NAN);
                Values::Numbers(builder.numbers)
            } else {
                builder.codes.resize(rows, -1);
                match by_level {
                    Some(numbers) => {
                        let value =
                            |&code: &i32| numbers.get(code as usize).copied().unwrap_or(f64::NAN);
                        Values::Numbers(builder.codes.iter().map(value).collect())
                    }
                    None => Values::Text { codes: builder.codes, levels: builder.levels },
                }
            };
            Column { name, values }
        });
    columns.collect()
}
