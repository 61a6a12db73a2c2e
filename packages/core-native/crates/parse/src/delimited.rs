//! CSV and its relatives: walks the records below the header, and feeds their cells on.

use crate::columns::{Sink, Values, finish_columns, gather, starts_as_text};
use crate::dialect::{self, filled, reader};
use crate::number::parse_quantity;
use crate::{Layout, ParsedTable, ReadOptions, plain};
use csv::StringRecord;
use foretide_base::{Cancel, Error, Result};

/// Shorter text is not worth sharing among threads.
const LARGE_BYTES: usize = 1 << 19;

struct Scanner<'a> {
    text: &'a str,
    /// The file's line on which `text` starts.
    first_line: u32,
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
            "Put quotation marks around values that contain the delimiter, or set --delimiter or --header-row."
        } else {
            "Complete or remove that line. If the header was mistaken, set --header-row."
        };
        let (found, width) = (record.len(), self.width);
        Error::new(
            "BAD_FILE",
            format!("line {line} has {found} fields, but the header has {width}. {remedy}"),
        )
    }

    fn counter(&self) -> LineCounter<'_> {
        LineCounter { bytes: self.text.as_bytes(), position: 0, line: self.first_line }
    }

    /// The text from a record on, and that record's line.
    fn from(&self, index: usize) -> Option<(&str, u32)> {
        let (mut counter, mut records) = (self.counter(), reader(self.text, self.delimiter));
        for _ in 0..=index {
            counter.line_of(&records.records().next()?.ok()?);
        }
        Some((self.text.get(counter.position..)?, counter.line))
    }

    /// Gives the line of each row, and the first line of any notes below the table.
    fn scan(&self, sink: &mut Sink) -> Result<(Vec<u32>, Option<u32>)> {
        let mut reader = reader(self.text, self.delimiter);
        let mut counter = self.counter();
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
                let is_prose = record.len() == 1
                    && (record[0].contains(' ') || &record[0] == "```")
                    && !record[0].contains('\n');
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

/// The text from line `line` on.
fn from_line(text: &str, line: u32) -> Result<&str> {
    let end = if text.contains('\n') { '\n' } else { '\r' };
    let skipped = text.split_inclusive(end).take(line.saturating_sub(1) as usize);
    let rest = &text[skipped.map(str::len).sum()..];
    if rest.split(end).next().is_none_or(|header| header.trim().is_empty()) {
        let message = format!("line {line} is empty, so it is no header. Correct --header-row.");
        return Err(Error::new("BAD_OPTION", message));
    }
    Ok(rest)
}

/// The header's names, less the empty ones at its end that the rows have no field for.
fn column_names(header: &StringRecord, rows: &[StringRecord]) -> Vec<String> {
    let mut names: Vec<String> = header.iter().map(|name| name.trim().to_owned()).collect();
    let in_use = |row: &StringRecord| {
        let used = row.iter().enumerate().filter(|(_, cell)| !cell.trim().is_empty());
        used.last().map_or(0, |(column, _)| column + 1)
    };
    let shortest = rows.iter().filter(|row| filled(row) > 1).map(StringRecord::len).min();
    let used = rows.iter().chain([header]).map(in_use).max().unwrap_or(0);
    names.truncate(used.max(shortest.unwrap_or(0)).max(1));
    names
}

/// `part_bytes`, if set, sends text of any size to the threads, in parts of that size.
fn parse_in_parts(
    whole: &str,
    options: &ReadOptions,
    part_bytes: Option<usize>,
    cancel: &Cancel,
) -> Result<ParsedTable> {
    let text = options.header_row.map_or(Ok(whole), |line| from_line(whole, line))?;
    dialect::check_width(text, options)?;
    // Excel names the delimiter in a first line such as `sep=;`.
    let declared = whole.strip_prefix("sep=").and_then(|rest| rest.bytes().next());
    let declared = declared.filter(|&byte| byte == b'\t' || matches!(byte, b' '..=b'~'));
    let delimiter = (options.delimiter.map(|delimiter| delimiter as u8).or(declared))
        .unwrap_or_else(|| dialect::sniff_delimiter(text, options.like.delimiter));
    let records = dialect::sample(text, delimiter);
    let header = options.header_row.map_or_else(|| dialect::find_header(text, &records), |_| 0);
    let (above, [names, rows @ ..]) = records.split_at(header) else {
        return Err(Error::new("EMPTY_INPUT", "it has no header. Give one, and rows of data."));
    };
    let names = column_names(names, rows);
    options.check_columns(names.len())?;
    let first_line = options.header_row.unwrap_or(1);
    let scanner = Scanner { text, first_line, delimiter, header, width: names.len(), cancel };
    let marks = dialect::marks(rows, delimiter, options);
    let mut is_text = starts_as_text(&names, options, marks);
    for row in rows.iter().filter(|row| row.len() >= names.len()) {
        for (is_text, cell) in is_text.iter_mut().zip(row) {
            *is_text = *is_text || parse_quantity(cell.trim()).is_none();
        }
    }
    let part_bytes = part_bytes.or((text.len() > LARGE_BYTES).then_some(plain::PART_BYTES));
    let plain = match part_bytes.and_then(|size| Some((size, scanner.from(header + 1)?))) {
        Some((size, (body, line))) => plain::scan(body, delimiter, &is_text, size, cancel)?
            .map(|(gathered, rows)| (gathered, ((line..line + rows as u32).collect(), None))),
        None => None,
    };
    let (gathered, (lines, footer)) = if let Some(plain) = plain {
        plain
    } else {
        let mut first_scan = None;
        let gathered = gather(&is_text, |sink| {
            let scanned = scanner.scan(sink)?;
            Ok(first_scan.get_or_insert(scanned).0.len())
        })?;
        (gathered, first_scan.unwrap_or_default())
    };
    let (mut columns, decimal) = finish_columns(names, gathered, options, marks);
    columns.retain(|column| {
        !(column.name.is_empty()
            && matches!(&column.values, Values::Numbers(values) if values.iter().all(|v| v.is_nan())))
    });
    let header_row = scanner.from(header).map(|(_, line)| line);
    let mut notes = Vec::new();
    if above.iter().skip(usize::from(declared.is_some())).any(|record| filled(record) > 0) {
        let line = header_row.unwrap_or(1);
        notes.push(format!(
            "The text above the header, on line {line}, was skipped. If the header is elsewhere, set --header-row."
        ));
    }
    notes.extend(footer.map(|line| format!("The notes from line {line} on were skipped.")));
    Ok(ParsedTable {
        columns,
        lines,
        notes: notes.into_iter().map(|note| ("SKIPPED_LINES", note)).collect(),
        layout: Layout {
            delimiter: Some(delimiter.into()),
            decimal,
            header_row,
            ..Layout::of("csv")
        },
        columnar: None,
    })
}

pub fn parse(text: &str, options: &ReadOptions, cancel: &Cancel) -> Result<ParsedTable> {
    parse_in_parts(text, options, None, cancel)
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    /// The order of a column's levels means nothing.
    fn cells(gathered: &Values) -> String {
        match gathered {
            Values::Numbers(numbers) => format!("{numbers:?}"),
            Values::Text { codes, levels } => {
                let cells: Vec<_> = codes.iter().map(|&code| levels.get(code as usize)).collect();
                format!("{cells:?}")
            }
        }
    }

    fn outcome(text: &str, part_bytes: Option<usize>) -> Result<(Vec<String>, Vec<u32>)> {
        let table = parse_in_parts(text, &ReadOptions::default(), part_bytes, &Cancel::default())?;
        Ok((table.columns.iter().map(|column| cells(&column.values)).collect(), table.lines))
    }

    #[test]
    fn the_threads_take_only_lines_that_are_full_rows() {
        let scan = |body| plain::scan(body, b',', &[false; 2], 2, &Cancel::default()).unwrap();
        for body in ["1,\"2\n\"", "1,2\n\n3,4", "1,2\n, \n3,4", "1,2\r3,4", "1\n2,3", "1,2,3"] {
            assert!(scan(body).is_none(), "{body}");
        }
        let (columns, _) = scan("1.50,\"2\"\r\n\"a,\"\"b\",-0.5").unwrap();
        assert_eq!(cells(&columns[0]), r#"[Some("1.50"), Some("a,\"b")]"#);
        assert_eq!(cells(&columns[1]), "[2.0, -0.5]");
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(1000))]
        #[test]
        fn the_threads_agree_with_the_general_reader(
            rows in prop::collection::vec((
                "[1-9]|1\\.50|x|007|\"[a,]{0,2}(\"\")?\"|[ab]{15,18}",
                "-?[0-9]{0,3}(\\.[0-9]{0,2})?| 4 |NA|é|5%|'=a|[\"a1\n\r,]{3}",
            ), 1..8),
            end in "\n|\r\n",
            part_bytes in 0usize..30,
        ) {
            let body: String = rows.iter().map(|(a, b)| format!("{a},{b}{end}")).collect();
            let text = format!("a,b{end}{body}");
            prop_assert_eq!(outcome(&text, Some(part_bytes)), outcome(&text, None));
        }
    }
}
