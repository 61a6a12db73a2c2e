//! Gradient boosting on histograms (Friedman 2001; Ke et al. 2017).

mod bins;
mod histogram;
mod tree;

use crate::{Loss, Rows};
use bins::Binned;
use foretide_base::{Cancel, Error, Result};
use histogram::{FIXED_TOTAL, Packed, pack};
use rayon::prelude::*;
use tree::{Grower, Node};

const PREDICT_ROWS: usize = 256;

#[derive(Debug, Clone, Copy, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Options {
    pub trees: usize,
    pub learning_rate: f32,
    pub max_leaves: usize,
    pub min_leaf_rows: usize,
    /// The share of rows that each tree learns from.
    pub row_share: f32,
    /// The share of features that each tree may split on.
    pub feature_share: f32,
    pub loss: Loss,
    pub seed: u64,
}

/// The nodes of all trees. A prediction is the sum of one leaf from each.
#[derive(Debug, Default, PartialEq)]
pub struct Forest {
    pub roots: Vec<i32>,
    /// -1 marks a leaf.
    pub features: Vec<i32>,
    /// A branch's threshold (values up to it go left), or a leaf's value.
    pub values: Vec<f32>,
    /// The left child; the right one follows it.
    pub children: Vec<i32>,
}

fn fill_gradients(out: &mut [Packed], residuals: &[f32], rows: Rows, loss: Loss, weight_unit: f64) {
    let slope = |residual: f32| {
        if loss == Loss::Absolute && residual != 0.0 { residual.signum() } else { residual }
    };
    let gradient = |(&residual, &weight): (&f32, &f32)| f64::from(slope(residual) * weight);
    let size: f64 = residuals.iter().zip(rows.weights).map(|row| gradient(row).abs()).sum();
    let unit = FIXED_TOTAL / size.max(f64::MIN_POSITIVE * FIXED_TOTAL);
    for (out, row) in out.iter_mut().zip(residuals.iter().zip(rows.weights)) {
        *out = pack(gradient(row) * unit, f64::from(*row.1) * weight_unit);
    }
}

/// Splits the row numbers into a random `share` and the rest, both ascending.
fn draw_rows(count: usize, share: f32, random: &mut fastrand::Rng) -> (Vec<u32>, Vec<u32>) {
    let (mut drawn, mut rest, mut taken) = (vec![0; count], vec![0; count], 0);
    for row in 0..count {
        (drawn[taken], rest[row - taken]) = (row as u32, row as u32);
        taken += usize::from(random.f32() < share);
    }
    drawn.truncate(taken);
    rest.truncate(count - taken);
    (drawn, rest)
}

/// Needs at least one row and one column.
pub fn fit(rows: Rows, options: &Options, cancel: &Cancel) -> Result<Forest> {
    let count = rows.target.len();
    let binned = Binned::new(rows.columns, count);
    let mut everything: Vec<_> =
        rows.target.iter().copied().zip(rows.weights.iter().copied()).collect();
    let start = options.loss.best_constant(&mut everything);
    let mut forest =
        Forest { roots: vec![0], features: vec![-1], values: vec![start], children: vec![0] };
    let mut residuals: Vec<f32> = rows.target.iter().map(|actual| actual - start).collect();
    let weight_unit =
        FIXED_TOTAL / rows.weights.iter().map(|&weight| f64::from(weight)).sum::<f64>();
    // Half a row of slack absorbs the rounding of the weights.
    let min_weight =
        ((options.min_leaf_rows as f64 - 0.5) * (FIXED_TOTAL / count as f64).floor()) as f32;
    let mut random = fastrand::Rng::with_seed(options.seed);
    let mut features: Vec<usize> = (0..rows.columns.len()).collect();
    let usable =
        ((features.len() as f32 * options.feature_share).ceil() as usize).clamp(1, features.len());
    let mut gradients = vec![0; count];
    for _ in 0..options.trees {
        cancel.check()?;
        random.shuffle(&mut features);
        let ((mut fitted, mut others), ()) = rayon::join(
            || draw_rows(count, options.row_share, &mut random),
            || fill_gradients(&mut gradients, &residuals, rows, options.loss, weight_unit),
        );
        let (features, max_leaves) = (&features[..usable], options.max_leaves);
        let grower =
            Grower { binned: &binned, gradients: &gradients, features, max_leaves, min_weight };
        let nodes = grower.grow(&mut fitted, &mut others);
        let value_of = |node: &Node| match node {
            Node::Branch { split, .. } => binned.edges[split.feature][split.bin as usize],
            Node::Leaf { fitted: range, .. } => {
                let item = |&row: &u32| (residuals[row as usize], rows.weights[row as usize]);
                let mut items: Vec<_> = fitted[range.clone()].iter().map(item).collect();
                options.learning_rate * options.loss.best_constant(&mut items)
            }
        };
        let values: Vec<f32> = nodes.par_iter().map(value_of).collect();
        let root = forest.values.len() as i32;
        forest.roots.push(root);
        for (node, value) in nodes.into_iter().zip(values) {
            let (feature, child) = match node {
                Node::Branch { split, left } => (split.feature as i32, root + left as i32),
                Node::Leaf { fitted: own, others: other } => {
                    fitted[own]
                        .iter()
                        .chain(&others[other])
                        .for_each(|&row| residuals[row as usize] -= value);
                    (-1, 0)
                }
            };
            forest.features.push(feature);
            forest.values.push(value);
            forest.children.push(child);
        }
    }
    Ok(forest)
}

impl Forest {
    pub fn predict(&self, columns: &[&[f32]], cancel: &Cancel) -> Result<Vec<f32>> {
        // A forest read from a file must not be able to send a walk round in circles.
        let descends = |node: usize| self.features[node] < 0 || self.children[node] > node as i32;
        if !(0..self.features.len()).all(descends) {
            return Err(Error::new(
                "BAD_MODEL",
                "The saved trees are damaged. Fit the model again.",
            ));
        }
        let mut out = vec![0.0; columns[0].len()];
        out.par_chunks_mut(PREDICT_ROWS).enumerate().try_for_each(|(chunk, out)| {
            for &root in &self.roots {
                for (row, sum) in (chunk * PREDICT_ROWS..).zip(out.iter_mut()) {
                    let mut node = root as usize;
                    while let Ok(feature) = usize::try_from(self.features[node]) {
                        node = self.children[node] as usize
                            + usize::from(columns[feature][row] > self.values[node]);
                    }
                    *sum += self.values[node];
                }
            }
            cancel.check()
        })?;
        Ok(out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const STUMP: Options = Options {
        trees: 1,
        learning_rate: 1.0,
        max_leaves: 2,
        min_leaf_rows: 1,
        row_share: 1.0,
        feature_share: 1.0,
        loss: Loss::Squared,
        seed: 0,
    };

    fn fit_and_predict(columns: &[&[f32]], target: &[f32], options: Options) -> Vec<f32> {
        let rows = Rows { columns, target, weights: &vec![1.0; target.len()] };
        fit(rows, &options, &Cancel::default())
            .unwrap()
            .predict(columns, &Cancel::default())
            .unwrap()
    }

    #[test]
    fn a_stump_predicts_each_side_s_mean_or_median() {
        let columns: [&[f32]; 2] =
            [&[1.0, 2.0, 1.0, 2.0, 1.0, 2.0], &[0.0, 0.0, 0.0, 1.0, 1.0, 1.0]];
        let target = [1.0, 2.0, 6.0, 20.0, 21.0, 28.0];
        assert_eq!(fit_and_predict(&columns, &target, STUMP), [3.0, 3.0, 3.0, 23.0, 23.0, 23.0]);
        let absolute = Options { loss: Loss::Absolute, ..STUMP };
        assert_eq!(fit_and_predict(&columns, &target, absolute), [2.0, 2.0, 2.0, 21.0, 21.0, 21.0]);
        assert_eq!(
            fit_and_predict(&columns, &target, Options { min_leaf_rows: 4, ..STUMP }),
            [13.0; 6]
        );
    }

    #[test]
    fn learns_an_interaction_alike_on_any_number_of_threads() {
        let mut random = fastrand::Rng::with_seed(1);
        let values: Vec<Vec<f32>> =
            (0..20).map(|_| (0..30_000).map(|_| random.f32()).collect()).collect();
        let columns: Vec<&[f32]> = values.iter().map(Vec::as_slice).collect();
        let target: Vec<f32> = columns[3].iter().zip(columns[7]).map(|(a, b)| a * b).collect();
        let options =
            Options { trees: 15, learning_rate: 0.4, max_leaves: 16, row_share: 0.8, ..STUMP };
        let on = |threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| fit_and_predict(&columns, &target, options))
        };
        let fitted = on(1);
        assert_eq!(fitted, on(3));
        // No additive model can get below the interaction's variance, 1/144.
        let error =
            fitted.iter().zip(&target).map(|(fit, actual)| (fit - actual).powi(2)).sum::<f32>()
                / 30_000.0;
        assert!(error < 0.1 / 144.0, "{error}");
    }
}
