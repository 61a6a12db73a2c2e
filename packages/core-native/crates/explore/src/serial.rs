//! How one series depends on its own past.

use crate::least_squares::NestedFits;
use foretide_base::stats::dot;

/// The values that are not missing.
pub fn observed(values: &[f64]) -> Vec<f64> {
    values.iter().copied().filter(|value| !value.is_nan()).collect()
}

/// A series without its level and unit. No statistic here depends on them, and a level in the
/// billions would drown the changes in rounding.
pub struct Standardized {
    /// `(value - mean) / scale`, between -1 and 1. Gaps stay; a constant gives NaN throughout.
    pub values: Vec<f64>,
    pub mean: f64,
    pub scale: f64,
}

pub fn standardize(values: &[f64]) -> Standardized {
    let seen = || values.iter().filter(|value| !value.is_nan());
    let (count, first) = (seen().count() as f64, seen().next().copied().unwrap_or(f64::NAN));
    // Summed around the first value, so that a constant gets a scale of exactly 0.
    let mean = first + seen().map(|value| value / count - first / count).sum::<f64>();
    let scale = seen().fold(0.0, |most, value| (value - mean).abs().max(most));
    Standardized {
        values: values.iter().map(|value| (value - mean) / scale).collect(),
        mean,
        scale,
    }
}

pub fn differences(values: &[f64]) -> Vec<f64> {
    values.windows(2).map(|pair| pair[1] - pair[0]).collect()
}

/// For the rows from `lags` on, the series 1, 2… `lags` steps earlier.
pub fn lagged(values: &[f64], lags: usize) -> impl Iterator<Item = Vec<f64>> {
    (1..=lags).map(move |lag| values[lags - lag..values.len() - lag].to_vec())
}

/// From lag 0 to `lags`, which must be below the length. Pairs with a gap add nothing.
/// Empty for a constant.
pub fn autocorrelation(values: &[f64], lags: usize) -> Vec<f64> {
    let mut series = standardize(values).values;
    series.iter_mut().filter(|value| value.is_nan()).for_each(|value| *value = 0.0);
    let variation = dot(&series, &series);
    if variation == 0.0 {
        return Vec::new();
    }
    (0..=lags).map(|lag| dot(&series[lag..], &series) / variation).collect()
}

/// The intercept and then each lag's coefficient; or the first lag that adds nothing.
pub fn autoregression(values: &[f64], lags: usize) -> Result<Vec<f64>, usize> {
    let Standardized { values, mean, scale } = standardize(values);
    let mut columns = vec![vec![1.0; values.len() - lags]];
    columns.extend(lagged(&values, lags));
    let fits = NestedFits::new(columns, &values[lags..]);
    if fits.rank() <= lags {
        return Err(fits.rank());
    }
    let mut found = fits.coefficients(lags + 1);
    found[0] = found[0] * scale + mean * (1.0 - found[1..].iter().sum::<f64>());
    Ok(found)
}

/// The mean and the count of `values` at each of `levels` codes. Rows with a gap are skipped.
pub fn level_means(values: &[f64], codes: &[f64], levels: usize) -> Vec<(f64, f64)> {
    let mut sums = vec![(0.0, 0.0); levels];
    for (value, &code) in values.iter().zip(codes) {
        if !value.is_nan() && !code.is_nan() {
            sums[code as usize].0 += value;
            sums[code as usize].1 += 1.0;
        }
    }
    sums.into_iter().map(|(sum, count)| (sum / count, count)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_gap_keeps_its_place_in_the_autocorrelation() {
        // Deviations -1, (gap), 0, 1: only lag 3 has a product that is not 0.
        let found = autocorrelation(&[1.0, f64::NAN, 2.0, 3.0], 3);
        for (found, expected) in found.iter().zip([1.0, 0.0, 0.0, -0.5]) {
            assert!((found - expected).abs() < 1e-12);
        }
        assert!(autocorrelation(&[0.1; 7], 2).is_empty());
    }
}
