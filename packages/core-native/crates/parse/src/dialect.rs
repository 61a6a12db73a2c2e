//! What the first records of delimited text show: the delimiter, the header and the decimal mark.

use crate::columns::Marks;
use crate::{Decimal, ReadOptions, parse_number};
use csv::StringRecord;
use foretide_base::Result;

/// In order of preference: a comma is the likeliest to occur inside values.
const DELIMITERS: [u8; 4] = *b"\t;|,";
const SAMPLE_RECORDS: usize = 200;

pub fn reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    let mut builder = csv::ReaderBuilder::new();
    builder.has_headers(false).flexible(true).delimiter(delimiter).from_reader(text.as_bytes())
}

pub fn sample(text: &str, delimiter: u8) -> Vec<StringRecord> {
    // Under a wrong delimiter, one quotation mark can make a record of the whole file.
    let mut ends = memchr::memchr2_iter(b'\n', b'\r', text.as_bytes());
    let end = ends.nth(10 * SAMPLE_RECORDS).map_or(text.len(), |end| end.max(1 << 21));
    let end = (end..text.len()).find(|&end| text.is_char_boundary(end)).unwrap_or(text.len());
    reader(&text[..end], delimiter).into_records().take(SAMPLE_RECORDS).flatten().collect()
}

/// Refuses an endless line before it is split. The exact count comes with the header.
pub fn check_width(text: &str, options: &ReadOptions) -> Result<()> {
    let mut start = 0;
    let ends = memchr::memchr2_iter(b'\n', b'\r', text.as_bytes()).chain([text.len()]);
    for end in ends.take(SAMPLE_RECORDS) {
        let line = &text.as_bytes()[std::mem::replace(&mut start, end)..end];
        let marks = DELIMITERS.map(|delimiter| memchr::memchr_iter(delimiter, line).count());
        // Some of them may be inside values.
        options.check_columns(marks.iter().sum::<usize>().saturating_sub(100_000) / 4)?;
    }
    Ok(())
}

pub fn filled(record: &StringRecord) -> usize {
    record.iter().filter(|cell| !cell.trim().is_empty()).count()
}

/// The commonest of some counts above 1, and how often it occurs.
fn usual_width(widths: &[usize]) -> Option<(usize, usize)> {
    let times = |width: usize| widths.iter().filter(|&&other| other == width).count();
    let (times, width) =
        widths.iter().filter(|&&w| w > 1).map(|&width| (times(width), width)).max()?;
    Some((width, times))
}

/// An earlier file's delimiter is tried too, as it may be an unusual one.
pub fn sniff_delimiter(text: &str, earlier: Option<char>) -> u8 {
    let agreement = |delimiter: u8| {
        let widths: Vec<usize> = sample(text, delimiter).iter().map(StringRecord::len).collect();
        (usual_width(&widths).map_or(0, |(_, times)| times), delimiter)
    };
    let earlier = earlier.filter(char::is_ascii).map(|delimiter| delimiter as u8);
    let scores = earlier.into_iter().chain(DELIMITERS).rev().map(agreement);
    scores.max_by_key(|score| score.0).filter(|best| best.0 > 0).map_or(b',', |best| best.1)
}

/// Lines such as `Unit,kg` look like the header of a table of times and values, and like its rows.
/// The true header is the last line before the first that starts with a digit, after an empty one.
fn header_below_details(text: &str, records: &[StringRecord]) -> Option<usize> {
    let has_digit = |cell: &str| cell.trim_start().starts_with(|c: char| c.is_ascii_digit());
    let header = records.iter().position(|record| has_digit(&record[0]))?.checked_sub(1)?;
    let start = records[header].position()?.byte() as usize;
    let follows_gap = filled(&records[header.checked_sub(1)?]) == 0
        || text.get(start..)?.starts_with(['\r', '\n']) && !text.get(..start)?.ends_with('\r')
        || text.get(start..)?.starts_with("\n\r");
    let is_names = filled(&records[header]) == 2 && !records[header].iter().any(has_digit);
    let are_rows = records[header + 1..].iter().filter(|row| has_digit(&row[0])).count() > header;
    (follows_gap && is_names && are_rows).then_some(header)
}

/// The first record that is not a title or a note.
pub fn find_header(text: &str, records: &[StringRecord]) -> usize {
    let Some((width, _)) = usual_width(&records.iter().map(filled).collect::<Vec<_>>()) else {
        return records.iter().position(|record| filled(record) > 0).unwrap_or(0);
    };
    let is_header = |record: &StringRecord| {
        // pandas leaves the name of its index empty.
        let unnamed_index = usize::from(record[0].trim().is_empty() && filled(record) > 0);
        let comment = record[0].starts_with("# ") && record.len() != width;
        let names = filled(record) + unnamed_index;
        names >= 2 && (names >= width || (names > 2 && names * 2 > width)) && !comment
    };
    let below = (width == 2).then(|| header_below_details(text, records)).flatten();
    below.or(records.iter().position(is_header)).unwrap_or(0)
}

pub fn marks(rows: &[StringRecord], delimiter: u8, options: &ReadOptions) -> Marks {
    let needs_comma = |cell: &str| {
        cell.contains(',')
            && parse_number(cell, Decimal::Comma).is_some()
            && parse_number(cell, Decimal::Point).is_none()
    };
    let like = &options.like;
    let earlier = like.decimal.filter(|_| like.delimiter == Some(delimiter.into()));
    // A semicolon hints at decimal commas, but is too weak to turn 1.234 into 1234.
    let cautious = delimiter == b';'
        || earlier == Some(Decimal::Comma)
        || (delimiter != b',' && rows.iter().flatten().any(needs_comma));
    Marks { cautious, fallback: earlier.or((delimiter == b',').then_some(Decimal::Point)) }
}
