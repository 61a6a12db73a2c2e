//! Ranks float64 columns that may have missing values.

use crate::mrmr::{Ranked, order_by_mrmr};
use foretide_base::stats::{dot, mean, sum_pairs};
use foretide_base::{Cancel, Covariance, Result};
use rayon::prelude::*;

const BINS: usize = 10;

#[derive(Debug, Clone, Copy, PartialEq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Method {
    Correlation,
    #[serde(rename = "mRMR")]
    Mrmr,
    Variance,
}

fn range(values: &[f64]) -> (f64, f64) {
    let widen = |(low, high): (f64, f64), &value: &f64| (low.min(value), high.max(value));
    values.iter().fold((f64::INFINITY, f64::NEG_INFINITY), widen)
}

fn varies(values: &[f64]) -> bool {
    let mut present = values.iter().filter(|value| !value.is_nan());
    present.next().is_some_and(|first| present.any(|value| value != first))
}

/// Centred and of length 1, so that a dot product is a correlation. A constant gives zeros.
fn unit(values: &[f64]) -> Vec<f64> {
    if !varies(values) {
        return vec![0.0; values.len()];
    }
    let centre = mean(values);
    let length = sum_pairs(values, values, |a, b| (a - centre) * (b - centre)).sqrt();
    values.iter().map(|value| (value - centre) / length).collect()
}

/// The rows where both have a value.
fn shared(a: &[f64], b: &[f64]) -> (Vec<f64>, Vec<f64>) {
    a.iter().zip(b).filter(|(a, b)| !a.is_nan() && !b.is_nan()).unzip()
}

/// The share of the target's variance that lies between ten equally wide bins of the column.
fn variance_share(column: &[f64], target: &[f64]) -> f64 {
    let (column, target) = shared(column, target);
    let (low, high) = range(&column);
    if low >= high {
        return 0.0;
    }
    let mut bins = [(0.0, 0.0); BINS];
    for (value, target) in column.iter().zip(unit(&target)) {
        let bin =
            &mut bins[(((value - low) / ((high - low) / BINS as f64)) as usize).min(BINS - 1)];
        *bin = (bin.0 + target, bin.1 + 1.0);
    }
    bins.iter().filter(|bin| bin.1 > 0.0).map(|(sum, count)| sum * sum / count).sum()
}

/// The columns, best first, judged on those of `rows` that have a target. Each pair of columns is
/// compared on the rows that both have. Ties keep their order; constants go last.
pub fn rank_columns(
    columns: &[&[f64]],
    target: &[f64],
    rows: &[u32],
    method: Method,
    cancel: &Cancel,
) -> Result<Vec<Ranked>> {
    let count = columns.len();
    let every = [columns, &[target]].concat();
    let rows: Vec<u32> =
        rows.iter().copied().filter(|&row| !target[row as usize].is_nan()).collect();
    let is_all = rows.iter().copied().eq(0..target.len() as u32);
    let picked: Vec<Vec<f64>> = (every.par_iter().filter(|_| !is_all))
        .map(|column| rows.iter().map(|&row| column[row as usize]).collect())
        .collect();
    let all = if is_all { every } else { picked.iter().map(Vec::as_slice).collect() };
    let covariance =
        (method == Method::Mrmr).then(|| Covariance::of(&all, None, cancel)).transpose()?;
    let score = |a: usize, b: usize| {
        cancel.check().map(|()| match &covariance {
            _ if method == Method::Variance => variance_share(all[a], all[b]),
            Some(found) if found.get(a, a).is_finite() && found.get(b, b).is_finite() => {
                found.correlation(a, b).abs()
            }
            _ => {
                let (a, b) = shared(all[a], all[b]);
                dot(&unit(&a), &unit(&b)).abs()
            }
        })
    };
    // The scores of columns 0 to `last` against column `last`.
    let against = |last: usize| -> Result<Vec<f64>> {
        (0..=last).into_par_iter().map(|column| score(column, last)).collect()
    };
    if method == Method::Mrmr {
        let triangle: Vec<Vec<f64>> = (0..=count).map(against).collect::<Result<_>>()?;
        let strength = |a: usize, b: usize| triangle[a.max(b)][a.min(b)];
        return Ok(order_by_mrmr(count, |column| varies(all[column]), strength));
    }
    let relevance = against(count)?;
    let mut order: Vec<usize> = (0..count).collect();
    // Scores that differ only by rounding are ties.
    order.sort_by_cached_key(|&c| (!varies(all[c]), -(relevance[c] * 1e12).round() as i64));
    Ok(order.into_iter().map(|column| Ranked { column, relevance: relevance[column] }).collect())
}
