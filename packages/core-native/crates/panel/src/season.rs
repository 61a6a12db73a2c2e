//! Finds cycles in series whose times are plain steps, where no calendar suggests one.

use foretide_base::Offsets;
use foretide_base::stats::{dot, mean, mean_change, sum_pairs};
use rayon::prelude::*;

const MAX_SERIES: usize = 256;
const MAX_POINTS: usize = 4000;
const MAX_SEASON: usize = 400;

/// The recent part of a sample of the series.
fn sample<'a>(values: &'a [f64], offsets: Offsets) -> Vec<&'a [f64]> {
    let recent = |series: usize| {
        let range = offsets.range(series);
        &values[range.start.max(range.end.saturating_sub(MAX_POINTS))..range.end]
    };
    offsets.spread(MAX_SERIES).into_iter().map(recent).collect()
}

fn differences(values: &[f64]) -> Vec<f64> {
    let mut changes: Vec<f64> = values.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let center = mean(&changes);
    changes.iter_mut().for_each(|change| *change -= center);
    changes
}

fn without_trend(values: &[f64]) -> Vec<f64> {
    let times: Vec<f64> =
        (0..values.len()).map(|t| t as f64 - (values.len() as f64 - 1.0) / 2.0).collect();
    let center = mean(values);
    let slope = sum_pairs(&times, values, |t, y| t * (y - center)) / dot(&times, &times);
    values.iter().zip(times).map(|(y, t)| y - center - slope * t).collect()
}

/// By lag: the mean autocorrelation of the series that span `cycles` of it, and the pairs behind it.
fn autocorrelations(
    series: &[&[f64]],
    prepare: fn(&[f64]) -> Vec<f64>,
    cycles: usize,
) -> Vec<(f64, f64)> {
    let each = series.par_iter().map(|&original| {
        let values = prepare(original);
        let product = |lag: usize| dot(&values[lag..], &values) / (values.len() - lag) as f64;
        // What is left of a straight line is rounding error, which can look periodic.
        let varies = values.len() > 3
            && product(0) > 1e-20 * dot(original, original) / original.len() as f64;
        let lags = if varies { (original.len() / cycles).min(MAX_SEASON) + 2 } else { 0 };
        let variance = if varies { product(0) } else { 1.0 };
        (0..lags)
            .map(|lag| (product(lag) / variance, (values.len() - lag) as f64))
            .collect::<Vec<_>>()
    });
    let each: Vec<_> = each.collect();
    let at_lag = |lag: usize| {
        let found = || each.iter().filter_map(|series| series.get(lag));
        let pairs: f64 = found().map(|found| found.1).sum();
        (found().map(|found| found.0 * found.1).sum::<f64>() / pairs, pairs)
    };
    (0..each.iter().map(Vec::len).max().unwrap_or(0)).map(at_lag).collect()
}

/// The shortest lag whose peak is clear of chance, recurs, and is nearly as high as the highest.
fn first_strong_peak(by_lag: &[(f64, f64)], least_rise: f64) -> Option<usize> {
    let value = |lag: usize| by_lag[lag].0;
    let is_peak = |&lag: &usize| {
        let chance = (5.5 / by_lag[lag].1.sqrt()).clamp(0.2, 0.8);
        let trough = (lag / 2..lag).map(value).fold(f64::INFINITY, f64::min);
        let highest_nearby = (lag - lag.div_ceil(4)..=lag + lag.div_ceil(4))
            .all(|near| by_lag.get(near).is_none_or(|near| near.0 <= value(lag)));
        let recurs = by_lag.get(2 * lag).is_none_or(|again| again.0 > value(lag) / 2.0);
        highest_nearby && recurs && value(lag) > chance && value(lag) - trough > least_rise
    };
    let peaks: Vec<usize> = (2..by_lag.len().saturating_sub(1)).filter(is_peak).collect();
    let highest = peaks.iter().map(|&lag| value(lag)).fold(0.0, f64::max);
    let rough = peaks.into_iter().find(|&lag| value(lag) >= 0.7 * highest)?;
    // Noise can move a broad peak by a step; its multiples show where it really is.
    let cycles = ((by_lag.len() - 1) / (rough + 1)).clamp(1, 4);
    let repeated = |lag: usize| (1..=cycles).map(|cycle| value(cycle * lag)).sum::<f64>();
    ((rough - 1).max(2)..=rough + 1).max_by(|&a, &b| repeated(a).total_cmp(&repeated(b)))
}

/// The season in steps, or 1 if there is none. `values` must have no gaps.
pub fn detect_season(values: &[f64], offsets: Offsets) -> usize {
    let series = sample(values, offsets);
    // Differences are immune to wandering levels, but drown a smooth cycle in noise.
    // Levels show it, but need more cycles, as a random walk can mimic two or three.
    let in_differences = first_strong_peak(&autocorrelations(&series, differences, 2), 0.2);
    let in_levels = first_strong_peak(&autocorrelations(&series, without_trend, 4), 0.6);
    in_differences.into_iter().chain(in_levels).min().unwrap_or(1)
}

/// A multiple of `season` that series resemble clearly better than its neighbours, as a week in hours.
pub fn detect_long_season(values: &[f64], offsets: Offsets, season: usize) -> Option<usize> {
    let series = sample(values, offsets);
    let dip = |cycles: usize| {
        let long_enough = series.iter().filter(|values| values.len() >= 2 * (cycles + 1) * season);
        let ratios: Vec<f64> = long_enough
            .map(|values| {
                let change = |cycles: usize| mean_change(values, cycles * season);
                change(cycles) / change(cycles - 1).min(change(cycles + 1))
            })
            .filter(|ratio| ratio.is_finite())
            .collect();
        mean(&ratios)
    };
    (2..=60).find(|&cycles| dip(cycles) < 0.95).map(|cycles| cycles * season)
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use std::f64::consts::TAU;

    fn season_of(values: &[f64]) -> usize {
        detect_season(values, Offsets(&[0, values.len() as u32]))
    }

    #[test]
    fn lines_and_constants_have_no_season() {
        assert_eq!(season_of(&[7.0; 40]), 1);
        assert_eq!(season_of(&(0..200).map(|t| 0.1 * f64::from(t)).collect::<Vec<_>>()), 1);
        assert_eq!(season_of(&[1.0]), 1);
    }

    #[test]
    fn finds_the_week_above_the_day() {
        let values: Vec<f64> =
            (0..700).map(|t| f64::from(t % 24 * if t / 24 % 7 < 5 { 2 } else { 1 })).collect();
        assert_eq!(season_of(&values), 24);
        assert_eq!(detect_long_season(&values, Offsets(&[0, 700]), 24), Some(168));
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(64))]

        #[test]
        fn finds_a_planted_cycle_under_trend_and_noise(
            season in 3usize..40,
            noise in prop::collection::vec(-0.5..0.5, 400),
        ) {
            let wave = |t: usize| (TAU * t as f64 / season as f64).sin() + 0.02 * t as f64;
            let values: Vec<f64> = noise.iter().enumerate().map(|(t, noise)| wave(t) + noise).collect();
            prop_assert_eq!(season_of(&values), season);
        }

        #[test]
        fn noise_and_random_walks_have_no_season(noise in prop::collection::vec(-1.0..1.0, 100..300)) {
            prop_assert_eq!(season_of(&noise), 1);
            let walk: Vec<f64> = (0..noise.len()).map(|t| noise[..=t].iter().sum()).collect();
            prop_assert_eq!(season_of(&walk), 1);
        }
    }
}
