//! Features cut into ranges, mostly of about equally many rows.

use rayon::prelude::*;
use std::array::from_fn;
use std::collections::BinaryHeap;

/// Few enough that the histograms of some 80 features fit the first-level cache.
pub const FEW_BINS: usize = 64;
pub const MAX_BINS: usize = 256;
/// Edges compared at once. A value is placed among the groups, and then within one.
const GROUP: usize = 16;
const SAMPLE_ROWS: usize = 20_000;
const CHUNK_ROWS: usize = 1024;

pub struct Binned {
    /// `[row][feature]`, for building histograms.
    pub by_row: Vec<u8>,
    /// `[feature][row]`, for splitting rows.
    pub by_column: Vec<Vec<u8>>,
    /// Bin `b` of a feature holds the values up to `edges[feature][b]`.
    pub edges: Vec<Vec<f32>>,
}

/// The places in `sorted` where a new bin starts.
fn even_cuts(sorted: &[f32], bins: usize) -> Vec<usize> {
    let runs: Vec<usize> = sorted.chunk_by(|a, b| a == b).map(<[f32]>::len).collect();
    let (mut cuts, mut left, mut held) = (Vec::new(), sorted.len(), 0);
    for (index, pair) in runs.windows(2).enumerate() {
        let free_bins = bins - cuts.len();
        held += pair[0];
        let is_full = held.max(pair[1]) * free_bins >= left;
        if free_bins > 1 && (is_full || runs.len() - index <= free_bins) {
            (left, held) = (left - held, 0);
            cuts.push(sorted.len() - left);
        }
    }
    cuts
}

/// Halves the widest bin until there are `bins`. Even bins lump a heavy tail together, though
/// much of the squared error lies there.
fn cut_widest(sorted: &[f32], cuts: Vec<usize>, bins: usize) -> Vec<usize> {
    let bin =
        |start: usize, end: usize| ((sorted[end - 1] - sorted[start]).abs().to_bits(), start, end);
    let bounds = [&[0], &cuts[..], &[sorted.len()]].concat();
    let mut by_width: BinaryHeap<_> = bounds.windows(2).map(|pair| bin(pair[0], pair[1])).collect();
    let mut cuts = cuts;
    while let Some((1.., start, end)) = by_width.pop().filter(|_| cuts.len() + 1 < bins) {
        let edge = between(sorted[start], sorted[end - 1]);
        let cut = start + sorted[start..end].partition_point(|&value| value <= edge);
        by_width.extend([bin(start, cut), bin(cut, end)]);
        cuts.push(cut);
    }
    cuts.sort_unstable();
    cuts
}

/// From `low` up to, but never at, `high`.
fn between(low: f32, high: f32) -> f32 {
    Some(low.midpoint(high)).filter(|&middle| middle < high).unwrap_or(low)
}

fn find_edges(column: &[f32], bins: usize) -> Vec<f32> {
    let mut sample: Vec<f32> =
        column.iter().copied().step_by(column.len().div_ceil(SAMPLE_ROWS).max(1)).collect();
    sample.sort_unstable_by(f32::total_cmp);
    // With few bins, none can be spared for the tails.
    let even = (bins * 3 / 4).max(bins.min(FEW_BINS));
    let mut cuts = even_cuts(&sample, even);
    if even < bins {
        cuts = cut_widest(&sample, cuts, bins);
    }
    cuts.into_iter().map(|cut| between(sample[cut - 1], sample[cut])).collect()
}

impl Binned {
    /// `bins` is at most [`MAX_BINS`].
    pub fn new(columns: &[&[f32]], rows: usize, bins: usize) -> Self {
        let edges: Vec<Vec<f32>> =
            columns.par_iter().map(|column| find_edges(column, bins)).collect();
        let bin = |(column, edges): (&&[f32], &Vec<f32>)| {
            let edge = |bin: usize| *edges.get(bin).unwrap_or(&f32::INFINITY);
            let groups: [[f32; GROUP]; MAX_BINS / GROUP] =
                from_fn(|group| from_fn(|at| edge(group * GROUP + at)));
            let ends = groups.map(|group| group[GROUP - 1]);
            let place = |&value: &f32| {
                let below = |edges: &[f32; GROUP]| {
                    edges.iter().map(|&edge| u32::from(edge < value)).sum::<u32>() as usize
                };
                let group = below(&ends);
                (group * GROUP + below(&groups[group])) as u8
            };
            column.iter().map(place).collect()
        };
        let by_column: Vec<Vec<u8>> = columns.par_iter().zip(&edges).map(bin).collect();
        let width = columns.len();
        let mut by_row = vec![0; rows * width];
        by_row.par_chunks_mut(CHUNK_ROWS * width).enumerate().for_each(|(chunk, out)| {
            for (feature, column) in by_column.iter().enumerate() {
                let cells = out[feature..].iter_mut().step_by(width);
                cells.zip(&column[chunk * CHUNK_ROWS..]).for_each(|(cell, &bin)| *cell = bin);
            }
        });
        Self { by_row, by_column, edges }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn few_values_get_a_bin_each_and_many_share_evenly() {
        assert_eq!(find_edges(&[3.0, 1.0, 1.0, 1.0, 7.0], 64), [2.0, 5.0]);
        let ramp: Vec<f32> = (0..640).map(|i| i as f32).collect();
        let expected: Vec<f32> = (1..64).map(|bin| bin as f32 * 10.0 - 0.5).collect();
        assert_eq!(find_edges(&ramp, 64), expected);
    }

    #[test]
    fn many_bins_tell_the_values_of_a_heavy_tail_apart() {
        let column: Vec<f32> = (1..=5000).rev().map(|rank| 1e6 / rank as f32).collect();
        let bins = &Binned::new(&[&column], 5000, 256).by_column[0];
        assert!(bins.is_sorted());
        assert_eq!(bins[4995..], [251, 252, 253, 254, 255]);
    }
}
