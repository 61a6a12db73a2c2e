//! Takes trends out of a series, since any two that wander look correlated.

use crate::adf::adf;
use crate::serial::{differences, observed};

const MOST_DIFFERENCES: u8 = 2;
const FEWEST_TO_TEST: usize = 4;

pub struct Stationary {
    /// As long as the series. The first steps, which have no change, are gaps.
    pub values: Vec<f64>,
    pub differences: u8,
    /// The rounding error of the original values, which a straight line leaves in its changes.
    pub noise: f64,
}

/// Whether values without gaps differ by more than `noise`.
pub fn varies(values: &[f64], noise: f64) -> bool {
    values.iter().any(|value| (value - values[0]).abs() > noise)
}

/// Unless the test rejects one at 1%.
fn may_have_unit_root(values: &[f64]) -> bool {
    // With enough lags an exact cycle, such as a holiday flag, fits perfectly and has no statistic.
    let tested = [None, Some(0)].into_iter().find_map(|lags| {
        let test = adf(values, lags);
        test.statistic.map(|statistic| statistic >= test.critical()[0])
    });
    // What is left is a line or a curve, which never turns, or values that alternate.
    tested.unwrap_or_else(|| values.is_sorted() || values.iter().rev().is_sorted())
}

/// The test sees the observed values in a row. Changes are taken in place, so none spans a gap.
pub fn make_stationary(values: &[f64]) -> Stationary {
    let size = values.iter().fold(0.0, |most, value| value.abs().max(most));
    let noise = 8.0 * f64::EPSILON * size;
    let mut series = Stationary { values: values.to_vec(), differences: 0, noise };
    while series.differences < MOST_DIFFERENCES {
        let seen = observed(&series.values);
        if seen.len() < FEWEST_TO_TEST || !varies(&seen, noise) || !may_have_unit_root(&seen) {
            break;
        }
        series.values = [vec![f64::NAN], differences(&series.values)].concat();
        series.differences += 1;
    }
    series
}

#[cfg(test)]
mod tests {
    use super::*;

    fn series(value: impl Fn(u32) -> f64) -> Stationary {
        make_stationary(&(0..60).map(value).collect::<Vec<_>>())
    }

    #[test]
    fn exact_cycles_are_kept_and_lines_become_constants() {
        assert_eq!(series(|t| f64::from(t % 12 == 11)).differences, 0);
        assert_eq!(series(|t| f64::from(t % 2)).differences, 0);
        let line = series(|t| 1000.0 + 0.1 * f64::from(t));
        assert_eq!(line.differences, 1);
        assert!(line.values[0].is_nan() && !varies(&line.values[1..], line.noise));
    }
}
