//! The usual large file, read on all threads: each line is one full row. The lines are counted
//! first, so that every value is written once, straight to its place.

use crate::columns::{Values, code_of};
use crate::dictionary::Dictionary;
use crate::number::{leading_number, parse_quantity};
use foretide_base::{Cancel, Result};
use rayon::prelude::*;
use std::borrow::Cow;

pub const PART_BYTES: usize = 1 << 23;

/// Pieces of at least `size` bytes that end where lines do, less the line's end.
fn split(mut text: &str, size: usize) -> Vec<&str> {
    let mut parts = Vec::new();
    while let Some(end) = text.as_bytes().get(size..).and_then(|rest| memchr::memchr(b'\n', rest)) {
        let part = &text[..size + end];
        parts.push(part.strip_suffix('\r').unwrap_or(part));
        text = &text[size + end + 1..];
    }
    parts.push(text);
    parts
}

/// Where one column of one part goes.
enum Slot<'a> {
    Numbers(&'a mut [f64]),
    Text(&'a mut [i32], Box<Dictionary>),
    /// It was taken for numbers, and is none.
    Failed,
    /// An earlier pass has read it.
    Done,
}

/// The place of the first delimiter or line end, looking at eight bytes at a time.
#[inline(always)]
fn field_length(bytes: &[u8], delimiter: u8) -> usize {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let (words, tail) = bytes.as_chunks::<8>();
    for (index, word) in words.iter().enumerate() {
        let marks = |byte: u8| {
            let difference = u64::from_le_bytes(*word) ^ ONES.wrapping_mul(byte.into());
            difference.wrapping_sub(ONES) & !difference
        };
        let found = (marks(delimiter) | marks(b'\n') | marks(b'\r')) & (ONES << 7);
        if found != 0 {
            return index * 8 + found.trailing_zeros() as usize / 8;
        }
    }
    let is_stop = |byte: &u8| [delimiter, b'\n', b'\r'].contains(byte);
    words.len() * 8 + tail.iter().position(is_stop).unwrap_or(tail.len())
}

/// The content and the whole length of the field that `text` opens with a quotation mark.
fn quoted(text: &str) -> Option<(Cow<'_, str>, usize)> {
    let (bytes, mut end, mut doubled) = (text.as_bytes(), 1, false);
    loop {
        end += field_length(&bytes[end..], b'"');
        match bytes[end..] {
            [b'"', b'"', ..] => (end, doubled) = (end + 2, true),
            [b'"', ..] if doubled => {
                return Some((text[1..end].replace("\"\"", "\"").into(), end + 1));
            }
            [b'"', ..] => return Some((text[1..end].into(), end + 1)),
            _ => return None,
        }
    }
}

/// Stores a cell, and tells whether it holds anything.
#[inline(always)]
fn store(slot: &mut Slot, row: usize, cell: &str) -> bool {
    let is_bare = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_graphic);
    let bare = is_bare(cell.as_bytes().first()) && is_bare(cell.as_bytes().last());
    let cell = if bare { cell } else { cell.trim() };
    match slot {
        Slot::Text(codes, dictionary) => codes[row] = code_of(dictionary, cell),
        Slot::Numbers(values) => match parse_quantity(cell) {
            Some(value) => values[row] = value,
            None => *slot = Slot::Failed,
        },
        Slot::Failed | Slot::Done => {}
    }
    !cell.is_empty()
}

/// `None` if the text is not plain.
fn scan_part(text: &str, rows: usize, delimiter: u8, slots: &mut [Slot]) -> Option<()> {
    let (bytes, last) = (text.as_bytes(), slots.len() - 1);
    let mut start = 0;
    for row in 0..rows {
        let mut is_filled = false;
        for (column, slot) in slots.iter_mut().enumerate() {
            let rest = bytes.get(start..)?;
            // The length of what ends the field, if `length` bytes are the whole of it.
            let ending = |length: usize| match (rest.get(length..)?, column == last) {
                ([byte, ..], false) if *byte == delimiter => Some(1),
                ([] | [b'\n', ..], true) => Some(1),
                ([b'\r', b'\n', ..], true) => Some(2),
                _ => None,
            };
            if let Slot::Numbers(values) = slot
                && let Some((value, length)) = leading_number(rest)
                && let Some(ending) = ending(length)
            {
                (values[row], is_filled) = (value, true);
                start += length + ending;
                continue;
            }
            let length = if rest.first() == Some(&b'"') {
                let (cell, length) = quoted(&text[start..])?;
                is_filled |= store(slot, row, &cell);
                length
            } else {
                let length = field_length(rest, delimiter);
                is_filled |= store(slot, row, &text[start..start + length]);
                length
            };
            start += length + ending(length)?;
        }
        is_filled.then_some(())?;
    }
    Some(())
}

fn cut<'a, T>(mut values: &'a mut [T], counts: &'a [usize]) -> impl Iterator<Item = &'a mut [T]> {
    counts.iter().filter_map(move |&count| values.split_off_mut(..count))
}

/// Renumbers each part's codes by one dictionary, and gives its levels.
fn merge(parts: Vec<Slot>) -> Vec<String> {
    let mut whole = Dictionary::default();
    let renumbering = |slot| {
        let Slot::Text(codes, own) = slot else { return None };
        Some((codes, own.levels.iter().map(|level| whole.code(level)).collect::<Vec<i32>>()))
    };
    let parts: Vec<_> = parts.into_iter().filter_map(renumbering).collect();
    parts.into_par_iter().for_each(|(codes, renumbered)| {
        for code in codes {
            *code = renumbered.get(*code as usize).copied().unwrap_or(-1);
        }
    });
    whole.levels
}

struct Parts<'a> {
    texts: Vec<&'a str>,
    rows: Vec<usize>,
    delimiter: u8,
    cancel: &'a Cancel,
}

impl Parts<'_> {
    /// Fills the columns that are `wanted`. Tells of each whether it failed as numbers.
    fn read(&self, columns: &mut [Values], wanted: &[bool]) -> Option<Vec<bool>> {
        let mut slots: Vec<Vec<Slot>> = self.rows.iter().map(|_| Vec::new()).collect();
        for (column, &wanted) in columns.iter_mut().zip(wanted) {
            let own: Vec<Slot> = match column {
                _ if !wanted => self.rows.iter().map(|_| Slot::Done).collect(),
                Values::Numbers(values) => cut(values, &self.rows).map(Slot::Numbers).collect(),
                Values::Text { codes, .. } => {
                    cut(codes, &self.rows).map(|codes| Slot::Text(codes, Box::default())).collect()
                }
            };
            slots.iter_mut().zip(own).for_each(|(part, slot)| part.push(slot));
        }
        let parts = slots.par_iter_mut().zip(&self.texts).zip(&self.rows).with_max_len(1);
        parts.try_for_each(|((slots, text), &rows)| {
            self.cancel.check().ok()?;
            scan_part(text, rows, self.delimiter, slots)
        })?;
        let mut by_column: Vec<Vec<Slot>> = wanted.iter().map(|_| Vec::new()).collect();
        for part in slots {
            by_column.iter_mut().zip(part).for_each(|(column, slot)| column.push(slot));
        }
        let has_failed = |own: &Vec<Slot>| own.iter().any(|slot| matches!(slot, Slot::Failed));
        let failed = by_column.iter().map(has_failed).collect();
        let merged: Vec<Vec<String>> = by_column.into_par_iter().map(merge).collect();
        for (column, merged) in columns.iter_mut().zip(merged) {
            if let Values::Text { levels, .. } = column {
                levels.extend(merged);
            }
        }
        Some(failed)
    }
}

/// The columns of the rows in `body`, and how many rows there are. `None` leaves it to the general
/// reader, which knows what to make of blank lines, line ends within quotes, notes and faults.
pub fn scan(
    body: &str,
    delimiter: u8,
    is_text: &[bool],
    part_bytes: usize,
    cancel: &Cancel,
) -> Result<Option<(Vec<Values>, usize)>> {
    let texts = split(body.trim_end_matches(['\r', '\n']), part_bytes);
    let lines = |text: &&str| memchr::memchr_iter(b'\n', text.as_bytes()).count() + 1;
    let parts = Parts { rows: texts.par_iter().map(lines).collect(), texts, delimiter, cancel };
    let rows: usize = parts.rows.iter().sum();
    // Each cell takes a byte at least, so short lines under a wide header allocate nothing.
    let is_in_numbers = delimiter.is_ascii_digit() || b".-\"".contains(&delimiter);
    if is_text.is_empty() || is_in_numbers || rows.saturating_mul(is_text.len()) > body.len() + 1 {
        return Ok(None);
    }
    let blank = |&is_text: &bool| match is_text {
        true => Values::Text { codes: vec![0; rows], levels: Vec::new() },
        false => Values::Numbers(vec![0.0; rows]),
    };
    let mut columns: Vec<Values> = is_text.iter().map(blank).collect();
    let mut wanted = vec![true; is_text.len()];
    // A column that turns out to be text is read again.
    while wanted.contains(&true) {
        let failed = parts.read(&mut columns, &wanted);
        cancel.check()?;
        let Some(failed) = failed else { return Ok(None) };
        for (column, _) in columns.iter_mut().zip(&failed).filter(|(_, failed)| **failed) {
            *column = blank(&true);
        }
        wanted = failed;
    }
    Ok(Some((columns, rows)))
}
