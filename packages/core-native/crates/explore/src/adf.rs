//! The augmented Dickey–Fuller test with a constant. Its null hypothesis is a unit root.

use crate::least_squares::NestedFits;
use crate::mackinnon;
use crate::serial::{differences, lagged, standardize};

#[derive(Debug, Clone, Copy)]
pub struct Adf {
    /// None if the series follows an exact rule.
    pub statistic: Option<f64>,
    pub lags: usize,
    /// The rows of the regression.
    pub observations: usize,
}

impl Adf {
    pub fn p_value(&self) -> Option<f64> {
        self.statistic.map(mackinnon::p_value)
    }

    /// At 1%, 5% and 10%.
    pub fn critical(&self) -> [f64; 3] {
        mackinnon::critical_values(self.observations)
    }
}

/// Regresses each change on a constant, `lags` earlier changes, and the level, in column `level_at`.
fn fit_changes(series: &[f64], lags: usize, level_at: usize) -> NestedFits {
    let changes = differences(series);
    let mut columns = vec![vec![1.0; changes.len() - lags]];
    columns.extend(lagged(&changes, lags));
    columns.insert(level_at, series[lags..changes.len()].to_vec());
    NestedFits::new(columns, &changes[lags..])
}

/// Every order is fitted on the same rows, since AIC compares nothing otherwise.
fn choose_lags(series: &[f64]) -> usize {
    let schwert = (12.0 * (series.len() as f64 / 100.0).powf(0.25)).ceil() as usize;
    let most = schwert.min(series.len() / 2 - 2);
    let fits = fit_changes(series, most, 1);
    let rows = (series.len() - 1 - most) as f64;
    let aic = |lags: usize| rows * fits.residual(lags + 2).ln() + 2.0 * lags as f64;
    (0..fits.rank().saturating_sub(1)).min_by(|&a, &b| aic(a).total_cmp(&aic(b))).unwrap_or(0)
}

/// `values` must vary, have no gap, and number at least `2 * lags + 4`. Without `lags`, AIC chooses.
pub fn adf(values: &[f64], lags: Option<usize>) -> Adf {
    let series = standardize(values).values;
    let lags = lags.unwrap_or_else(|| choose_lags(&series));
    let (fits, columns) = (fit_changes(&series, lags, lags + 1), lags + 2);
    let defined = fits.rank() == columns && fits.residual(columns) > 0.0;
    let statistic = defined.then(|| fits.last_t(columns));
    Adf { statistic, lags, observations: series.len() - 1 - lags }
}
