//! The usual large file, read on all threads: no quotation marks, and every line a full row.

use crate::columns::Builder;
use foretide_base::{Cancel, Result};
use rayon::prelude::*;

pub const PART_BYTES: usize = 1 << 23;

/// Pieces of at least `size` bytes that end where lines do, less the line's end.
fn split(mut text: &str, size: usize) -> Vec<&str> {
    let mut parts = Vec::new();
    while let Some(end) = text.bytes().skip(size).position(|byte| byte == b'\n') {
        let part = &text[..size + end];
        parts.push(part.strip_suffix('\r').unwrap_or(part));
        text = &text[size + end + 1..];
    }
    parts.push(text);
    parts
}

#[inline(always)]
fn trimmed(cell: &str) -> &str {
    let is_bare = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_graphic);
    if is_bare(cell.as_bytes().first()) && is_bare(cell.as_bytes().last()) {
        return cell;
    }
    cell.trim()
}

/// Feeds `(row, column, cell)` to `sink`, and gives the number of rows; `None` if it is not plain.
fn scan_part(
    text: &str,
    delimiter: u8,
    width: usize,
    mut sink: impl FnMut(usize, usize, &str),
) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut stops = [false; 256];
    [delimiter, b'\n', b'\r', b'"'].into_iter().for_each(|byte| stops[usize::from(byte)] = true);
    let (mut start, mut rows) = (0, 0);
    while start <= bytes.len() {
        let mut is_blank = true;
        for column in 0..width {
            let rest = &bytes[start..];
            let length = rest.iter().position(|&byte| stops[usize::from(byte)]);
            let length = length.unwrap_or(rest.len());
            let ending = match (&rest[length..], column + 1 == width) {
                ([b'"', ..], _) => return None,
                ([b'\r', b'\n', ..], true) => 2,
                ([] | [b'\n', ..], true) => 1,
                ([byte, ..], false) if *byte == delimiter => 1,
                _ => return None,
            };
            let cell = trimmed(&text[start..start + length]);
            is_blank &= cell.is_empty();
            sink(rows, column, cell);
            start += length + ending;
        }
        if is_blank {
            return None;
        }
        rows += 1;
    }
    Some(rows)
}

/// The columns of the rows in `body`, and how many rows there are. `None` leaves it to the general
/// reader, which knows what to make of quotes, blank lines, notes and faults.
pub fn scan(
    body: &str,
    delimiter: u8,
    starts_as_text: &[bool],
    part_bytes: usize,
    cancel: &Cancel,
) -> Result<Option<(Vec<Builder>, usize)>> {
    let width = starts_as_text.len();
    let texts = split(body.trim_end_matches(['\r', '\n']), part_bytes);
    let read = |text: &&str| {
        cancel.check().ok()?;
        let mut own: Vec<Builder> = starts_as_text.iter().copied().map(Builder::new).collect();
        let rows = scan_part(text, delimiter, width, |row, at, cell| own[at].push(row, cell))?;
        Some((own, rows))
    };
    let parts: Option<Vec<_>> = texts.par_iter().map(read).collect();
    cancel.check()?;
    let Some(mut parts) = parts else { return Ok(None) };

    // A column that is text anywhere is read again wherever it was taken for numbers.
    let is_text: Vec<bool> =
        (0..width).map(|at| parts.iter().any(|(own, _)| own[at].is_text())).collect();
    parts.par_iter_mut().zip(&texts).try_for_each(|((own, _), text)| {
        let is_stale = |at: usize| is_text[at] && (!own[at].is_text() || own[at].lacks_rows());
        let stale: Vec<bool> = (0..width).map(is_stale).collect();
        if stale.contains(&true) {
            (0..width).filter(|&at| stale[at]).for_each(|at| own[at] = Builder::new(true));
            scan_part(text, delimiter, width, |row, at, cell| {
                if stale[at] {
                    own[at].push(row, cell);
                }
            });
        }
        cancel.check()
    })?;

    let rows = parts.iter().map(|(_, rows)| rows).sum();
    let mut columns: Vec<Vec<_>> = (0..width).map(|_| Vec::new()).collect();
    for (own, rows) in parts {
        columns.iter_mut().zip(own).for_each(|(column, part)| column.push((part, rows)));
    }
    Ok(Some((columns.into_par_iter().map(Builder::join).collect(), rows)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::columns::finish_columns;
    use crate::{Column, Decimal, ReadOptions, Values, parse_table};
    use proptest::prelude::*;

    /// The order of a column's levels means nothing.
    fn cells(columns: &[Column]) -> Vec<String> {
        let show = |column: &Column| match &column.values {
            Values::Numbers(numbers) => format!("{numbers:?}"),
            Values::Text { codes, levels } => {
                let cells: Vec<_> = codes.iter().map(|&code| levels.get(code as usize)).collect();
                format!("{cells:?}")
            }
        };
        columns.iter().map(show).collect()
    }

    #[test]
    fn leaves_all_that_is_not_plain() {
        for body in ["1,\"2\"", "1,2\n\n3,4", "1,2\n, \n3,4", "1,2\r3,4", "1\n2,3", "1,2,3"] {
            assert!(
                scan(body, b',', &[false; 2], 2, &Cancel::default()).unwrap().is_none(),
                "{body}"
            );
        }
    }

    proptest! {
        #[test]
        fn agrees_with_the_general_reader(
            rows in prop::collection::vec(("[1-9]|1\\.50|x|007", "[0-9]{0,2}| 4 |NA|é|5%|'=a"), 1..12),
            end in "\n|\r\n",
            part_bytes in 0usize..30,
        ) {
            let body: String = rows.iter().map(|(a, b)| format!("{a},{b}{end}")).collect();
            let (options, cancel) = (ReadOptions::default(), Cancel::default());
            let general = parse_table(format!("a,b{end}{body}").as_bytes(), &options, &cancel).unwrap();
            let (builders, count) = scan(&body, b',', &[false; 2], part_bytes, &cancel).unwrap().unwrap();
            let names = vec!["a".to_owned(), "b".to_owned()];
            let columns = finish_columns(names, builders, count, &options, Some(Decimal::Point));
            prop_assert_eq!(cells(&columns), cells(&general.columns));
        }
    }
}
