//! Sums of gradients by feature and bin, and the best split that they allow.

use super::bins::{BINS, Binned};
use rayon::prelude::*;

/// Cells added by one task; below this, sharing the work costs more than it saves.
const TASK_CELLS: usize = 1 << 17;

/// A gradient in the high 32 bits and a weight in the low 32, both in fixed point. One addition
/// sums both and, being exact, gives the same total in any order and on any number of threads.
pub type Packed = i64;

/// What the gradients' sizes, and the weights, add up to over all rows.
pub const FIXED_TOTAL: f64 = (1u32 << 30) as f64;

pub fn pack(gradient: f64, weight: f64) -> Packed {
    ((gradient as i64) << 32) + (weight as i64).max(1)
}

fn unpack(sum: Packed) -> (f32, f32) {
    ((sum >> 32) as i32 as f32, sum as i32 as f32)
}

pub struct Histogram(Vec<[Packed; BINS]>);

#[derive(Debug, Clone, Copy)]
pub struct Split {
    pub feature: usize,
    /// Bins up to this one go left.
    pub bin: u8,
    pub gain: f32,
}

impl Histogram {
    pub fn of(binned: &Binned, rows: &[u32], gradients: &[Packed]) -> Self {
        let width = binned.edges.len();
        let tasks = (rows.len() * width / TASK_CELLS).clamp(1, rayon::current_num_threads());
        let part = |rows: &[u32]| {
            let mut sums = vec![[0; BINS]; width];
            for &row in rows {
                let gradient = gradients[row as usize];
                for (sums, &bin) in
                    sums.iter_mut().zip(&binned.by_row[row as usize * width..][..width])
                {
                    sums[bin as usize % BINS] += gradient;
                }
            }
            Self(sums)
        };
        let parts = rows.par_chunks(rows.len().div_ceil(tasks).max(1)).map(part);
        parts
            .reduce_with(|sum, part| sum.combined(&part, |a, b| a + b))
            .unwrap_or_else(|| part(&[]))
    }

    fn combined(mut self, other: &Self, combine: impl Fn(Packed, Packed) -> Packed) -> Self {
        let cells = self.0.as_flattened_mut().iter_mut().zip(other.0.as_flattened());
        cells.for_each(|(cell, &other)| *cell = combine(*cell, other));
        self
    }

    pub fn without(self, part: &Self) -> Self {
        self.combined(part, |a, b| a - b)
    }

    /// The split that most lowers squared error, leaving `min_weight` (fixed point) on each side.
    pub fn best_split(&self, features: &[usize], min_weight: f32) -> Option<Split> {
        let total: Packed = self.0[0].iter().sum();
        let score = |(gradient, weight): (f32, f32)| gradient * gradient / weight;
        let unsplit = score(unpack(total));
        let mut best = Split { feature: 0, bin: 0, gain: 0.0 };
        for &feature in features {
            let mut below = 0;
            for (bin, &sum) in self.0[feature].iter().enumerate() {
                below += sum;
                let (left, right) = (unpack(below), unpack(total - below));
                if right.1 < min_weight {
                    break;
                }
                let gain = score(left) + score(right) - unsplit;
                if left.1 >= min_weight && gain > best.gain {
                    best = Split { feature, bin: bin as u8, gain };
                }
            }
        }
        // Smaller gains are rounding error.
        (best.gain > unsplit * 1e-5).then_some(best)
    }
}
