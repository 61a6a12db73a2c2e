//! Predicts from the outcomes of the nearest training rows.

mod search;

use crate::{Loss, Rows, classes};
use foretide_base::{Cancel, Result};
use rayon::prelude::*;
use search::{Euclidean, Manhattan, Minkowski, ScaledEuclidean, pack, search};

/// Queries that share a pass over the training rows, so that each block is read from cache.
const QUERIES: usize = 32;

#[derive(Debug, Clone, Copy, PartialEq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Weights {
    Uniform,
    /// By the inverse of the distance. Rows at distance 0, if any, are the only ones to count.
    Distance,
}

#[derive(Debug, Clone, serde::Deserialize)]
pub struct Options {
    /// One search serves all these counts.
    pub neighbors: Vec<usize>,
    /// The Minkowski power.
    pub p: f64,
    pub weights: Weights,
    /// Squared gives the neighbours' mean, absolute their median.
    pub loss: Loss,
    /// Whether the features are known to be of like size.
    pub scaled: bool,
}

/// `(target, weight)` of each neighbour.
fn outcomes(training: Rows, nearest: &[(f64, usize)], weights: Weights) -> Vec<(f32, f32)> {
    let outcome = |&(distance, row): &(f64, usize)| {
        // Relative to the nearest, so that no weight overflows.
        let is_full = weights == Weights::Uniform || distance == 0.0;
        let closeness = if is_full { 1.0 } else { (nearest[0].0 / distance) as f32 };
        (training.target[row], training.weights[row] * closeness)
    };
    nearest.iter().map(outcome).collect()
}

/// For each count of neighbours, `[query]` or `[query][class]`. Needs at least one column.
pub fn predict(
    training: Rows,
    queries: &[&[f32]],
    options: &Options,
    cancel: &Cancel,
) -> Result<Vec<Vec<f64>>> {
    let blocks = pack(training.columns, training.target.len());
    let (count, width, cells) = (queries[0].len(), queries.len(), training.classes.unwrap_or(1));
    let most = options.neighbors.iter().copied().max().unwrap_or(1).min(training.target.len());
    let answer = |start: usize| {
        cancel.check()?;
        let rows = start..count.min(start + QUERIES);
        let flat: Vec<f32> =
            rows.flat_map(|row| queries.iter().map(move |column| column[row])).collect();
        let found = match options.p {
            2.0 if options.scaled => search(ScaledEuclidean, &blocks, &flat, width, most),
            2.0 => search(Euclidean, &blocks, &flat, width, most),
            1.0 => search(Manhattan, &blocks, &flat, width, most),
            p => search(Minkowski(p), &blocks, &flat, width, most),
        };
        let mut answers = vec![vec![0.0; found.len() * cells]; options.neighbors.len()];
        let mut voters = Vec::with_capacity(most);
        for (query, nearest) in found.iter().enumerate() {
            let outcomes = outcomes(training, nearest, options.weights);
            for (answers, &neighbors) in answers.iter_mut().zip(&options.neighbors) {
                outcomes[..neighbors.min(outcomes.len())].clone_into(&mut voters);
                let out = &mut answers[query * cells..][..cells];
                match training.classes {
                    Some(_) => classes::shares(voters.iter().copied(), out),
                    None => out[0] = options.loss.best_constant(&mut voters).into(),
                }
            }
        }
        Ok(answers)
    };
    let parts: Vec<_> =
        (0..count).into_par_iter().step_by(QUERIES).map(answer).collect::<Result<_>>()?;
    let join = |at: usize| parts.iter().flat_map(|part| &part[at]).copied().collect();
    Ok((0..options.neighbors.len()).map(join).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #[test]
        fn equals_sorting_all_rows(
            rows in prop::collection::vec((-9i8..9, -9i8..9, -99i8..99), 1..400),
            query in (-9i8..9, -9i8..9),
            neighbors in prop::collection::vec(1usize..12, 1..4),
            p in 1u32..4,
            scaled: bool,
            power in prop::sample::select(vec![0, 70, -80]),
        ) {
            // Squares of such sizes are beyond single precision.
            let size = 2f32.powi(if scaled { 0 } else { power });
            let column = |pick: fn(&(i8, i8, i8)) -> i8| rows.iter().map(|row| f32::from(pick(row))).collect::<Vec<_>>();
            let sized = |pick| column(pick).iter().map(|value| value * size).collect::<Vec<_>>();
            let (a, b, target) = (sized(|row| row.0), sized(|row| row.1), column(|row| row.2));
            let training = Rows { columns: &[&a, &b], target: &target, weights: &vec![1.0; rows.len()], classes: None };
            let options = Options { neighbors, p: p.into(), weights: Weights::Uniform, loss: Loss::Squared, scaled };
            let found = predict(training, &[&[f32::from(query.0) * size], &[f32::from(query.1) * size]], &options, &Cancel::default());
            let mut sorted = rows.clone();
            sorted.sort_by_key(|row| i32::from(row.0 - query.0).abs().pow(p) + i32::from(row.1 - query.1).abs().pow(p));
            for (found, &neighbors) in found.unwrap().iter().zip(&options.neighbors) {
                let nearest = &sorted[..neighbors.min(sorted.len())];
                let expected = nearest.iter().map(|row| f64::from(row.2)).sum::<f64>() / nearest.len() as f64;
                prop_assert!((found[0] - expected).abs() < 1e-4);
            }
        }
    }
}
