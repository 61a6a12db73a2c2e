//! How often to difference a series, and the way back.

use foretide_base::stats::{deviation, mean, sum_pairs};

/// The 5% point of the KPSS statistic for a level (Kwiatkowski, Phillips, Schmidt and Shin, 1992).
const KPSS_LIMIT: f64 = 0.463;
/// The seasonal strength above which a seasonal difference is taken.
const STRONG: f64 = 0.64;
/// For values near 1, a smaller deviation is rounding noise.
const NOISE: f64 = 1e-13;

pub fn difference(values: &[f64], lag: usize) -> Vec<f64> {
    values[lag..].iter().zip(values).map(|(now, then)| now - then).collect()
}

/// Continues `history` by these differences.
pub fn integrate(history: &[f64], lag: usize, changes: &mut [f64]) {
    for step in 0..changes.len() {
        changes[step] +=
            if step < lag { history[history.len() - lag + step] } else { changes[step - lag] };
    }
}

pub fn kpss(values: &[f64]) -> f64 {
    let (n, center) = (values.len() as f64, mean(values));
    let lags = (3.0 * n.sqrt() / 13.0) as usize;
    let covariance = |lag| sum_pairs(&values[lag..], values, |a, b| (a - center) * (b - center));
    let weighted = |lag: usize| 2.0 * (1.0 - lag as f64 / (lags + 1) as f64) * covariance(lag);
    let long_run = covariance(0) + (1..=lags).map(weighted).sum::<f64>();
    let squared_sums = values.iter().scan(0.0, |sum, value| {
        *sum += value - center;
        Some(*sum * *sum)
    });
    squared_sums.sum::<f64>() / (n * long_run)
}

/// Up to 2: until the KPSS test accepts a steady level.
pub fn plain_differences(values: &[f64]) -> usize {
    let wanders = |values: &[f64]| deviation(values) > NOISE && kpss(values) > KPSS_LIMIT;
    if wanders(values) { 1 + usize::from(wanders(&difference(values, 1))) } else { 0 }
}

/// 1 if the season explains most of what the trend leaves.
pub fn seasonal_differences(values: &[f64], season: usize) -> usize {
    let parts = stlrs::Stl::params().seasonal_length(11).fit(values, season);
    usize::from(parts.is_ok_and(|parts| {
        deviation(parts.seasonal()) > NOISE && parts.seasonal_strength() > STRONG
    }))
}
