//! Logistic regression, multinomial above two classes. It minimises `c * Σ log loss + |w|² / 2`
//! by Newton's method, which is blind to the columns' units.
//!
//! A step is found by conjugate gradients, preconditioned by each class's own block of the Hessian
//! (Nocedal and Wright 2006, chapter 7). With two classes that block is the whole, and one pass is exact.

use super::cholesky::Cholesky;
use crate::Rows;
use crate::classes::{first_scored, log_loss, prior_scores, probabilities, score_count};
use foretide_base::stats::{dot, median};
use foretide_base::{Cancel, Result};
use multiversion::multiversion;
use rayon::prelude::*;

const MAX_PASSES: usize = 50;
/// The passes stop when the squared residual has fallen to this share.
const PASS_TOLERANCE: f64 = 1e-4;
const MAX_HALVINGS: i32 = 50;
/// A rise in the loss by this share is rounding error.
const ROUNDING: f64 = 1e-13;
/// Products summed by one task; below this, sharing the work costs more than it saves.
const TASK_CELLS: usize = 1 << 17;

#[derive(Debug, Clone, Copy, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Options {
    /// The inverse of the penalty's strength.
    pub c: f64,
    pub intercept: bool,
    pub max_iter: usize,
    /// It stops when a step moves no row's score by more than this, times 1 plus its size.
    pub tol: f64,
}

#[multiversion(targets("x86_64+avx2"))]
#[multiversion(targets("x86_64+avx2"))]
fn add_scaled(sums: &mut [f64], factor: f64, values: &[f64]) {
    sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += factor * value);
}

/// Coefficients are `[score][column]`, scores `[score][row]` and probabilities `[row][class]`.
struct Problem<'a> {
    rows: Rows<'a>,
    classes: usize,
    /// The centred features, and last the intercept's: all 1, or all 0 without one.
    columns: Vec<Vec<f64>>,
    /// By column.
    penalties: Vec<f64>,
}

impl Problem<'_> {
    fn count(&self) -> usize {
        self.rows.target.len()
    }

    fn scores(&self, coefficients: &[f64]) -> Vec<f64> {
        let mut all = vec![0.0; score_count(Some(self.classes)) * self.count()];
        for (scores, own) in
            all.chunks_mut(self.count()).zip(coefficients.chunks(self.columns.len()))
        {
            own.iter().zip(&self.columns).for_each(|(&by, column)| add_scaled(scores, by, column));
        }
        all
    }

    /// The objective over `c`, and the probabilities.
    fn evaluate(&self, coefficients: &[f64], scores: &[f64]) -> (f64, Vec<f64>) {
        let score = |row: usize, place: usize| scores[place * self.count() + row];
        let chances = probabilities(self.count(), self.classes, score);
        let rows = chances.chunks(self.classes).zip(self.rows.outcomes()).enumerate();
        let losses = rows.map(|(row, (chances, (class, weight)))| {
            f64::from(weight) * log_loss(|place| score(row, place), chances, class as usize)
        });
        let penalties = coefficients.iter().zip(self.penalties.iter().cycle());
        (losses.chain(penalties.map(|(w, penalty)| penalty * w * w / 2.0)).sum(), chances)
    }

    /// `[row]`: the row's weight times `term(row, class)`, for the class of one score.
    fn weighted(&self, place: usize, term: impl Fn(usize, usize) -> f64) -> Vec<f64> {
        let class = first_scored(self.classes) + place;
        let weights = self.rows.weights.iter().enumerate();
        weights.map(|(row, &weight)| f64::from(weight) * term(row, class)).collect()
    }

    /// Carries slopes by score back to the coefficients, and adds the penalty's slope `at` some.
    fn pull_back(&self, at: &[f64], slope: impl Fn(usize, usize) -> f64) -> Vec<f64> {
        let mut out = Vec::with_capacity(at.len());
        for (place, own) in at.chunks(self.columns.len()).enumerate() {
            let slopes = self.weighted(place, &slope);
            let terms = self.columns.iter().zip(&self.penalties).zip(own);
            out.extend(terms.map(|((column, penalty), w)| dot(column, &slopes) + penalty * w));
        }
        out
    }

    fn hessian_block(&self, place: usize, chances: &[f64], cancel: &Cancel) -> Result<Cholesky> {
        let curvature = self.weighted(place, |row, class| {
            let chance = chances[row * self.classes + class];
            chance * (1.0 - chance)
        });
        let row = |(at, column): (usize, &Vec<f64>)| {
            cancel.check()?;
            let bent: Vec<f64> = column.iter().zip(&curvature).map(|(a, b)| a * b).collect();
            let mut row: Vec<f64> =
                self.columns[..=at].iter().map(|other| dot(other, &bent)).collect();
            row[at] += self.penalties[at];
            Ok(row)
        };
        let least = (TASK_CELLS / (self.count() * self.columns.len())).max(1);
        let rows = self.columns.par_iter().enumerate().with_min_len(least).map(row);
        Ok(Cholesky::of(rows.collect::<Result<_>>()?))
    }

    /// Above two classes.
    fn hessian_times(&self, direction: &[f64], chances: &[f64]) -> Vec<f64> {
        let moves = self.scores(direction);
        let moved = |row: usize, class: usize| moves[class * self.count() + row];
        let mean = |(row, chances): (usize, &[f64])| -> f64 {
            chances.iter().enumerate().map(|(class, chance)| chance * moved(row, class)).sum()
        };
        let means: Vec<f64> = chances.chunks(self.classes).enumerate().map(mean).collect();
        self.pull_back(direction, |row, class| {
            chances[row * self.classes + class] * (moved(row, class) - means[row])
        })
    }

    /// Adding the same to every class's coefficient changes no probability, so steps leave that out.
    fn centre(&self, values: &mut [f64]) {
        let width = self.columns.len();
        for column in 0..width {
            let mean = values[column..].iter().step_by(width).sum::<f64>() / self.classes as f64;
            values[column..].iter_mut().step_by(width).for_each(|value| *value -= mean);
        }
    }

    /// The Newton step, to be subtracted.
    fn step(&self, mut residual: Vec<f64>, chances: &[f64], cancel: &Cancel) -> Result<Vec<f64>> {
        let blocks: Vec<Cholesky> = (0..score_count(Some(self.classes)))
            .map(|place| self.hessian_block(place, chances, cancel))
            .collect::<Result<_>>()?;
        if let [whole] = &blocks[..] {
            whole.solve(&mut residual);
            return Ok(residual);
        }
        let precondition = |residual: &mut [f64]| {
            self.centre(residual);
            let mut out = residual.to_vec();
            out.chunks_mut(self.columns.len())
                .zip(&blocks)
                .for_each(|(own, block)| block.solve(own));
            self.centre(&mut out);
            out
        };
        let mut step = vec![0.0; residual.len()];
        let mut direction = precondition(&mut residual);
        let mut size = dot(&residual, &direction);
        let goal = size * PASS_TOLERANCE;
        for _ in 0..MAX_PASSES {
            cancel.check()?;
            let bent = self.hessian_times(&direction, chances);
            let length = size / dot(&direction, &bent);
            if !(length.is_finite() && length > 0.0) {
                break;
            }
            add_scaled(&mut step, length, &direction);
            add_scaled(&mut residual, -length, &bent);
            let mut next = precondition(&mut residual);
            let next_size = dot(&residual, &next);
            if next_size <= goal {
                break;
            }
            add_scaled(&mut next, next_size / size, &direction);
            (direction, size) = (next, next_size);
        }
        Ok(step)
    }

    fn minimise(
        &self,
        mut model: Vec<f64>,
        options: &Options,
        cancel: &Cancel,
    ) -> Result<Vec<f64>> {
        let (mut loss, mut chances) = self.evaluate(&model, &self.scores(&model));
        for _ in 0..options.max_iter {
            let gradient = self.pull_back(&model, |row, class| {
                chances[row * self.classes + class]
                    - f64::from(self.rows.target[row] == class as f32)
            });
            let step = self.step(gradient, &chances, cancel)?;
            let (scores, moves) = (self.scores(&model), self.scores(&step));
            let attempt = |halvings: i32| {
                let (mut model, mut scores) = (model.clone(), scores.clone());
                add_scaled(&mut model, -0.5f64.powi(halvings), &step);
                add_scaled(&mut scores, -0.5f64.powi(halvings), &moves);
                let reached = self.evaluate(&model, &scores);
                (reached.0 <= loss * (1.0 + ROUNDING)).then_some((model, reached))
            };
            let Some(better) = (0..MAX_HALVINGS).find_map(attempt) else { break };
            (model, (loss, chances)) = better;
            if moves.iter().zip(&scores).all(|(by, at)| by.abs() <= options.tol * (1.0 + at.abs()))
            {
                break;
            }
        }
        Ok(model)
    }
}

/// For each score, the coefficients and then the intercept. Every class must occur.
pub fn fit(rows: Rows, classes: usize, options: &Options, cancel: &Cancel) -> Result<Vec<f64>> {
    let width = rows.columns.len();
    let (mut columns, mut centres) = (Vec::new(), Vec::new());
    for column in rows.columns {
        let mut values: Vec<f64> = column.iter().map(|&value| value.into()).collect();
        // An outlier would drag the mean away, and leave the other rows collinear with the intercept.
        let centre = if options.intercept { median(&mut values) } else { 0.0 };
        columns.push(column.iter().map(|&value| f64::from(value) - centre).collect());
        centres.push(centre);
    }
    columns.push(vec![f64::from(options.intercept); rows.target.len()]);
    let penalties = [vec![options.c.recip(); width], vec![0.0]].concat();
    let start =
        |prior: f64| [vec![0.0; width], vec![prior * f64::from(options.intercept)]].concat();
    let start = prior_scores(rows, classes).into_iter().flat_map(start).collect();
    let mut model =
        Problem { rows, classes, columns, penalties }.minimise(start, options, cancel)?;
    for own in model.chunks_mut(width + 1) {
        own[width] -= dot(own, &centres);
    }
    Ok(model)
}

/// `[row][class]`.
pub fn predict(model: &[f64], classes: usize, columns: &[&[f32]]) -> Vec<f64> {
    let rows = columns[0].len();
    let scores: Vec<Vec<f64>> =
        model.chunks(columns.len() + 1).map(|own| super::combine(own, columns, rows)).collect();
    probabilities(rows, classes, |row, place| scores[place][row])
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        /// At the minimum, each coefficient is `c` times its column's product with the residuals.
        #[test]
        fn reaches_the_minimum_on_awkward_columns(classes in 2usize..5, seed: u64, intercept: bool) {
            let mut random = fastrand::Rng::with_seed(seed);
            let target: Vec<f32> = (0..60).map(|row| (row % classes) as f32).collect();
            let mut column = |shape: fn(f32) -> f32| -> Vec<f32> {
                target.iter().map(|class| shape(class + 8.0 * random.f32())).collect()
            };
            let (huge, tiny, tailed) = (column(|x| x * 1e20), column(|x| x * 1e-20), column(f32::exp));
            let columns: [&[f32]; 5] = [&huge, &huge, &tiny, &tailed, &[7.0; 60]];
            let weights: Vec<f32> = (0..60).map(|_| 0.5 + random.f32()).collect();
            let rows = Rows { columns: &columns, target: &target, weights: &weights, classes: Some(classes) };
            let options = Options { c: 2.0, intercept, max_iter: 100, tol: 1e-8 };
            let model = fit(rows, classes, &options, &Cancel::default()).unwrap();
            let chances = predict(&model, classes, &columns);
            for (own, class) in model.chunks(6).zip(first_scored(classes)..) {
                for (coefficient, column) in own.iter().zip(columns) {
                    let residual = |row: usize| f64::from(row % classes == class) - chances[row * classes + class];
                    let pull: f64 = (0..60).map(|row| f64::from(weights[row]) * f64::from(column[row]) * residual(row)).sum();
                    let size: f64 = column.iter().map(|&value| f64::from(value)).sum();
                    prop_assert!((2.0 * pull - coefficient).abs() < 1e-5 * size, "{pull} {coefficient}");
                }
            }
        }
    }
}
