//! The elastic net, by coordinate descent on covariances (Friedman, Hastie and Tibshirani 2010).
//! It minimises `RSS / 2n + alpha * l1_ratio * |w|₁ + alpha * (1 - l1_ratio) * |w|² / 2`.

mod cholesky;
pub mod logistic;

use crate::{Loss, Rows};
use foretide_base::stats::dot;
use foretide_base::{Cancel, Covariance, Result};

/// A sweep that moves the fit by less than this share of the target's deviation is the last.
const TOLERANCE: f64 = 1e-7;
/// Rounds of reweighting, which turns squared into absolute loss, and of adapting the penalty.
const REFITS: usize = 6;

#[derive(Debug, Clone, Copy, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Options {
    /// `None`: more with fewer rows per column, and less as the residuals fall below 1,
    /// so that an exact pattern is not shrunk (as in the scaled lasso, Sun and Zhang 2012).
    pub alpha: Option<f64>,
    pub l1_ratio: f64,
    pub loss: Loss,
    pub intercept: bool,
    /// The most sweeps over the columns.
    pub max_iter: usize,
    /// Stops sooner, once the objective is provably within this share of the target's variance
    /// from its minimum.
    pub tol: Option<f64>,
}

/// A bound on how far the objective is above its minimum, by the lasso's dual (Kim et al. 2007).
/// `with_target` holds each column's product with the target, and then the target's own.
fn duality_gap(model: &[f64], pull: &[f64], with_target: &[f64], lasso: f64, ridge: f64) -> f64 {
    let weights = &model[..pull.len()];
    let unexplained = with_target[pull.len()] - dot(weights, with_target);
    let squares = unexplained - dot(weights, pull) + ridge * dot(weights, weights);
    let slopes = pull.iter().zip(weights).map(|(pull, w)| (pull - ridge * w).abs());
    let shrink = (lasso / slopes.fold(f64::MIN_POSITIVE, f64::max)).min(1.0);
    let size: f64 = weights.iter().map(|w| w.abs()).sum();
    squares * (1.0 + shrink * shrink) / 2.0 + lasso * size - shrink * unexplained
}

/// Improves `model`, the coefficients and then the intercept, in place.
fn descend(
    covariance: &Covariance,
    alpha: f64,
    options: &Options,
    model: &mut [f64],
    cancel: &Cancel,
) -> Result<()> {
    let (width, means) = (model.len() - 1, &covariance.means);
    let (lasso, ridge) = (alpha * options.l1_ratio, alpha * (1.0 - options.l1_ratio));
    // Without an intercept, products are taken around 0 and not around the means.
    let product = |j: usize, k: usize| {
        covariance.get(j, k) + if options.intercept { 0.0 } else { means[j] * means[k] }
    };
    let products: Vec<Vec<f64>> =
        (0..=width).map(|j| (0..=width).map(|k| product(j, k)).collect()).collect();
    let with_target = &products[width];
    // Each column's covariance with the current residual.
    let mut pull: Vec<f64> = (0..width)
        .map(|j| products[j][width] - (0..width).map(|k| products[j][k] * model[k]).sum::<f64>())
        .collect();
    for _ in 0..options.max_iter {
        cancel.check()?;
        let mut largest_move: f64 = 0.0;
        for j in (0..width).filter(|&j| products[j][j] > 0.0) {
            let variance = products[j][j];
            let free = pull[j] + variance * model[j];
            let change =
                (free.abs() - lasso).max(0.0).copysign(free) / (variance + ridge) - model[j];
            if change != 0.0 {
                model[j] += change;
                pull.iter_mut().zip(&products[j]).for_each(|(pull, by)| *pull -= change * by);
                largest_move = largest_move.max(change.abs() * variance.sqrt());
            }
        }
        let has_settled = |share: f64| largest_move <= share * with_target[width].sqrt();
        let is_within = |tol: f64| {
            has_settled(tol)
                && duality_gap(model, &pull, with_target, lasso, ridge) <= tol * with_target[width]
        };
        if has_settled(TOLERANCE.min(options.tol.unwrap_or(1.0)))
            || options.tol.is_some_and(is_within)
        {
            break;
        }
    }
    if options.intercept {
        model[width] = means[width] - (0..width).map(|j| model[j] * means[j]).sum::<f64>();
    }
    Ok(())
}

/// The coefficients, and then the intercept.
pub fn fit(rows: Rows, options: &Options, cancel: &Cancel) -> Result<Vec<f64>> {
    let columns = [rows.columns, &[rows.target]].concat();
    let mut model = vec![0.0; columns.len()];
    let count = rows.target.len();
    let crowding = (0.01 + 0.5 * rows.columns.len() as f64 / count as f64).min(0.2);
    let alpha = |noise: f64| options.alpha.unwrap_or(crowding * noise.min(1.0));
    let mut covariance = Covariance::of(&columns, Some(rows.weights), cancel)?;
    descend(&covariance, alpha(1.0), options, &mut model, cancel)?;
    let rounds = if options.loss == Loss::Absolute || options.alpha.is_none() { REFITS } else { 0 };
    for _ in 0..rounds {
        let fitted = predict(&model, rows.columns, count);
        let misses: Vec<f32> =
            fitted.iter().zip(rows.target).map(|(fit, actual)| (fit - actual).abs()).collect();
        let total: f64 = misses.iter().map(|&miss| f64::from(miss)).sum();
        // Below this the loss stays squared, which keeps the weights finite.
        let floor = (0.05 * total / count as f64) as f32;
        if !floor.is_normal() {
            break;
        }
        if options.loss == Loss::Absolute {
            let weight = |(miss, weight): (&f32, &f32)| weight * (floor / miss.max(floor));
            let weights: Vec<f32> = misses.iter().zip(rows.weights).map(weight).collect();
            covariance = Covariance::of(&columns, Some(&weights), cancel)?;
        }
        let used = model.iter().filter(|&&coefficient| coefficient != 0.0).count();
        let noise = total / count.saturating_sub(used).max(1) as f64;
        descend(&covariance, alpha(noise), options, &mut model, cancel)?;
    }
    Ok(model)
}

/// Each row's intercept plus its columns times their coefficients.
fn combine(model: &[f64], columns: &[&[f32]], rows: usize) -> Vec<f64> {
    let mut sums = vec![model[columns.len()]; rows];
    for (column, &coefficient) in
        columns.iter().zip(model).filter(|(_, coefficient)| **coefficient != 0.0)
    {
        sums.iter_mut()
            .zip(*column)
            .for_each(|(sum, &value)| *sum += coefficient * f64::from(value));
    }
    sums
}

pub fn predict(model: &[f64], columns: &[&[f32]], rows: usize) -> Vec<f32> {
    combine(model, columns, rows).into_iter().map(|sum| sum as f32).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fitted(columns: &[&[f32]], target: &[f32], alpha: f64, loss: Loss) -> Vec<f64> {
        let rows = Rows { columns, target, weights: &vec![1.0; target.len()], classes: None };
        let options = Options {
            alpha: Some(alpha),
            l1_ratio: 0.5,
            loss,
            intercept: true,
            max_iter: 1000,
            tol: None,
        };
        fit(rows, &options, &Cancel::default()).unwrap()
    }

    #[test]
    fn shrinks_orthogonal_columns_by_the_closed_form() {
        // The target is 10 + 3a + 0.25b. With alpha 1: (3 - 0.5) / (1 + 0.5), and 0.25 is cut to 0.
        let (a, b) = ([1.0, 1.0, -1.0, -1.0], [1.0, -1.0, 1.0, -1.0]);
        let model = fitted(&[&a, &b], &[13.25, 12.75, 7.25, 6.75], 1.0, Loss::Squared);
        for (found, expected) in model.iter().zip([5.0 / 3.0, 0.0, 10.0]) {
            assert!((found - expected).abs() < 1e-9, "{model:?}");
        }
    }

    #[test]
    fn absolute_loss_ignores_an_outlier() {
        let x: Vec<f32> = (0..40).map(|i| i as f32).collect();
        let mut y: Vec<f32> = x.iter().map(|x| 2.0 * x + 1.0).collect();
        y[39] += 200.0;
        assert!((fitted(&[&x], &y, 0.0, Loss::Absolute)[0] - 2.0).abs() < 0.01);
        assert!(fitted(&[&x], &y, 0.0, Loss::Squared)[0] > 2.5);
    }
}
