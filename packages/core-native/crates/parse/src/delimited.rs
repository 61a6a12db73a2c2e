//! CSV and its relatives: finds the delimiter and the header, then feeds the cells on.

use crate::columns::{Sink, Values, build_columns, finish_columns, starts_as_text};
use crate::{Decimal, ParsedTable, ReadOptions, plain};
use csv::StringRecord;
use foretide_base::{Cancel, Error, Result};

/// In order of preference: a comma is the likeliest to occur inside values.
const DELIMITERS: [u8; 4] = *b"\t;|,";
const SAMPLE_RECORDS: usize = 200;

fn reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    let mut builder = csv::ReaderBuilder::new();
    builder.has_headers(false).flexible(true).delimiter(delimiter).from_reader(text.as_bytes())
}

fn sample(text: &str, delimiter: u8) -> Vec<StringRecord> {
    reader(text, delimiter).into_records().take(SAMPLE_RECORDS).flatten().collect()
}

fn filled(record: &StringRecord) -> usize {
    record.iter().filter(|cell| !cell.trim().is_empty()).count()
}

/// The commonest of some counts above 1, and how often it occurs.
fn usual_width(widths: &[usize]) -> Option<(usize, usize)> {
    let times = |width: usize| widths.iter().filter(|&&other| other == width).count();
    let (times, width) =
        widths.iter().filter(|&&w| w > 1).map(|&width| (times(width), width)).max()?;
    Some((width, times))
}

fn sniff_delimiter(text: &str) -> u8 {
    let agreement = |&delimiter: &u8| {
        let widths: Vec<usize> = sample(text, delimiter).iter().map(StringRecord::len).collect();
        usual_width(&widths).map_or(0, |(_, times)| times)
    };
    DELIMITERS
        .into_iter()
        .rev()
        .max_by_key(agreement)
        .filter(|best| agreement(best) > 0)
        .unwrap_or(b',')
}

/// The first record that is not a title or a note.
fn find_header(records: &[StringRecord]) -> usize {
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
    records.iter().position(is_header).unwrap_or(0)
}

struct Scanner<'a> {
    text: &'a str,
    delimiter: u8,
    header: usize,
    width: usize,
    cancel: &'a Cancel,
}

/// Counts lines itself, as the CSV reader's count is off after blank lines and bare CRs.
struct LineCounter<'a> {
    bytes: &'a [u8],
    position: usize,
    line: u32,
}

impl LineCounter<'_> {
    fn line_of(&mut self, record: &StringRecord) -> u32 {
        let start = record.position().map_or(0, |position| position.byte() as usize);
        let blank = self.bytes[start..].iter().take_while(|byte| b"\r\n".contains(byte)).count();
        let passed = &self.bytes[self.position..start + blank];
        let count = |end: u8| passed.iter().filter(|&&byte| byte == end).count() as u32;
        self.line += match count(b'\n') {
            0 => count(b'\r'),
            feeds => feeds,
        };
        self.position = start + blank;
        self.line
    }
}

impl Scanner<'_> {
    fn ragged(&self, line: u32, record: &StringRecord) -> Error {
        let open_quote = record.iter().any(|cell| cell.contains('\n'));
        let remedy = if open_quote {
            "Look for a quotation mark that is never closed."
        } else if record.len() > self.width {
            "Put quotation marks around values that contain the delimiter, or set --delimiter."
        } else {
            "Complete or remove that line."
        };
        let (found, width) = (record.len(), self.width);
        Error::new(
            "BAD_FILE",
            format!("line {line} has {found} fields, but the header has {width}. {remedy}"),
        )
    }

    /// The text from the first record after the header, and that record's line.
    fn body(&self) -> Option<(&str, u32)> {
        let mut counter = LineCounter { bytes: self.text.as_bytes(), position: 0, line: 1 };
        let mut records = reader(self.text, self.delimiter).into_records();
        for _ in 0..self.header + 2 {
            counter.line_of(&records.next()?.ok()?);
        }
        Some((self.text.get(counter.position..)?, counter.line))
    }

    /// Gives the line of each row, and the first line of any notes below the table.
    fn scan(&self, sink: &mut Sink) -> Result<(Vec<u32>, Option<u32>)> {
        let mut reader = reader(self.text, self.delimiter);
        let mut counter = LineCounter { bytes: self.text.as_bytes(), position: 0, line: 1 };
        let mut record = StringRecord::new();
        let mut lines = Vec::new();
        let mut note: Option<(u32, Error)> = None;
        for index in 0usize.. {
            let unreadable =
                |cause| Error::new("BAD_FILE", format!("{cause}. Save the file again as CSV."));
            if !reader.read_record(&mut record).map_err(unreadable)? {
                break;
            }
            if index.is_multiple_of(1 << 16) {
                self.cancel.check()?;
            }
            let line = counter.line_of(&record);
            if index <= self.header || record.iter().all(|cell| cell.trim().is_empty()) {
                continue;
            }
            if record.len() < self.width {
                let is_prose =
                    record.len() == 1 && record[0].contains(' ') && !record[0].contains('\n');
                if !is_prose {
                    return Err(self.ragged(line, &record));
                }
                note.get_or_insert_with(|| (line, self.ragged(line, &record)));
                continue;
            }
            if let Some((_, error)) = note {
                return Err(error);
            }
            if record.iter().skip(self.width).any(|cell| !cell.trim().is_empty()) {
                return Err(self.ragged(line, &record));
            }
            for (column, cell) in record.iter().take(self.width).enumerate() {
                if !sink(lines.len(), column, cell) {
                    return Ok((lines, None));
                }
            }
            lines.push(line);
        }
        Ok((lines, note.map(|(line, _)| line)))
    }
}

pub fn parse(text: &str, options: &ReadOptions, cancel: &Cancel) -> Result<ParsedTable> {
    // Excel names the delimiter in a first line such as `sep=;`.
    let declared = text.strip_prefix("sep=").and_then(|rest| rest.bytes().next());
    let chosen = options.delimiter.map(|delimiter| delimiter as u8);
    let delimiter = chosen.or(declared).unwrap_or_else(|| sniff_delimiter(text));
    let records = sample(text, delimiter);
    let header = find_header(&records);
    let mut names: Vec<String> =
        records.get(header).into_iter().flatten().map(|name| name.trim().to_owned()).collect();
    let in_use = |column: usize| {
        records.iter().any(|r| r.get(column).is_some_and(|cell| !cell.trim().is_empty()))
    };
    while names.len() > 1 && !in_use(names.len() - 1) {
        names.pop();
    }
    let scanner = Scanner { text, delimiter, header, width: names.len(), cancel };
    let usual = match delimiter {
        b',' => Some(Decimal::Point),
        b';' => Some(Decimal::Comma),
        _ => None,
    };
    let plain = match scanner.body().filter(|(body, _)| body.len() > plain::PART_BYTES / 16) {
        Some((body, line)) => {
            let is_text = starts_as_text(&names, options, usual);
            plain::scan(body, delimiter, &is_text, plain::PART_BYTES, cancel)?.zip(Some(line))
        }
        None => None,
    };
    let (mut columns, (lines, footer)) = if let Some(((builders, rows), line)) = plain {
        let lines = (line..line + rows as u32).collect();
        (finish_columns(names, builders, rows, options, usual), (lines, None))
    } else {
        let mut first_scan = None;
        let columns = build_columns(names, options, usual, |sink| {
            let scanned = scanner.scan(sink)?;
            Ok(first_scan.get_or_insert(scanned).0.len())
        })?;
        (columns, first_scan.unwrap_or_default())
    };
    columns.retain(|column| {
        let empty =
            matches!(&column.values, Values::Numbers(values) if values.iter().all(|v| v.is_nan()));
        !(empty && column.name.is_empty())
    });
    let mut notes = Vec::new();
    if records[..header]
        .iter()
        .skip(usize::from(declared.is_some()))
        .any(|record| filled(record) > 0)
    {
        notes.push(("SKIPPED_LINES", "The text above the header was skipped.".to_owned()));
    }
    notes.extend(
        footer
            .map(|line| ("SKIPPED_LINES", format!("The notes from line {line} on were skipped."))),
    );
    Ok(ParsedTable { columns, lines, notes })
}
