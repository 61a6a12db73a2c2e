use foretide_base::stats::dot;

/// Relative to values near 1, anything smaller is rounding noise.
const NOISE: f64 = 1e-11;

/// The regressions of one target on the first 1, 2, 3… columns of a design. One QR decomposition,
/// by modified Gram–Schmidt, serves them all.
pub struct NestedFits {
    rows: usize,
    /// The rows of R, each from its diagonal on. The last entry is the target's share.
    r: Vec<Vec<f64>>,
    residuals: Vec<f64>,
}

impl NestedFits {
    /// All values must be of a size near 1, and there must be more rows than regressors.
    pub fn new(mut columns: Vec<Vec<f64>>, target: &[f64]) -> Self {
        let (rows, width) = (target.len(), columns.len());
        let noise = NOISE * (rows as f64).sqrt();
        let mut fits = Self { rows, r: Vec::new(), residuals: Vec::new() };
        columns.push(target.to_vec());
        for at in 0..width {
            let (done, rest) = columns.split_at_mut(at + 1);
            let axis = &done[at];
            let pivot = dot(axis, axis).sqrt();
            if pivot < noise {
                break;
            }
            let mut row = vec![pivot];
            for column in rest {
                let share = dot(axis, column) / pivot;
                let along = share / pivot;
                column.iter_mut().zip(axis).for_each(|(value, axis)| *value -= along * axis);
                row.push(share);
            }
            let left = dot(&columns[width], &columns[width]);
            fits.residuals.push(if left < noise * noise { 0.0 } else { left });
            fits.r.push(row);
        }
        fits
    }

    /// How many leading columns are independent. Only fits that narrow are defined.
    pub fn rank(&self) -> usize {
        self.r.len()
    }

    /// The sum of squared residuals; exactly 0 for a perfect fit.
    pub fn residual(&self, columns: usize) -> f64 {
        self.residuals[columns - 1]
    }

    fn share(&self, column: usize) -> f64 {
        self.r[column][self.r[column].len() - 1]
    }

    pub fn coefficients(&self, columns: usize) -> Vec<f64> {
        let mut found = vec![0.0; columns];
        for at in (0..columns).rev() {
            found[at] = (self.share(at) - dot(&self.r[at][1..], &found[at + 1..])) / self.r[at][0];
        }
        found
    }

    /// The t statistic of the last of the columns.
    pub fn last_t(&self, columns: usize) -> f64 {
        self.share(columns - 1) / (self.residual(columns) / (self.rows - columns) as f64).sqrt()
    }
}
