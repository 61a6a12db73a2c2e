/// The mark between whole part and fraction. The other one may group thousands.
#[derive(Debug, Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Decimal {
    #[serde(rename = ".")]
    Point,
    #[serde(rename = ",")]
    Comma,
}

const MISSING: [&str; 15] = [
    "", "na", "n/a", "n.a.", "nan", "null", "none", "-", "–", "—", ".", "?", "#n/a", "#div/0!",
    "\\n",
];
const CURRENCIES: [char; 7] = ['$', '€', '£', '¥', '₹', '₩', '₽'];
const SPACERS: [char; 5] = [' ', '\u{a0}', '\u{202f}', '\'', '’'];
/// East Asian keyboards' forms of the ASCII characters.
const FULL_WIDTH: std::ops::RangeInclusive<char> = '！'..='～';
/// Whole numbers up to 2^53 survive a float.
const EXACT: f64 = 9_007_199_254_740_992.0;

fn is_missing(cell: &str) -> bool {
    MISSING.iter().any(|marker| cell.eq_ignore_ascii_case(marker))
}

/// Digits that a float would change, such as `007`, `12E3` or a 19-digit key.
pub fn is_code(cell: &str) -> bool {
    let padded = cell.len() > 1 && cell.starts_with('0');
    // Programs write an exponent with its sign, so `12E3` is a part number.
    let digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    if let Some(at) = cell.bytes().position(|byte| byte | 0x20 == b'e') {
        return digits(&cell[..at]) && digits(&cell[at + 1..]);
    }
    (padded || cell.len() > 15)
        && digits(cell)
        && (padded || cell.parse::<f64>().is_ok_and(|value| value >= EXACT))
}

/// A number as programs write it, or NaN for a missing-value marker.
#[inline]
pub fn parse_plain(cell: &str) -> Option<f64> {
    fast_float2::parse(cell).ok().or_else(|| is_missing(cell).then_some(f64::NAN))
}

/// A cell that needs no second look: a plain number or a missing value, and no code.
#[inline]
pub fn parse_quantity(cell: &str) -> Option<f64> {
    parse_plain(cell).filter(|_| !is_code(cell))
}

/// A number such as `-12.5` at the start of `bytes`, and its length. With 15 digits at most, the
/// whole number and the power of ten are exact, so that their quotient is rounded correctly.
#[inline(always)]
pub fn leading_number(bytes: &[u8]) -> Option<(f64, usize)> {
    const TENS: [f64; 16] =
        [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
    let sign = usize::from(*bytes.first()? == b'-');
    let mut value = 0i64;
    let mut read_digits = |mut at: usize| {
        while let Some(&digit @ b'0'..=b'9') = bytes.get(at) {
            value = value.wrapping_mul(10).wrapping_add(i64::from(digit & 15));
            at += 1;
        }
        at
    };
    let point = read_digits(sign);
    let (end, decimals) = if bytes.get(point) == Some(&b'.') {
        let end = read_digits(point + 1);
        (end, end - point - 1)
    } else {
        (point, 0)
    };
    let whole = point - sign;
    if whole == 0 || whole + decimals > 15 || (whole > 1 && bytes[sign] == b'0') {
        return None;
    }
    let size = value as f64 / TENS[decimals];
    Some((if sign == 1 { -size } else { size }, end))
}

/// `12,345` or the Indian `1,23,456`, without the separators.
fn ungroup(whole: &str, separator: char) -> Option<String> {
    let groups: Vec<&str> = whole.split(|c| c == separator || SPACERS.contains(&c)).collect();
    let regular = match groups.as_slice() {
        [first, middle @ .., last] => {
            (1..=3).contains(&first.len())
                && !first.starts_with('0')
                && middle.iter().all(|group| matches!(group.len(), 2 | 3))
                && (middle.iter().all(|group| group.len() == 3) || separator == ',')
                && last.len() == 3
        }
        _ => true,
    };
    regular.then(|| groups.concat())
}

/// A number as people write it: `1.234,5`, `$1,200`, `(12)`, `5%`. The percent sign is dropped.
pub fn parse_number(cell: &str, decimal: Decimal) -> Option<f64> {
    if cell.contains(|c| FULL_WIDTH.contains(&c)) {
        let narrow =
            |c: char| if FULL_WIDTH.contains(&c) { (c as u32 - 0xfee0) as u8 as char } else { c };
        return parse_number(&cell.chars().map(narrow).collect::<String>(), decimal);
    }
    let bare =
        |text| str::trim_matches(text, |c: char| c.is_whitespace() || CURRENCIES.contains(&c));
    let mut text = bare(cell);
    if is_missing(text) {
        return (text == cell.trim() || !text.is_empty()).then_some(f64::NAN);
    }
    let bracketed = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let negative = bracketed.or(text.strip_prefix(['-', '−'])).or(text.strip_suffix('-'));
    text = bare(negative.or(text.strip_prefix('+')).unwrap_or(text));
    text = text.strip_suffix('%').unwrap_or(text).trim_end();
    let (mark, separator) = if decimal == Decimal::Point { ('.', ',') } else { (',', '.') };
    if !text.starts_with(|c: char| c.is_ascii_digit() || c == mark) {
        return None;
    }
    let digits = match text.split_once(mark) {
        Some((whole, fraction)) => format!("{}.{fraction}", ungroup(whole, separator)?),
        None => ungroup(text, separator)?,
    };
    let value: f64 = fast_float2::parse(digits).ok()?;
    Some(if negative.is_some() { -value } else { value })
}

#[cfg(test)]
mod tests {
    use super::{Decimal::*, *};
    use proptest::prelude::*;

    #[test]
    fn reads_numbers_as_people_write_them() {
        for (cell, decimal, expected) in [
            ("1,234.5", Point, 1234.5),
            ("1.234,5", Comma, 1234.5),
            ("1 234,5 €", Comma, 1234.5),
            ("1'234.5", Point, 1234.5),
            ("1,23,456", Point, 123_456.0),
            ("($1,200)", Point, -1200.0),
            ("-$3", Point, -3.0),
            ("−3", Point, -3.0),
            ("－１２．５", Point, -12.5),
            ("12.5%", Point, 12.5),
            ("1,5E+03", Comma, 1500.0),
        ] {
            assert_eq!(parse_number(cell, decimal), Some(expected), "{cell}");
        }
    }

    #[test]
    fn refuses_what_is_not_a_number() {
        for cell in ["1,5", "0,123", "12 kg", "2020-01-02", "1.2.3", "--1", "$"] {
            assert_eq!(parse_number(cell, Point), None, "{cell}");
        }
        assert_eq!(parse_number("01.02.2020", Comma), None);
        assert_eq!(parse_number("1.02.200", Comma), None);
    }

    proptest! {
        #[test]
        fn the_short_cut_gives_what_rust_does(text in "-?(0|[1-9][0-9]{0,6})(\\.[0-9]{0,8})?") {
            let found = leading_number(format!("{text},1").as_bytes());
            prop_assert_eq!(found, Some((text.parse().unwrap(), text.len())));
        }

        #[test]
        fn reads_any_grouping_sign_and_currency(
            cents in 0u64..100_000_000_000,
            style in prop::sample::select(vec![(",", Point), ("'", Point), (".", Comma), ("\u{a0}", Comma)]),
            form in prop::sample::select(vec!["#", "$#", "# €", "#%", "-#", "(#)", "($#)", "#-", "−#"]),
        ) {
            let mut whole = (cents / 100).to_string();
            for at in (1..whole.len().saturating_sub(2)).rev().step_by(3) {
                whole.insert_str(at, style.0);
            }
            let mark = if style.1 == Point { '.' } else { ',' };
            let cell = form.replace('#', &format!("{whole}{mark}{:02}", cents % 100));
            let sign = if form.contains(['-', '(', '−']) { -1.0 } else { 1.0 };
            prop_assert_eq!(parse_number(&cell, style.1), Some(sign * cents as f64 / 100.0));
        }

        #[test]
        fn round_trips_either_decimal_mark(value in -1e12..1e12f64) {
            prop_assert_eq!(parse_number(&value.to_string(), Point), Some(value));
            prop_assert_eq!(parse_number(&value.to_string().replace('.', ","), Comma), Some(value));
        }
    }
}
