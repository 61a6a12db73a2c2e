//! Features cut into at most [`BINS`] ranges of about equally many rows.

use rayon::prelude::*;

/// Few enough that the histograms of some 80 features fit the first-level cache.
pub const BINS: usize = 64;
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

fn find_edges(column: &[f32]) -> Vec<f32> {
    let mut sample: Vec<f32> =
        column.iter().copied().step_by(column.len().div_ceil(SAMPLE_ROWS).max(1)).collect();
    sample.sort_unstable_by(f32::total_cmp);
    let runs: Vec<&[f32]> = sample.chunk_by(|a, b| a == b).collect();
    let (mut edges, mut left, mut held) = (Vec::new(), sample.len(), 0);
    for (index, pair) in runs.windows(2).enumerate() {
        let free_bins = BINS - edges.len();
        held += pair[0].len();
        let is_full = held.max(pair[1].len()) * free_bins >= left;
        if free_bins > 1 && (is_full || runs.len() - index <= free_bins) {
            let middle = pair[0][0].midpoint(pair[1][0]);
            edges.push(if middle < pair[1][0] { middle } else { pair[0][0] });
            (left, held) = (left - held, 0);
        }
    }
    edges
}

impl Binned {
    pub fn new(columns: &[&[f32]], rows: usize) -> Self {
        let edges: Vec<Vec<f32>> = columns.par_iter().map(|column| find_edges(column)).collect();
        let bin = |(column, edges): (&&[f32], &Vec<f32>)| {
            let padded: [f32; BINS] =
                std::array::from_fn(|bin| *edges.get(bin).unwrap_or(&f32::INFINITY));
            column
                .iter()
                .map(|&value| padded.iter().map(|&edge| u32::from(edge < value)).sum::<u32>() as u8)
                .collect()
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
        assert_eq!(find_edges(&[3.0, 1.0, 1.0, 1.0, 7.0]), [2.0, 5.0]);
        let ramp: Vec<f32> = (0..640).map(|i| i as f32).collect();
        let expected: Vec<f32> = (1..64).map(|bin| bin as f32 * 10.0 - 0.5).collect();
        assert_eq!(find_edges(&ramp), expected);
    }
}
