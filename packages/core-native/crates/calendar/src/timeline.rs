//! A table's time column to a calendar and a tick per row.

use crate::calendar::{Calendar, Moment, midnight};
use crate::dates::{self, DateOrder, parse_moment};
use crate::frequency::{Clock, Frequency};
use crate::infer::{Pair, Spacing};
use foretide_base::{Error, Result};
use rayon::prelude::*;

/// The distinct values of a time column.
pub enum TimeValues<'a> {
    Text(&'a [String]),
    Numbers(&'a [f64]),
    /// Milliseconds since 1970, in UTC or, if not `zoned`, on a local clock.
    Millis {
        values: &'a [f64],
        zoned: bool,
    },
}

#[derive(Debug, Default, serde::Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct TimelineOptions {
    pub frequency: Option<Frequency>,
    pub date_order: Option<DateOrder>,
    /// Settles the order only where the dates themselves do not.
    pub likely_date_order: Option<DateOrder>,
}

#[derive(Debug)]
pub struct Timeline {
    pub calendar: Calendar,
    /// One per row.
    pub ticks: Vec<f64>,
    /// Set when the dates needed one.
    pub date_order: Option<DateOrder>,
    /// Whether some monthly dates are off the calendar's day of the month.
    pub snapped: bool,
}

/// One way to understand the whole column.
struct Reading {
    moments: Vec<Moment>,
    dated: bool,
    order: Option<DateOrder>,
}

fn first_row(codes: &[i32], code: usize) -> usize {
    codes.iter().position(|&other| other as usize == code).unwrap_or(0)
}

/// Whole numbers that spell dates: 20200131, or 202001 as a month or an ISO week.
fn packed_dates(numbers: &[i64], stated: Option<Clock>) -> Option<Vec<Moment>> {
    let read = |years: i64, to_date: &dyn Fn(i32, i32) -> Option<jiff::civil::Date>| {
        let moment = |&number: &i64| {
            let year = Some(number / years).filter(|year| (1800..2200).contains(year))?;
            Some(Moment {
                wall: midnight(to_date(year as i32, (number % years) as i32)?),
                offset: None,
            })
        };
        numbers.iter().map(moment).collect::<Option<Vec<_>>>()
    };
    read(10_000, &|year, rest| dates::date(year, rest / 100, rest % 100))
        .or_else(|| {
            read(100, &|year, month| dates::date(year, month, 1))
                .filter(|_| stated != Some(Clock::Day))
        })
        .or_else(|| read(100, &|year, week| dates::week(year, week, 1)))
}

/// The first year of a span such as `2005-06` or `2005/2006`.
fn fiscal_year(label: &str) -> Option<i64> {
    let (first, second) = label.split_once(['-', '/', '–']).filter(|parts| parts.0.len() == 4)?;
    let (year, next): (i64, i64) = (first.parse().ok()?, second.parse().ok()?);
    (next == year + 1 || (second.len() == 2 && next == (year + 1) % 100)).then_some(year)
}

fn read_numbers(values: &[f64], codes: &[i32], stated: Option<Clock>) -> Result<Reading> {
    if let Some(code) = values.iter().position(|value| value.fract() != 0.0 || value.abs() > 9e15) {
        let message = "this is neither a date nor a whole number of steps. Correct it, or choose another column with --time.";
        return Err(Error::new("BAD_TIME", message).at_row(first_row(codes, code)));
    }
    let numbers: Vec<i64> = values.iter().map(|&value| value as i64).collect();
    let packed = packed_dates(&numbers, stated).filter(|_| stated != Some(Clock::Integer));
    let dated = packed.is_some();
    let steps = || numbers.iter().map(|&wall| Moment { wall, offset: None }).collect();
    Ok(Reading { moments: packed.unwrap_or_else(steps), dated, order: None })
}

fn read_text(labels: &[String], codes: &[i32], stated: Option<DateOrder>) -> Result<Vec<Reading>> {
    // Most columns start with a four-digit year, and are the same in any order.
    let is_iso = |label: &String| label.bytes().take(4).filter(u8::is_ascii_digit).count() == 4;
    let is_plain = labels.iter().all(is_iso);
    let orders = match stated {
        Some(order) => vec![order],
        None if is_plain => vec![DateOrder::DayFirst],
        None => dates::ORDERS.to_vec(),
    };
    let parsed: Vec<Vec<Option<Moment>>> = orders
        .iter()
        .map(|&order| labels.par_iter().map(|label| parse_moment(label, order)).collect())
        .collect();
    let mut readings: Vec<Reading> = (orders.iter().zip(&parsed))
        .filter_map(|(&order, moments)| {
            Some(Reading {
                moments: moments.iter().copied().collect::<Option<_>>()?,
                dated: true,
                order: Some(order),
            })
        })
        .collect();
    if readings.is_empty() {
        // Blame a value under the order that explains the most.
        let best = parsed
            .iter()
            .take(2)
            .max_by_key(|moments| moments.iter().flatten().count())
            .expect("an order");
        let row = codes.iter().position(|&code| best[code as usize].is_none()).unwrap_or(0);
        let label = &labels[codes[row] as usize];
        let cause = if dates::is_date(label) {
            "has day and month in another order than expected"
        } else {
            "is not a date"
        };
        let message = format!(
            "this {cause}. Write it like 2024-03-31 or 2024-03-31T14:00, or remove the row."
        );
        return Err(Error::new("BAD_TIME", message).at_row(row));
    }
    if readings.len() > 1 && readings[0].moments == readings[1].moments {
        readings.remove(1);
        readings[0].order = None;
        readings.dedup_by(|later, first| later.moments == first.moments);
    } else if is_plain && stated.is_none() {
        readings[0].order = None;
    }
    Ok(readings)
}

fn read(
    values: &TimeValues,
    codes: &[i32],
    order: Option<DateOrder>,
    clock: Option<Clock>,
) -> Result<Vec<Reading>> {
    if let Some(row) = codes.iter().position(|&code| code < 0) {
        return Err(
            Error::new("BAD_TIME", "the time is empty. Fill it in, or remove the row.").at_row(row)
        );
    }
    let readings = match *values {
        TimeValues::Numbers(values) => vec![read_numbers(values, codes, clock)?],
        TimeValues::Millis { values, zoned } => {
            let moments =
                values.iter().map(|&wall| Moment { wall: wall as i64, offset: zoned.then_some(0) });
            vec![Reading { moments: moments.collect(), dated: true, order: None }]
        }
        TimeValues::Text(labels) => {
            let fiscal =
                labels.len() > 1 && labels.iter().all(|label| fiscal_year(label).is_some());
            let number =
                |label: &String| if fiscal { fiscal_year(label) } else { label.parse().ok() };
            let whole: Vec<Option<f64>> =
                labels.iter().map(|label| Some(number(label)? as f64)).collect();
            match codes.iter().position(|&code| whole[code as usize].is_none()) {
                None => vec![read_numbers(
                    &whole.into_iter().flatten().collect::<Vec<_>>(),
                    codes,
                    clock,
                )?],
                Some(row) if whole.iter().flatten().count() * 2 > labels.len() => {
                    let message = "this is not a whole number like the other times. Correct it, or remove the row.";
                    return Err(Error::new("BAD_TIME", message).at_row(row));
                }
                Some(_) => read_text(labels, codes, order)?,
            }
        }
    };
    if clock.is_some_and(|clock| (clock != Clock::Integer) != readings[0].dated) {
        let (found, wanted) =
            if readings[0].dated { ("dates", "whole numbers") } else { ("whole numbers", "dates") };
        let message = format!(
            "it holds {found}, but the frequency needs {wanted}. Change the column or the frequency."
        );
        return Err(Error::new("FREQUENCY_MISMATCH", message));
    }
    Ok(readings)
}

fn row_ticks(calendar: &Calendar, moments: &[Moment], codes: &[i32]) -> Vec<f64> {
    let ticks: Vec<f64> = moments
        .iter()
        .map(|&moment| calendar.tick(moment).map_or(f64::NAN, |tick| tick as f64))
        .collect();
    codes.par_iter().with_min_len(1 << 16).map(|&code| ticks[code as usize]).collect()
}

fn check_grid(spacing: &Spacing, calendar: &Calendar, stated: bool) -> Result<()> {
    let (step, name) = (calendar.frequency.step, calendar.frequency.name());
    let distances = spacing.distances(calendar);
    let (code, remedy) = match stated {
        true => ("FREQUENCY_MISMATCH", "Correct the time, or change the frequency."),
        false => (
            "IRREGULAR_TIME",
            "Correct the time, or round the times to a regular step and set --duplicates.",
        ),
    };
    let is_off = |&(_, &distance): &(_, &i64)| distance <= 0 || distance % step != 0;
    let off: Vec<&Pair> =
        spacing.pairs.iter().zip(&distances).filter(is_off).map(|(pair, _)| pair).collect();
    if let Some(first) = off.first() {
        // A stray time also puts the one after it out of step; it is the one between two bad pairs.
        let stray = off.iter().find(|pair| pair.later == first.earlier).unwrap_or(first);
        let message = format!(
            "the frequency is {name}, but this time is not a whole number of steps after the one before it. {remedy}"
        );
        return Err(Error::new(code, message).at_row(stray.row));
    }
    // Two sparse rows prove little, but a few more that are never one step apart do.
    let coarser = |steps: i64, pairs: usize| {
        distances.len() >= pairs && distances.iter().all(|&distance| distance >= steps * step)
    };
    if stated && (coarser(4, 2) || coarser(2, 4)) {
        let message = format!(
            "the frequency should be {name}, but no two rows are that close. Give data of that frequency, or change it."
        );
        return Err(Error::new(code, message));
    }
    Ok(())
}

/// With day and year exchanged, the days of a year read as months of 31 years, and the reverse.
/// The rare year-first is a candidate only where it is dense, and no dense rival looks as usual.
fn is_doubtful_year_first(own: (f64, Calendar), others: &[(f64, Calendar)]) -> bool {
    let is_usual = |calendar: &Calendar| {
        calendar.frequency.clock != Clock::Month || matches!(calendar.day_of_month, 1 | 31)
    };
    others.iter().any(|(density, other)| {
        own.0 < 0.5 || (*density > 0.5 * own.0 && (is_usual(other) || !is_usual(&own.1)))
    })
}

/// Reads the times and finds their calendar. `codes` index `values`, all of which must occur.
pub fn build_timeline(
    values: &TimeValues,
    codes: &[i32],
    series: &[i32],
    options: &TimelineOptions,
) -> Result<Timeline> {
    let clock = options.frequency.map(|frequency| frequency.clock);
    let mut fits = Vec::new();
    for reading in read(values, codes, options.date_order, clock)? {
        let spacing = Spacing::new(reading.moments, codes, series);
        let calendar = match options.frequency {
            Some(frequency) => spacing.anchor(frequency),
            None if !reading.dated => spacing.infer_integer(),
            None if !spacing.pairs.is_empty() => spacing.infer_dated(),
            None => {
                let message = "no series has two different times, so the frequency is unknown. Check --id, or set --frequency.";
                return Err(Error::new("UNKNOWN_FREQUENCY", message));
            }
        };
        fits.push((spacing.density(&calendar), spacing, calendar, reading.order));
    }
    fits.sort_by(|a, b| b.0.total_cmp(&a.0));
    let year_first = Some(DateOrder::YearFirst);
    if let Some(at) = fits.iter().position(|fit| fit.3 == year_first) {
        let others = fits.iter().filter(|fit| fit.3 != year_first);
        let others: Vec<_> = others.map(|fit| (fit.0, fit.2)).collect();
        if options.likely_date_order != year_first
            && is_doubtful_year_first((fits[at].0, fits[at].2), &others)
        {
            fits.remove(at);
        }
    }
    let best = fits[0].0;
    let rivals = 1 + fits[1..].iter().filter(|fit| fit.0 > 0.8 * best).count();
    fits.truncate(rivals);
    let may_be_year_first = fits.iter().any(|fit| fit.3 == year_first);
    if rivals > 1 {
        fits.retain(|fit| fit.3 == options.likely_date_order);
    }
    let Some((_, spacing, calendar, date_order)) = fits.into_iter().next() else {
        let message = match may_be_year_first {
            true => {
                "the dates can be read with the year first or last. Set --date-order year-first, day-first or month-first."
            }
            false => {
                "the dates can be read with the day first or the month first. Set --date-order day-first or month-first."
            }
        };
        return Err(Error::new("AMBIGUOUS_DATES", message));
    };
    check_grid(&spacing, &calendar, options.frequency.is_some())?;
    let ticks = row_ticks(&calendar, &spacing.moments, codes);
    if let Some(row) = ticks.iter().position(|tick| tick.is_nan()) {
        let message =
            "this weekday is not part of the frequency. Remove the row, or set --frequency daily.";
        return Err(Error::new("FREQUENCY_MISMATCH", message).at_row(row));
    }
    let snapped = calendar.frequency.clock == Clock::Month && !spacing.is_anchored(&calendar);
    Ok(Timeline { calendar, ticks, date_order, snapped })
}

/// The tick of each row on a known calendar; NaN on a weekday that it leaves out.
pub fn place_times(
    values: &TimeValues,
    codes: &[i32],
    calendar: &Calendar,
    likely: Option<DateOrder>,
) -> Result<Vec<f64>> {
    let mut readings = read(values, codes, None, Some(calendar.frequency.clock))?;
    // With no spacing to judge by, the rare year-first must be asked for, or be the only reading.
    if readings.len() > 1 && likely != Some(DateOrder::YearFirst) {
        readings.retain(|reading| reading.order != Some(DateOrder::YearFirst));
    }
    match readings.iter().find(|reading| readings.len() == 1 || reading.order == likely) {
        Some(reading) => Ok(row_ticks(calendar, &reading.moments, codes)),
        None => {
            let message = "the dates can be read with the day first or the month first. Write them like 2024-03-31, or set --date-order.";
            Err(Error::new("AMBIGUOUS_DATES", message))
        }
    }
}
