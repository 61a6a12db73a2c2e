use crate::{Cancel, Result, prefetch, vectorized};
use pulp::{Arch, Simd, WithSimd};
use rayon::prelude::*;
use std::array::from_fn;

/// Rows multiplied at a time: few enough to stay in cache.
const BLOCK_ROWS: usize = 384;
/// The rows are summed in this many parts at any thread count, so that results repeat.
const PARTS: usize = 16;
/// Columns on each side of a tile of products, whose sums stay in registers.
const TILE: usize = 4;

/// A line longer than its rows, so that columns do not compete for the same cache sets.
#[derive(Clone)]
#[repr(align(64))]
struct BlockColumn([f64; BLOCK_ROWS + 8]);

/// Adds the product of each pair of columns to the lower triangle of `sums`.
struct Products<'a, Next> {
    block: &'a [BlockColumn],
    /// A multiple of 8.
    rows: usize,
    sums: &'a mut [f64],
    /// The next block's values, in pieces. One is fetched for each tile, so that none is waited for.
    next: Next,
}

impl<'a, T: 'a, Next: Iterator<Item = &'a [T]>> WithSimd for Products<'a, Next> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { block, rows, sums, mut next } = self;
        let tiles = block.as_chunks::<TILE>().0;
        for (i, left) in tiles.iter().enumerate() {
            for (j, right) in tiles[..=i].iter().enumerate() {
                prefetch(next.next().unwrap_or_default());
                let left = left.each_ref().map(|column| S::as_simd_f64s(&column.0[..rows]).0);
                let right = right.each_ref().map(|column| S::as_simd_f64s(&column.0[..rows]).0);
                let mut tile = [[simd.splat_f64s(0.0); TILE]; TILE];
                for at in 0..left[0].len() {
                    for a in 0..TILE {
                        for b in 0..TILE {
                            tile[a][b] = simd.mul_add_e_f64s(left[a][at], right[b][at], tile[a][b]);
                        }
                    }
                }
                for (a, lanes) in tile.into_iter().enumerate() {
                    let out = &mut sums[(i * TILE + a) * block.len() + j * TILE..][..TILE];
                    for b in 0..TILE {
                        out[b] += simd.reduce_sum_f64s(lanes[b]);
                    }
                }
            }
        }
    }
}

/// Near a column's mean, and exactly the value of a constant one, whose variance is then exactly 0.
fn rough_centre<T: Copy + Into<f64>>(column: &[T]) -> f64 {
    let first = column.first().map_or(0.0, |&value| value.into());
    let sample = column.iter().step_by(column.len() / 256 + 1);
    let count = sample.len().max(1) as f64;
    first + sample.map(|&value| value.into() - first).sum::<f64>() / count
}

/// Weighted means and population covariances of some columns. A NaN spoils only its own column's.
pub struct Covariance {
    pub means: Vec<f64>,
    /// Mean products around the rough centres: the lower triangle of a square this `wide`.
    products: Vec<f64>,
    wide: usize,
}

impl Covariance {
    pub fn of<T: Copy + Into<f64> + Sync>(
        columns: &[&[T]],
        weights: Option<&[f32]>,
        cancel: &Cancel,
    ) -> Result<Self> {
        let (width, rows) = (columns.len(), columns.first().map_or(0, |column| column.len()));
        // A column of ones follows the others, so that one pass also gives the means.
        let wide = (width + 1).next_multiple_of(TILE);
        let centres: Vec<f64> = columns.iter().map(|column| rough_centre(column)).collect();
        let part_rows = rows.div_ceil(PARTS).max(BLOCK_ROWS);
        let parts = (0..rows.div_ceil(part_rows)).into_par_iter().map(|part| {
            let end = rows.min((part + 1) * part_rows);
            let mut sums = vec![0.0; wide * wide];
            let mut block = vec![BlockColumn([0.0; BLOCK_ROWS + 8]); wide];
            for start in (part * part_rows..end).step_by(BLOCK_ROWS) {
                cancel.check()?;
                let span = start..end.min(start + BLOCK_ROWS);
                let padded = span.len().next_multiple_of(8);
                let (own, rest) = block.split_at_mut(width);
                let roots = &mut rest[0].0;
                *roots = from_fn(|at| f64::from(at < span.len()));
                for (root, &weight) in
                    roots.iter_mut().zip(weights.map_or(&[][..], |w| &w[span.clone()]))
                {
                    *root = f64::from(weight).sqrt();
                }
                vectorized! {
                    for ((out, column), centre) in own.iter_mut().zip(columns).zip(&centres) {
                        let cells = out.0.iter_mut().zip(&column[span.clone()]).zip(&*roots);
                        for ((out, &value), root) in cells {
                            *out = (value.into() - centre) * root;
                        }
                        out.0[span.len()..padded].fill(0.0);
                    }
                }
                let ahead = span.end..end.min(span.end + BLOCK_ROWS);
                let next =
                    columns.iter().flat_map(|column| column[ahead.clone()].chunks(BLOCK_ROWS / 3));
                Arch::new().dispatch(Products {
                    block: &block,
                    rows: padded,
                    sums: &mut sums,
                    next,
                });
            }
            Ok(sums)
        });
        let mut products = vec![0.0; wide * wide];
        for part in parts.collect::<Result<Vec<_>>>()? {
            products.iter_mut().zip(part).for_each(|(sum, part)| *sum += part);
        }
        let total = products[width * wide + width].max(f64::MIN_POSITIVE);
        products.iter_mut().for_each(|sum| *sum /= total);
        let means = centres.iter().zip(&products[width * wide..]).map(|(a, b)| a + b).collect();
        Ok(Self { means, products, wide })
    }

    pub fn get(&self, a: usize, b: usize) -> f64 {
        let offsets = &self.products[self.means.len() * self.wide..];
        self.products[a.max(b) * self.wide + a.min(b)] - offsets[a] * offsets[b]
    }

    /// Pearson's correlation; 0 when either column is constant.
    pub fn correlation(&self, a: usize, b: usize) -> f64 {
        let spread = self.get(a, a).sqrt() * self.get(b, b).sqrt();
        if spread > 0.0 { self.get(a, b) / spread } else { 0.0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_weight_of_two_equals_a_repeated_row() {
        let cancel = Cancel::default();
        let weighted =
            Covariance::of(&[&[1.0f32, 5.0], &[2.0, 0.0]], Some(&[3.0, 1.0]), &cancel).unwrap();
        assert_eq!(weighted.means, [2.0, 1.5]);
        assert!((weighted.get(0, 0) - 3.0).abs() < 1e-12);
        assert!((weighted.get(0, 1) + 1.5).abs() < 1e-12);
        assert!((weighted.correlation(0, 1) + 1.0).abs() < 1e-12);
    }

    #[test]
    fn spans_many_blocks() {
        let ramp: Vec<f32> = (0..10_001).map(|i| i as f32).collect();
        let result = Covariance::of(&[&ramp, &[0.1; 10_001]], None, &Cancel::default()).unwrap();
        // The variance of 0..n is (n² - 1) / 12.
        assert!((result.get(0, 0) - (10_001f64.powi(2) - 1.0) / 12.0).abs() < 1e-5);
        assert_eq!(result.get(1, 1), 0.0);
    }
}
