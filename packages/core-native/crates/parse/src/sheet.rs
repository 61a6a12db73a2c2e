//! The filled cells of a worksheet, as text.

use crate::{Decimal, ReadOptions};
use calamine::{Data, Dimensions, ExcelDateTime};
use foretide_base::Result;
use jiff::{SignedDuration, civil::Date};
use std::collections::{BTreeMap, BTreeSet};

pub struct Sheet<'a> {
    options: &'a ReadOptions,
    /// Each row's cells, with their columns. A later cell replaces an earlier one.
    rows: BTreeMap<u32, Vec<(u32, Box<str>)>>,
    columns: BTreeSet<u32>,
    /// Counted, since a file holds a repeated text only once.
    bytes: u64,
}

/// Adding an hour to the cell above, thousands of times, drifts by some milliseconds.
fn without_drift(millis: i64) -> i64 {
    let minute = (millis + 30_000).div_euclid(60_000) * 60_000;
    if (millis - minute).abs() <= 20 { minute } else { millis }
}

fn write_time(time: &ExcelDateTime) -> Option<String> {
    let days = Some(time.as_f64()).filter(|days| (0.0..3e6).contains(days))?;
    if time.is_duration() || days < 1.0 {
        let millis = without_drift((days * 86_400_000.0).round() as i64);
        let (seconds, rest) = (millis / 1000, millis % 1000);
        let fraction = if rest > 0 { format!(".{rest:03}") } else { String::new() };
        let (hour, minute, second) = (seconds / 3600, seconds / 60 % 60, seconds % 60);
        return Some(format!("{hour:02}:{minute:02}:{second:02}{fraction}"));
    }
    let (year, month, day, hour, minute, second, milli) = time.to_ymd_hms_milli();
    let seconds = (i64::from(hour) * 60 + i64::from(minute)) * 60 + i64::from(second);
    let clock = SignedDuration::from_millis(without_drift(seconds * 1000 + i64::from(milli)));
    let midnight = Date::new(year as i16, month as i8, day as i8).ok()?.at(0, 0, 0, 0);
    Some(midnight.checked_add(clock).ok()?.to_string().trim_end_matches("T00:00:00").to_owned())
}

impl<'a> Sheet<'a> {
    pub fn new(options: &'a ReadOptions) -> Self {
        Self { options, rows: BTreeMap::new(), columns: BTreeSet::new(), bytes: 0 }
    }

    fn write_number(&self, value: f64, digits: usize) -> String {
        let mut buffer = ryu_js::Buffer::new();
        let text = buffer.format(value);
        match self.options.decimal {
            _ if value >= 0.0 && value.fract() == 0.0 => format!("{text:0>digits$}"),
            Some(Decimal::Comma) => text.replace('.', ","),
            _ => text.to_owned(),
        }
    }

    fn insert(&mut self, (row, column): (u32, u32), text: Box<str>) -> Result<()> {
        self.bytes += text.len() as u64;
        self.options.check_bytes("it unpacks to", self.bytes)?;
        self.columns.insert(column);
        self.rows.entry(row).or_default().push((column, text));
        Ok(())
    }

    /// A whole number is padded with zeros to `digits`.
    pub fn put(&mut self, place: (u32, u32), value: &Data, digits: usize) -> Result<()> {
        let text = match value {
            Data::Float(number) => self.write_number(*number, digits),
            Data::Bool(yes) => u8::from(*yes).to_string(),
            Data::DateTime(time) => write_time(time).unwrap_or_else(|| time.to_string()),
            // One line per row, so that messages count as the sheet does.
            other => other.to_string().trim().replace("\r\n", " ").replace(['\r', '\n'], " "),
        };
        if text.is_empty() { Ok(()) } else { self.insert(place, text.into()) }
    }

    /// A label merged over several rows belongs to each of them.
    pub fn fill_down(&mut self, &Dimensions { start, end }: &Dimensions) -> Result<()> {
        if start.1 != end.1 || start.0 >= end.0 {
            return Ok(());
        }
        let first = self.rows.get(&start.0).and_then(|row| row.iter().find(|c| c.0 == start.1));
        let Some((_, text)) = first.cloned() else { return Ok(()) };
        let below: Vec<u32> = self.rows.range(start.0 + 1..=end.0).map(|(&row, _)| row).collect();
        below.into_iter().try_for_each(|row| self.insert((row, start.1), text.clone()))
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// As opposed to nothing, or a column of notes.
    pub fn holds_table(&self) -> bool {
        self.rows.values().filter(|row| row.len() > 1).nth(1).is_some()
    }

    /// Line `n` is row `n`. Empty columns are left out.
    pub fn to_csv(&self) -> Result<String> {
        self.options.check_cells(self.rows.len(), self.columns.len())?;
        let last = self.rows.last_key_value().map_or(0, |(&row, _)| row);
        self.options.check_cells(last as usize, 1)?;
        let columns: Vec<u32> = self.columns.iter().copied().collect();
        let (mut text, mut line) = (String::new(), 0);
        let mut fields = vec![""; columns.len()];
        for (&row, cells) in &self.rows {
            text.extend((line..row).map(|_| '\n'));
            line = row;
            fields.fill("");
            for (column, cell) in cells {
                fields[columns.partition_point(|other| other < column)] = cell;
            }
            for field in &fields {
                if field.contains([',', '"']) {
                    text.extend(["\"", &field.replace('"', "\"\""), "\","]);
                } else {
                    text.extend([field, ","]);
                }
            }
            text.pop();
        }
        Ok(text)
    }
}
