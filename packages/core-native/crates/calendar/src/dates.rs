//! One date as text to a [`Moment`].

use crate::calendar::{Moment, midnight};
use crate::frequency::HOUR;
use jiff::civil::{Date, ISOWeekDate, Weekday};

/// How to read a date that does not start with a four-digit year, such as 01/02/2024.
#[derive(Debug, Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
    /// 24-01-02. Dates that end in a four-digit year do not fit it.
    YearFirst,
}

pub const ORDERS: [DateOrder; 3] =
    [DateOrder::DayFirst, DateOrder::MonthFirst, DateOrder::YearFirst];

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

#[derive(Debug, Clone, Copy)]
enum Token {
    /// A value and its number of digits.
    Number(i32, usize),
    Month(i32),
    Quarter,
    Week,
}

fn position_in(names: &[&str], word: &str) -> Option<usize> {
    names.iter().position(|name| word.len() >= 3 && name.starts_with(word))
}

fn tokens(mut text: &str) -> Option<Vec<Token>> {
    let mut tokens = Vec::new();
    loop {
        text = text.trim_start_matches([' ', '-', '/', '.', ',', '年', '月', '日']);
        let Some(first) = text.chars().next() else { return Some(tokens) };
        let same_kind = |c: char| {
            if first.is_ascii_digit() { c.is_ascii_digit() } else { c.is_ascii_alphabetic() }
        };
        let (word, rest) = text.split_at(text.find(|c| !same_kind(c)).unwrap_or(text.len()));
        text = rest;
        match word {
            _ if first.is_ascii_digit() => {
                tokens.push(Token::Number(word.parse().ok()?, word.len()))
            }
            "q" => tokens.push(Token::Quarter),
            "w" => tokens.push(Token::Week),
            "m" if matches!(tokens[..], [Token::Number(_, 4)]) => {}
            "st" | "nd" | "rd" | "th" if !tokens.is_empty() => {}
            _ if position_in(&WEEKDAYS, word).is_some() => {}
            _ => tokens.push(Token::Month(position_in(&MONTHS, word)? as i32 + 1)),
        }
    }
}

/// Two-digit years run from 1969 to 2068, as in POSIX.
fn full_year(year: i32, digits: usize) -> Option<i32> {
    match digits {
        4 => Some(year),
        2 => Some(if year < 69 { 2000 + year } else { 1900 + year }),
        _ => None,
    }
}

pub fn date(year: i32, month: i32, day: i32) -> Option<Date> {
    Date::new(year.try_into().ok()?, month.try_into().ok()?, day.try_into().ok()?).ok()
}

pub fn week(year: i32, week: i32, day: i32) -> Option<Date> {
    let day = Weekday::from_monday_one_offset(day.try_into().ok()?).ok()?;
    Some(ISOWeekDate::new(year.try_into().ok()?, week.try_into().ok()?, day).ok()?.date())
}

fn parse_date(text: &str, order: DateOrder) -> Option<Date> {
    use Token::{Month, Number, Quarter, Week};
    let decimal = text.bytes().all(|byte| byte.is_ascii_digit() || b".,".contains(&byte));
    match tokens(text)?[..] {
        [Number(y, 4), Number(m, 1..=2) | Month(m), Number(d, 1..=2)] => date(y, m, d),
        [Number(y, 4), Number(m, 1..=2) | Month(m)] | [Number(m, 1..=2), Number(y, 4)]
            if !decimal =>
        {
            date(y, m, 1)
        }
        [Number(y, 4), Quarter, Number(q, 1)] => date(y, q * 3 - 2, 1),
        [Quarter, Number(q, 1), Number(y, n)] | [Number(q, 1), Quarter, Number(y, n)] => {
            date(full_year(y, n)?, q * 3 - 2, 1)
        }
        [Number(y, 4), Week, Number(w, 1..=2)] => week(y, w, 1),
        [Number(y, 4), Week, Number(w, 2), Number(d, 1)] => week(y, w, d),
        [Month(m), Number(y, n)] => date(full_year(y, n)?, m, 1),
        [Number(d, 1..=2), Month(m), Number(y, n)] | [Month(m), Number(d, 1..=2), Number(y, n)] => {
            date(full_year(y, n)?, m, d)
        }
        [Number(a, m @ 1..=2), Number(b, 1..=2), Number(y, n)] => match order {
            DateOrder::YearFirst => date(full_year(a, m)?, b, y).filter(|_| n <= 2),
            DateOrder::DayFirst => date(full_year(y, n)?, b, a),
            DateOrder::MonthFirst => date(full_year(y, n)?, a, b),
        },
        _ => None,
    }
}

fn digits(text: &str, below: i64) -> Option<i64> {
    let plain = matches!(text.len(), 1 | 2) && text.bytes().all(|byte| byte.is_ascii_digit());
    text.parse().ok().filter(|&value| plain && value < below)
}

/// Minutes east of UTC, from `Z`, `UTC`, `+02`, `+0200` or `-03:30`.
fn parse_offset(zone: &str) -> Option<i32> {
    let zone = ["z", "utc", "gmt"].iter().find_map(|name| zone.strip_prefix(name)).unwrap_or(zone);
    if zone.is_empty() {
        return Some(0);
    }
    let size = zone.strip_prefix(['+', '-'])?.replace(':', "");
    let (hours, minutes) = size.split_at_checked(size.len().min(2))?;
    let minutes =
        digits(hours, 24)? * 60 + if minutes.is_empty() { 0 } else { digits(minutes, 60)? };
    Some(if zone.starts_with('-') { -minutes } else { minutes } as i32)
}

/// Milliseconds after midnight, and the offset if one is given.
fn parse_time(text: &str) -> Option<(i64, Option<i32>)> {
    let end =
        text.find(|c: char| !c.is_ascii_digit() && c != ':' && c != '.').unwrap_or(text.len());
    let (clock, fraction) = text[..end].split_once('.').unwrap_or((&text[..end], "0"));
    let mut parts = clock.split(':');
    let mut hours = digits(parts.next()?, 25)?;
    let minutes = digits(parts.next()?, 60)?;
    let seconds = parts.next().map_or(Some(0), |part| digits(part, 60))?;
    let millis: i64 = format!("{fraction:0<3}")[..3].parse().ok()?;
    let mut zone = text[end..].trim();
    for (mark, added) in [("am", 0), ("pm", 12)] {
        if let Some(rest) = zone.strip_prefix(mark) {
            hours = (hours <= 12).then_some(hours % 12 + added)?;
            zone = rest.trim();
        }
    }
    let offset = if zone.is_empty() { None } else { Some(parse_offset(zone)?) };
    let time = hours * HOUR + minutes * 60_000 + seconds * 1000 + millis;
    (parts.next().is_none() && time <= 24 * HOUR).then_some((time, offset))
}

pub fn parse_moment(text: &str, order: DateOrder) -> Option<Moment> {
    let text = text.trim().to_ascii_lowercase().replace(['\u{a0}', '\u{202f}'], " ");
    let Some(colon) = text.find(':') else {
        return Some(Moment { wall: midnight(parse_date(&text, order)?), offset: None });
    };
    let day = text[..colon].trim_end_matches(|c: char| c.is_ascii_digit());
    let (time, offset) = parse_time(&text[day.len()..])?;
    let date = parse_date(day.strip_suffix('t').unwrap_or(day), order)?;
    Some(Moment { wall: midnight(date) + time, offset })
}

pub fn is_date(text: &str) -> bool {
    ORDERS.iter().any(|&order| parse_moment(text, order).is_some())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::calendar::civil;
    use proptest::prelude::*;

    #[test]
    fn reads_the_usual_spellings() {
        for (text, expected) in [
            ("2020-03-04", "2020-03-04T00:00:00"),
            ("2020/3/4 5:06", "2020-03-04T05:06:00"),
            ("04.03.20", "2020-03-04T00:00:00"),
            ("Wed, 4th March 2020", "2020-03-04T00:00:00"),
            ("Mar 4, 2020 12:30 AM", "2020-03-04T00:30:00"),
            ("4-Mar-99 1:00:05 pm", "1999-03-04T13:00:05"),
            ("2020-03", "2020-03-01T00:00:00"),
            ("Mar-20", "2020-03-01T00:00:00"),
            ("2020Q3", "2020-07-01T00:00:00"),
            ("Q3 2020", "2020-07-01T00:00:00"),
            ("2020-W01", "2019-12-30T00:00:00"),
            ("2020-03-04T23:59:59.5Z", "2020-03-04T23:59:59.5"),
        ] {
            let moment = parse_moment(text, DateOrder::DayFirst).expect(text);
            assert_eq!(civil(moment.wall).to_string(), expected, "{text}");
        }
        let zoned = parse_moment("1970-01-01T00:00-03:30", DateOrder::DayFirst).unwrap();
        assert_eq!(zoned.instant(), 12_600_000);
    }

    #[test]
    fn refuses_other_text() {
        for text in
            ["2021-02-29", "2020Q5", "H1", "May", "12:30", "2020.5", "2020-01-01 25:00", "é"]
        {
            assert!(!is_date(text), "{text}");
        }
    }

    proptest! {
        #[test]
        fn reads_what_jiff_writes(seconds in -2_000_000_000i64..4_000_000_000) {
            let time = civil(seconds * 1000);
            for (format, order) in [
                ("%Y-%m-%dT%H:%M:%S", DateOrder::MonthFirst),
                ("%d/%m/%Y %H:%M:%S", DateOrder::DayFirst),
                ("%m/%d/%Y %I:%M:%S %p", DateOrder::MonthFirst),
                ("%y-%m-%d %H:%M:%S", DateOrder::YearFirst),
                ("%A %d %B %Y %H:%M:%S", DateOrder::MonthFirst),
            ] {
                if format.starts_with("%y") && !(1969..=2068).contains(&time.year()) {
                    continue;
                }
                let moment = parse_moment(&time.strftime(format).to_string(), order);
                prop_assert_eq!(moment, Some(Moment { wall: seconds * 1000, offset: None }));
            }
        }

        #[test]
        fn a_date_is_within_four_digit_years(text in "[0-9:./ TZQWé+-]{0,24}") {
            if let Some(moment) = parse_moment(&text, DateOrder::DayFirst) {
                prop_assert!(civil(moment.wall).year() >= -1);
            }
        }
    }
}
