//! Exact nearest neighbours by Euclidean distance. Ties go to the earlier row.

use crate::{Loss, Rows};
use foretide_base::{Cancel, Result};
use multiversion::multiversion;
use rayon::prelude::*;
use std::collections::BinaryHeap;

/// Training rows compared at once.
const LANES: usize = 64;
/// Queries that share a pass over the training rows, so that each block is read from cache.
const QUERIES: usize = 32;

#[derive(Debug, Clone, Copy, serde::Deserialize)]
pub struct Options {
    pub neighbors: usize,
    /// Squared gives the neighbours' mean, absolute their median.
    pub loss: Loss,
}

/// `[block][feature]`, padded with infinity.
fn pack(columns: &[&[f32]], rows: usize) -> Vec<[f32; LANES]> {
    let block = |start: usize| {
        columns.iter().map(move |column| {
            std::array::from_fn(|lane| *column.get(start + lane).unwrap_or(&f32::INFINITY))
        })
    };
    (0..rows).step_by(LANES).flat_map(block).collect()
}

/// For each query (`[query][feature]`), the nearest rows as `(bits of the squared distance, row)`.
/// The bits of non-negative floats sort as the floats do.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn search(
    blocks: &[[f32; LANES]],
    queries: &[f32],
    width: usize,
    neighbors: usize,
) -> Vec<BinaryHeap<(u32, u32)>> {
    let mut nearest = vec![BinaryHeap::with_capacity(neighbors + 1); queries.len() / width];
    let mut limits = vec![f32::INFINITY; nearest.len()];
    for (index, block) in blocks.chunks_exact(width).enumerate() {
        for ((query, nearest), limit) in
            queries.chunks_exact(width).zip(&mut nearest).zip(&mut limits)
        {
            let mut distances = [0.0f32; LANES];
            for (values, &wanted) in block.iter().zip(query) {
                for lane in 0..LANES {
                    distances[lane] += (values[lane] - wanted) * (values[lane] - wanted);
                }
            }
            let mut closer = (0..LANES)
                .fold(0u64, |mask, lane| mask | u64::from(distances[lane] < *limit) << lane);
            while closer != 0 {
                let lane = closer.trailing_zeros() as usize;
                closer &= closer - 1;
                let found = (distances[lane].to_bits(), (index * LANES + lane) as u32);
                if nearest.len() < neighbors {
                    nearest.push(found);
                } else if let Some(mut farthest) =
                    nearest.peek_mut().filter(|farthest| found < **farthest)
                {
                    *farthest = found;
                }
            }
            if let Some(farthest) = nearest.peek().filter(|_| nearest.len() == neighbors) {
                *limit = f32::from_bits(farthest.0);
            }
        }
    }
    nearest
}

/// Needs at least one column.
pub fn predict(
    training: Rows,
    queries: &[&[f32]],
    options: &Options,
    cancel: &Cancel,
) -> Result<Vec<f32>> {
    let blocks = pack(training.columns, training.target.len());
    let mut out = vec![0.0; queries[0].len()];
    out.par_chunks_mut(QUERIES).enumerate().try_for_each(|(chunk, out)| {
        let rows = chunk * QUERIES..chunk * QUERIES + out.len();
        let flat: Vec<f32> =
            rows.flat_map(|row| queries.iter().map(move |column| column[row])).collect();
        let neighbors = options.neighbors.min(training.target.len());
        for (out, nearest) in out.iter_mut().zip(search(&blocks, &flat, queries.len(), neighbors)) {
            let outcome = |(_, row): (u32, u32)| {
                (training.target[row as usize], training.weights[row as usize])
            };
            *out = options
                .loss
                .best_constant(&mut nearest.into_iter().map(outcome).collect::<Vec<_>>());
        }
        cancel.check()
    })?;
    Ok(out)
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #[test]
        fn equals_sorting_all_rows(
            rows in prop::collection::vec((-9i8..9, -9i8..9, -99i8..99), 1..200),
            query in (-9i8..9, -9i8..9),
            neighbors in 1usize..12,
        ) {
            let column = |pick: fn(&(i8, i8, i8)) -> i8| rows.iter().map(|row| f32::from(pick(row))).collect::<Vec<_>>();
            let (a, b, target) = (column(|row| row.0), column(|row| row.1), column(|row| row.2));
            let training = Rows { columns: &[&a, &b], target: &target, weights: &vec![1.0; rows.len()] };
            let options = Options { neighbors, loss: Loss::Squared };
            let found = predict(training, &[&[query.0.into()], &[query.1.into()]], &options, &Cancel::default());
            let mut sorted = rows.clone();
            sorted.sort_by_key(|row| i32::from(row.0 - query.0).pow(2) + i32::from(row.1 - query.1).pow(2));
            sorted.truncate(neighbors);
            let expected = sorted.iter().map(|row| f32::from(row.2)).sum::<f32>() / sorted.len() as f32;
            prop_assert!((found.unwrap()[0] - expected).abs() < 1e-4);
        }
    }
}
