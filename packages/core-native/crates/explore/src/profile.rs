//! What each series is like by itself, and what they add up to.

use crate::serial::{differences, level_means, observed, standardize};
use foretide_base::stats::{dot, median};
use foretide_base::{Cancel, Offsets, Result};
use rayon::prelude::*;

/// Of a series' observed values. NaN stands for what is undefined.
pub struct Profile {
    pub observed: f64,
    pub zeros: f64,
    pub negatives: f64,
    /// The steps at which it goes up, and down.
    pub rises: f64,
    pub falls: f64,
    pub total: f64,
    pub mean: f64,
    pub median: f64,
    /// With the divisor n - 1.
    pub deviation: f64,
    /// The deviation over the mean, which must be above 0.
    pub variation: f64,
    /// The same within each quarter of the panel's time.
    pub variation_by_quarter: [f64; 4],
    /// For each season asked about.
    pub seasonality: Vec<f64>,
}

/// The mean, the deviation and their ratio.
fn moments(seen: &[f64]) -> [f64; 3] {
    let scaled = standardize(seen);
    let squares = if scaled.scale > 0.0 { dot(&scaled.values, &scaled.values) } else { 0.0 };
    let freedom = seen.len().saturating_sub(1) as f64;
    let deviation = scaled.scale * (squares / freedom).sqrt();
    [scaled.mean, deviation, if scaled.mean > 0.0 { deviation / scaled.mean } else { f64::NAN }]
}

/// The mean and the count at each place in a season.
fn season_means(values: &[f64], season: usize) -> Vec<(f64, f64)> {
    let places: Vec<f64> = (0..values.len()).map(|at| (at % season) as f64).collect();
    level_means(values, &places, season)
}

/// The share of the variance around a moving average that the place in the season explains, less
/// what chance would (the adjusted R²). 0 unless it is clear of chance;
/// NaN unless the series spans three seasons, and has values for two.
/// A week in hours gets no credit for the day: `shorter` seasons that divide it are taken out first.
fn seasonality(values: &[f64], season: usize, shorter: &[u32]) -> f64 {
    if values.len() < 3 * season || observed(values).len() < 2 * season {
        return f64::NAN;
    }
    let values = standardize(values).values;
    let mut running = vec![(0.0, 0.0)];
    for (at, value) in values.iter().enumerate() {
        let (sum, count) = running[at];
        running.push(if value.is_nan() { (sum, count) } else { (sum + value, count + 1.0) });
    }
    let mut around: Vec<f64> = running
        .iter()
        .zip(&running[season..])
        .zip(&values[season / 2..])
        .map(|((from, to), value)| value - (to.0 - from.0) / (to.1 - from.1))
        .collect();
    for inner in
        shorter.iter().map(|&inner| inner as usize).filter(|&inner| season.is_multiple_of(inner))
    {
        let means = season_means(&around, inner);
        around.iter_mut().enumerate().for_each(|(at, value)| *value -= means[at % inner].0);
    }
    let around = standardize(&around);
    // A constant or a straight line leaves only rounding error, which can look periodic.
    if around.scale < 1e-9 {
        return 0.0;
    }
    let mut means = season_means(&around.values, season);
    means.retain(|&(_, count)| count > 0.0);
    let seen = observed(&around.values);
    let explained = means.iter().map(|(mean, count)| mean * mean * count).sum::<f64>();
    let (rows, levels) = (seen.len() as f64, means.len() as f64);
    let share = 1.0 - (1.0 - explained / dot(&seen, &seen)) * (rows - 1.0) / (rows - levels);
    let by_chance = (2.0 * (levels - 1.0) / ((rows - levels) * (rows - 1.0))).sqrt();
    if share > 2.6 * by_chance { share.min(1.0) } else { 0.0 }
}

/// `firsts` is each series' first step on the panel's time axis. The quarters of that axis start
/// at the first four of `quarters`, and the last ends before the fifth.
pub fn profiles(
    target: &[f64],
    offsets: Offsets,
    firsts: &[f64],
    quarters: &[f64],
    seasons: &[u32],
    cancel: &Cancel,
) -> Result<Vec<Profile>> {
    let profile = |series: usize| {
        cancel.check()?;
        let values = &target[offsets.range(series)];
        let mut seen = observed(values);
        let count = |values: &[f64], test: fn(f64) -> bool| {
            values.iter().filter(|&&value| test(value)).count() as f64
        };
        let ([mean, deviation, variation], changes) = (moments(&seen), differences(&seen));
        let start =
            |quarter: usize| ((quarters[quarter] - firsts[series]) as usize).min(values.len());
        Ok(Profile {
            observed: seen.len() as f64,
            zeros: count(&seen, |value| value == 0.0),
            negatives: count(&seen, |value| value < 0.0),
            rises: count(&changes, |change| change > 0.0),
            falls: count(&changes, |change| change < 0.0),
            total: seen.iter().sum(),
            median: if seen.is_empty() { f64::NAN } else { median(&mut seen) },
            mean,
            deviation,
            variation,
            variation_by_quarter: [0, 1, 2, 3]
                .map(|quarter| moments(&observed(&values[start(quarter)..start(quarter + 1)]))[2]),
            seasonality: (0..seasons.len())
                .map(|at| seasonality(values, seasons[at] as usize, &seasons[..at]))
                .collect(),
        })
    };
    (0..offsets.count()).into_par_iter().map(profile).collect()
}

/// Sums over all series, for each stretch of the time axis.
pub struct Timeline {
    pub totals: Vec<f64>,
    pub counts: Vec<f64>,
}

/// In `points` stretches of `stride` steps.
pub fn timeline(
    target: &[f64],
    offsets: Offsets,
    firsts: &[f64],
    stride: f64,
    points: usize,
) -> Timeline {
    let mut line = Timeline { totals: vec![0.0; points], counts: vec![0.0; points] };
    for (series, first) in firsts.iter().enumerate() {
        for (step, value) in target[offsets.range(series)].iter().enumerate() {
            if !value.is_nan() {
                let point = ((first + step as f64) / stride) as usize;
                line.totals[point] += value;
                line.counts[point] += 1.0;
            }
        }
    }
    line
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cycle_on_a_trend_is_wholly_seasonal_and_a_line_not_at_all() {
        let series = |value: fn(u32) -> f64| (0..48).map(value).collect::<Vec<_>>();
        let cycle = series(|t| f64::from(t % 12 * 3 + t));
        assert!((seasonality(&cycle, 12, &[]) - 1.0).abs() < 1e-9);
        assert!(seasonality(&cycle[..35], 12, &[]).is_nan());
        assert_eq!(seasonality(&series(|t| f64::from(t % 4)), 12, &[4]), 0.0);
        assert_eq!(seasonality(&series(|t| 0.1 * f64::from(t)), 12, &[]), 0.0);
        assert_eq!(seasonality(&series(|_| 0.1), 12, &[]), 0.0);
    }

    #[test]
    fn random_walks_are_seldom_seasonal() {
        let mut random = fastrand::Rng::with_seed(2);
        let seasonal = (0..500).filter(|_| {
            let step = |level: &mut f64, _| {
                *level += random.f64() - 0.5;
                Some(*level)
            };
            seasonality(&(0..60).scan(0.0, step).collect::<Vec<_>>(), 12, &[]) > 0.0
        });
        assert!(seasonal.count() < 60);
    }
}
