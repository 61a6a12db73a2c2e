//! Means over the series that lie a given number of hops away in a graph.

use crate::fill::Grid;
use foldhash::HashSet;
use foretide_base::{Cancel, Result};
use rayon::prelude::*;

/// The series exactly `hops` edges from `series`, in order.
fn layer(adjacent: &[Vec<usize>], series: usize, hops: usize) -> Vec<usize> {
    let mut seen: HashSet<usize> = [series].into_iter().collect();
    let mut layer = vec![series];
    for _ in 0..hops {
        let reached = layer.iter().flat_map(|&member| &adjacent[member]);
        layer = reached.copied().filter(|&next| seen.insert(next)).collect();
    }
    layer.sort_unstable();
    layer
}

/// For each cell, the mean at that time over the series exactly `hops` away; NaN if none has a
/// value. `edges` holds pairs of series, and is undirected. If `strict`, a NaN is not skipped.
pub fn layer_means(
    grid: &Grid,
    edges: &[u32],
    hops: usize,
    strict: bool,
    cancel: &Cancel,
) -> Result<Vec<f64>> {
    let mut adjacent = vec![Vec::new(); grid.offsets.count()];
    for &[a, b] in edges.as_chunks::<2>().0 {
        adjacent[a as usize].push(b as usize);
        adjacent[b as usize].push(a as usize);
    }
    let mut means = vec![0.0; grid.values.len()];
    grid.offsets.split(&mut means).into_par_iter().enumerate().try_for_each(|(series, sums)| {
        let mut counts = vec![0.0; sums.len()];
        for member in layer(&adjacent, series, hops) {
            let (first, values) = grid.beside(series, member);
            for ((sum, count), value) in sums.iter_mut().zip(&mut counts).skip(first).zip(values) {
                if strict || !value.is_nan() {
                    (*sum, *count) = (*sum + value, *count + 1.0);
                }
            }
        }
        sums.iter_mut().zip(counts).for_each(|(sum, count)| *sum /= count);
        cancel.check()
    })?;
    Ok(means)
}
