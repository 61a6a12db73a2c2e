//! What each tree should fit, and what its leaves should hold.

use super::histogram::{FIXED_TOTAL, Packed, pack};
use super::loss::{Loss, tweedie_parts, tweedie_step, weighted_quantile};
use crate::classes::{first_scored, prior_scores, softmax};
use crate::{Rows, weighted_mean};
use foretide_base::stats::weighted_median;
use multiversion::multiversion;

const LANES: usize = 16;
/// In log odds. Where the model is sure and wrong, a Newton step has no bound.
const MAX_STEP: f64 = 50.0;
/// Stands in for a mean of 0, which has no log.
const LEAST_MEAN: f32 = 1e-20;

/// Each round fits one tree to each score's residuals.
pub struct Objective<'a> {
    rows: Rows<'a>,
    loss: Loss,
    /// The fixed-point size of a weight of 1.
    weight_unit: f64,
    /// `[score][row]`: the target less the prediction, 0 or 1 less the probability, or the
    /// Tweedie loss's downward slope.
    residuals: Vec<Vec<f32>>,
    /// `[score][row]`, with classes or the Tweedie loss only.
    scores: Vec<Vec<f32>>,
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn fill_gradients(
    out: &mut [Packed],
    residuals: &[f32],
    weights: &[f32],
    loss: Loss,
    weight_unit: f64,
) {
    let gradient = |residual: f32, weight: f32| f64::from(loss.slope(residual) * weight);
    let mut sizes = [0.0; LANES];
    for (residuals, weights) in residuals.chunks(LANES).zip(weights.chunks(LANES)) {
        for ((size, &residual), &weight) in sizes.iter_mut().zip(residuals).zip(weights) {
            *size += gradient(residual, weight).abs();
        }
    }
    let unit = FIXED_TOTAL / sizes.iter().sum::<f64>().max(f64::MIN_POSITIVE * FIXED_TOTAL);
    for ((out, &residual), &weight) in out.iter_mut().zip(residuals).zip(weights) {
        *out = pack(gradient(residual, weight) * unit, f64::from(weight) * weight_unit);
    }
}

/// The constant with the least loss on `(value, weight)` pairs.
fn best_constant(loss: Loss, items: impl Iterator<Item = (f32, f32)>) -> f32 {
    match loss {
        Loss::Squared | Loss::Tweedie(_) => weighted_mean(items),
        Loss::Absolute => weighted_median(&mut items.collect::<Vec<_>>()),
        Loss::Quantile(level) => weighted_quantile(items.collect(), level),
    }
}

impl<'a> Objective<'a> {
    /// Also gives the constant that each score starts from.
    pub fn new(rows: Rows<'a>, loss: Loss) -> (Self, Vec<f32>) {
        let total: f64 = rows.weights.iter().map(|&weight| f64::from(weight)).sum();
        let weight_unit = FIXED_TOTAL / total;
        let Some(classes) = rows.classes else {
            let mut start = best_constant(loss, rows.outcomes());
            let mut scores = Vec::new();
            if let Loss::Tweedie(_) = loss {
                start = start.max(LEAST_MEAN).ln();
                scores.push(vec![start; rows.target.len()]);
            }
            let residuals = vec![rows.target.iter().map(|actual| actual - start).collect()];
            return (Self { rows, loss, weight_unit, residuals, scores }, vec![start]);
        };
        let starts: Vec<f32> = prior_scores(rows, classes).iter().map(|&at| at as f32).collect();
        let scores: Vec<_> = starts.iter().map(|&start| vec![start; rows.target.len()]).collect();
        // Splits are chosen by least squares on the residuals.
        (Self { rows, loss: Loss::Squared, weight_unit, residuals: scores.clone(), scores }, starts)
    }

    /// The trees of one round all see the probabilities from before it.
    pub fn begin_round(&mut self) {
        if let Loss::Tweedie(power) = self.loss {
            let rows = self.rows.target.iter().zip(&self.scores[0]);
            for (residual, (&actual, &score)) in self.residuals[0].iter_mut().zip(rows) {
                let (up, down) = tweedie_parts(power, actual, score);
                *residual = up - down;
            }
        }
        let Some(classes) = self.rows.classes else { return };
        let mut chances = vec![0.0; classes];
        for (row, &actual) in self.rows.target.iter().enumerate() {
            softmax(|place| self.scores[place][row].into(), &mut chances);
            for (residuals, class) in self.residuals.iter_mut().zip(first_scored(classes)..) {
                residuals[row] = (f64::from(actual == class as f32) - chances[class]) as f32;
            }
        }
    }

    pub fn gradients(&self, place: usize, out: &mut [Packed]) {
        fill_gradients(out, &self.residuals[place], self.rows.weights, self.loss, self.weight_unit);
    }

    /// Whether a leaf's value takes a selection, which is slow enough to share between threads.
    pub fn takes_medians(&self) -> bool {
        matches!(self.loss, Loss::Absolute | Loss::Quantile(_))
    }

    pub fn leaf_value(&self, place: usize, rows: &[u32]) -> f32 {
        let (residuals, weights) = (&self.residuals[place][..], self.rows.weights);
        if let Loss::Tweedie(power) = self.loss {
            let parts = |row: usize| {
                let (up, down) = tweedie_parts(power, self.rows.target[row], self.scores[0][row]);
                (up * weights[row], down * weights[row])
            };
            return tweedie_step(rows.iter().map(|&row| parts(row as usize)));
        }
        let items = rows.iter().map(|&row| (residuals[row as usize], weights[row as usize]));
        let Some(classes) = self.rows.classes else {
            return best_constant(self.loss, items);
        };
        // One Newton step (Friedman 2001, algorithms 5 and 6).
        let (slope, curvature) =
            items.fold((0.0, 0.0), |(slope, curvature), (residual, weight)| {
                let pull = f64::from(residual) * f64::from(weight);
                (slope + pull, curvature + pull.abs() * (1.0 - f64::from(residual.abs())))
            });
        let share = if classes == 2 { 1.0 } else { 1.0 - 1.0 / classes as f64 };
        (share * slope / f64::max(curvature, f64::MIN_POSITIVE)).clamp(-MAX_STEP, MAX_STEP) as f32
    }

    /// Adds a leaf's value to the score of its rows.
    pub fn add(&mut self, place: usize, rows: &[u32], value: f32) {
        let (cells, change) = match self.scores.get_mut(place) {
            Some(scores) => (&mut scores[..], value),
            None => (&mut self.residuals[place][..], -value),
        };
        rows.iter().for_each(|&row| cells[row as usize] += change);
    }
}
