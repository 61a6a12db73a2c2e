fn push_number(text: &mut String, value: f64) {
    // At these sizes the faster library differs from JavaScript only by a whole number's ".0".
    if (1e-4..1e15).contains(&value.abs()) {
        let mut buffer = zmij::Buffer::new();
        let digits = buffer.format_finite(value);
        text.push_str(digits.strip_suffix(".0").unwrap_or(digits));
    } else if !value.is_nan() {
        text.push_str(ryu_js::Buffer::new().format(value));
    }
}

/// Equally long columns as lines of CSV, each number as JavaScript writes it. NaN is left empty.
pub fn format_rows(columns: &[&[f64]]) -> String {
    let rows = columns.first().map_or(0, |column| column.len());
    let mut text = String::with_capacity(8 * rows * columns.len());
    for row in 0..rows {
        for (at, column) in columns.iter().enumerate() {
            push_number(&mut text, column[row]);
            text.push(if at + 1 < columns.len() { ',' } else { '\n' });
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #[test]
        fn numbers_are_spelled_as_in_javascript(digits: i64, shift in 0..63, power in -30..24) {
            let whole = (digits >> shift) as f64;
            for value in [whole, whole * 10f64.powi(power), whole * 2f64.powi(power)] {
                let expected = format!("{}\n", ryu_js::Buffer::new().format(value));
                prop_assert_eq!(format_rows(&[&[value]]), expected);
            }
        }
    }
}
