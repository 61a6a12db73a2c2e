//! Transformations along each series that see only the values up to each cell, and shifted reads.

use crate::aggregate::{Rule, Summary, Tally};
use foretide_base::{Cancel, Offsets, Result};
use rayon::prelude::*;

#[derive(Debug, Clone, Copy, serde::Deserialize)]
#[serde(tag = "op", rename_all = "camelCase")]
pub enum Trailing {
    /// A missing value stays missing, and adds nothing.
    RunningSum,
    /// The first value is kept.
    Difference,
    /// The first windows hold what there is.
    Window { size: usize, rule: Rule },
}

/// Each window is the tail of one block plus the head of the next, so nothing is ever subtracted,
/// and a huge value leaves no rounding error behind it.
fn window_sums(values: &[f64], size: usize, out: &mut [f64]) {
    let known = |value: f64| if value.is_nan() { 0.0 } else { value };
    let mut tails = vec![0.0; size.min(values.len()) + 1];
    for (block, out) in values.chunks(size).zip(out.chunks_mut(size)) {
        let mut head = 0.0;
        for (at, (out, &value)) in out.iter_mut().zip(block).enumerate() {
            head += known(value);
            *out = tails[at + 1] + head;
        }
        for (at, &value) in block.iter().enumerate().rev() {
            tails[at] = tails[at + 1] + known(value);
        }
    }
}

fn windows(values: &[f64], size: usize, rule: Rule, out: &mut [f64]) {
    window_sums(values, size, out);
    let (mut tally, mut missing) = (Tally::default(), 0);
    for (at, out) in out.iter_mut().enumerate() {
        let leaving = at.checked_sub(size).map(|old| values[old]);
        missing += usize::from(values[at].is_nan());
        missing -= usize::from(leaving.is_some_and(f64::is_nan));
        let present = size.min(at + 1) - missing;
        match rule.summary {
            Summary::Sum => {}
            Summary::Mean => *out /= present as f64,
            Summary::Commonest => {
                tally.add(values[at], 1);
                tally.add(leaving.unwrap_or(f64::NAN), -1);
                *out = tally.commonest();
            }
        }
        if present == 0 || (rule.strict && missing > 0) {
            *out = f64::NAN;
        }
    }
}

fn transform(values: &[f64], op: Trailing, out: &mut [f64]) {
    match op {
        Trailing::RunningSum => {
            let mut sum = 0.0;
            for out in out.iter_mut().filter(|value| !value.is_nan()) {
                sum += *out;
                *out = sum;
            }
        }
        Trailing::Difference => {
            out.iter_mut().skip(1).zip(values).for_each(|(out, last)| *out -= last)
        }
        Trailing::Window { size, rule } => windows(values, size, rule, out),
    }
}

pub fn trailing(
    values: &[f64],
    offsets: Offsets,
    op: Trailing,
    cancel: &Cancel,
) -> Result<Vec<f64>> {
    let mut out = values.to_vec();
    offsets.split(&mut out).into_par_iter().enumerate().try_for_each(|(series, out)| {
        cancel.check().map(|()| transform(&values[offsets.range(series)], op, out))
    })?;
    Ok(out)
}

/// For each row, the value `shift` steps after step `steps[row]` of `series[row]`; NaN outside it.
pub fn look_up(
    values: &[f64],
    offsets: Offsets,
    series: &[i32],
    steps: &[i32],
    shift: i64,
) -> Vec<f64> {
    let read = |(&series, &step): (&i32, &i32)| {
        let step = usize::try_from(i64::from(step) + shift).ok();
        step.and_then(|step| values[offsets.range(series as usize)].get(step).copied())
    };
    series.par_iter().zip(steps).map(|row| read(row).unwrap_or(f64::NAN)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::aggregate;
    use proptest::prelude::*;

    proptest! {
        #[test]
        fn a_window_equals_the_aggregate_of_its_values(
            values in prop::collection::vec(prop::option::weighted(0.8, 0u8..4), 0..30),
            size in 1usize..9,
            summary in prop::sample::select(vec![Summary::Sum, Summary::Mean, Summary::Commonest]),
            strict: bool,
        ) {
            let values: Vec<f64> = values.iter().map(|value| value.map_or(f64::NAN, f64::from)).collect();
            let (rule, offsets) = (Rule { summary, strict }, [0, values.len() as u32]);
            let op = Trailing::Window { size, rule };
            let found = trailing(&values, Offsets(&offsets), op, &Cancel::default()).unwrap();
            for (at, found) in found.into_iter().enumerate() {
                let window = &values[(at + 1).saturating_sub(size)..=at];
                let expected = aggregate(window, &vec![0; window.len()], 1, rule)[0];
                prop_assert!(found == expected || (found.is_nan() && expected.is_nan()));
            }
        }
    }
}
