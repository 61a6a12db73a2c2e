//! Summaries of a slice. Sums run in a fixed order, so they do not depend on the CPU.

pub const SUM_LANES: usize = 8;

/// The sum of `term` over pairs, in independent lanes so that the compiler can vectorise it.
#[inline(always)]
pub fn sum_pairs(a: &[f64], b: &[f64], term: impl Fn(f64, f64) -> f64) -> f64 {
    let length = a.len().min(b.len());
    let (a_blocks, a_rest) = a[..length].as_chunks::<SUM_LANES>();
    let (b_blocks, b_rest) = b[..length].as_chunks::<SUM_LANES>();
    let mut lanes = [0.0; SUM_LANES];
    for (a, b) in a_blocks.iter().zip(b_blocks) {
        for lane in 0..SUM_LANES {
            lanes[lane] += term(a[lane], b[lane]);
        }
    }
    let rest: f64 = a_rest.iter().zip(b_rest).map(|(&a, &b)| term(a, b)).sum();
    lanes.iter().sum::<f64>() + rest
}

#[inline]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    sum_pairs(a, b, |a, b| a * b)
}

/// NaN when `values` is empty.
#[inline]
pub fn mean(values: &[f64]) -> f64 {
    sum_pairs(values, values, |value, _| value) / values.len() as f64
}

/// The population standard deviation.
pub fn deviation(values: &[f64]) -> f64 {
    let center = mean(values);
    (sum_pairs(values, values, |v, _| (v - center) * (v - center)) / values.len() as f64).sqrt()
}

/// The mean of `|y[t] - y[t - lag]|`; 0 when there is no such pair.
#[inline]
pub fn mean_change(values: &[f64], lag: usize) -> f64 {
    if values.len() <= lag {
        return 0.0;
    }
    sum_pairs(&values[lag..], values, |now, then| (now - then).abs()) / (values.len() - lag) as f64
}

/// The place of the first value whose size is above `limit`.
pub fn first_beyond(values: &[f64], limit: f64) -> Option<usize> {
    const BLOCK: usize = 512;
    let is_beyond = |value: &f64| value.abs() > limit;
    let has_one = |block: &[f64]| block.iter().fold(false, |found, value| found | is_beyond(value));
    let start = BLOCK * crate::vectorized! { values.chunks(BLOCK).position(has_one) }?;
    Some(start + values[start..].iter().position(is_beyond)?)
}

/// Reorders `values`, which must not be empty.
pub fn median(values: &mut [f64]) -> f64 {
    let even = values.len().is_multiple_of(2);
    let (below, &mut middle, _) = values.select_nth_unstable_by(values.len() / 2, f64::total_cmp);
    if even { (below.iter().copied().fold(f64::MIN, f64::max) + middle) / 2.0 } else { middle }
}

/// The least value at which the weights, summed in order, reach half of their total.
/// Takes `(value, weight)` pairs, which it reorders; 0 when there are none.
pub fn weighted_median(mut items: &mut [(f32, f32)]) -> f32 {
    let weight = |items: &[(f32, f32)]| items.iter().map(|item| f64::from(item.1)).sum::<f64>();
    let mut wanted = weight(items) / 2.0;
    let mut answer = 0.0;
    while !items.is_empty() {
        let (below, pivot, above) =
            items.select_nth_unstable_by(items.len() / 2, |a, b| a.0.total_cmp(&b.0));
        let before = weight(below);
        answer = pivot.0;
        if before >= wanted {
            items = below;
        } else if before + f64::from(pivot.1) >= wanted {
            break;
        } else {
            wanted -= before + f64::from(pivot.1);
            items = above;
        }
    }
    answer
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    #[test]
    fn matches_hand_calculations() {
        let values = [2.0, 4.0, 4.0, 4.0, 5.0, 5.0, 7.0, 9.0, 5.0];
        assert_eq!(mean(&values), 5.0);
        assert_eq!(deviation(&values[..8]), 2.0);
        assert_eq!(mean_change(&[1.0, 5.0, 2.0, 9.0], 2), 2.5);
        let late: Vec<f64> = [f64::NAN; 700].into_iter().chain([9.0, -10.0, 11.0]).collect();
        assert_eq!([9.0, 11.0].map(|limit| first_beyond(&late, limit)), [Some(701), None]);
        assert_eq!(median(&mut [9.0, 1.0, 4.0, 2.0]), 3.0);
        assert_eq!(weighted_median(&mut [(1.0, 1.0), (9.0, 5.0), (2.0, 1.0)]), 9.0);
    }

    proptest! {
        #[test]
        fn weighted_median_minimises_absolute_error(
            items in prop::collection::vec((-50i16..50, 1u8..9), 1..40),
        ) {
            let mut items: Vec<_> = items.iter().map(|&(v, w)| (v.into(), w.into())).collect();
            let best = weighted_median(&mut items);
            let cost = |at: f32| items.iter().map(|(v, w)| (v - at).abs() * w).sum::<f32>();
            prop_assert!(items.iter().all(|&(other, _)| cost(best) <= cost(other)));
        }
    }
}
