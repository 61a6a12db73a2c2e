use crate::{Cancel, Result};
use ndarray::{Array2, linalg::general_mat_mul};
use rayon::prelude::*;

/// Rows multiplied at a time: small enough to stay in cache.
const BLOCK_ROWS: usize = 256;
/// The rows are summed in this many parts at any thread count, so that results repeat.
const PARTS: usize = 16;

/// Weighted means and population covariances of some columns.
pub struct Covariance {
    pub means: Vec<f64>,
    matrix: Array2<f64>,
}

impl Covariance {
    pub fn of(columns: &[&[f32]], weights: Option<&[f32]>, cancel: &Cancel) -> Result<Self> {
        let (width, rows) = (columns.len(), columns.first().map_or(0, |column| column.len()));
        let weight = |row: usize| weights.map_or(1.0, |weights| f64::from(weights[row]));
        let total = (0..rows).map(weight).sum::<f64>().max(f64::MIN_POSITIVE);
        let means: Vec<f64> = columns
            .par_iter()
            .map(|column| {
                // Summed around the first value, so that a constant column gets exactly 0 variance.
                let first = column.first().map_or(0.0, |&value| f64::from(value));
                let terms = column.iter().enumerate();
                first
                    + terms.map(|(row, &v)| (f64::from(v) - first) * weight(row)).sum::<f64>()
                        / total
            })
            .collect();
        let part_rows = rows.div_ceil(PARTS).max(BLOCK_ROWS);
        let parts = (0..rows.div_ceil(part_rows)).into_par_iter().map(|part| {
            let end = rows.min((part + 1) * part_rows);
            let mut sum = Array2::zeros((width, width));
            let mut block = Array2::zeros((width, BLOCK_ROWS));
            for start in (part * part_rows..end).step_by(BLOCK_ROWS) {
                cancel.check()?;
                let span = start..end.min(start + BLOCK_ROWS);
                let roots: Vec<f64> = span.clone().map(|row| weight(row).sqrt()).collect();
                for ((mut out, column), mean) in
                    block.rows_mut().into_iter().zip(columns).zip(&means)
                {
                    let out: &mut [f64] = out.as_slice_mut().expect("rows are contiguous");
                    for ((out, &value), root) in
                        out.iter_mut().zip(&column[span.clone()]).zip(&roots)
                    {
                        *out = (f64::from(value) - mean) * root;
                    }
                    out[roots.len()..].fill(0.0);
                }
                general_mat_mul(1.0, &block, &block.t(), 1.0, &mut sum);
            }
            Ok(sum)
        });
        let parts: Vec<Array2<f64>> = parts.collect::<Result<_>>()?;
        let sum = parts.into_iter().fold(Array2::zeros((width, width)), |sum, part| sum + part);
        Ok(Self { means, matrix: sum / total })
    }

    pub fn get(&self, a: usize, b: usize) -> f64 {
        self.matrix[[a, b]]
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
            Covariance::of(&[&[1.0, 5.0], &[2.0, 0.0]], Some(&[3.0, 1.0]), &cancel).unwrap();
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
