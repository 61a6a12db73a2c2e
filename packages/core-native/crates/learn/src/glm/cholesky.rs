//! Solves symmetric, positive semi-definite systems.

use foretide_base::stats::dot;

/// Each diagonal entry grows by this share, so that collinear columns leave a pivot.
const JITTER: f64 = 1e-11;

/// The rows of a lower triangle `L`, where the matrix is `L Lᵀ`.
pub struct Cholesky(Vec<Vec<f64>>);

impl Cholesky {
    /// Takes the rows of the matrix's lower triangle.
    pub fn of(mut rows: Vec<Vec<f64>>) -> Self {
        for at in 0..rows.len() {
            let (above, rest) = rows.split_at_mut(at);
            let row = &mut rest[0];
            for (j, other) in above.iter().enumerate() {
                row[j] = (row[j] - dot(&row[..j], other)) / other[j];
            }
            let pivot = row[at] * (1.0 + JITTER) - dot(&row[..at], row);
            // An infinite pivot holds an unknown at 0 when the matrix says nothing about it.
            row[at] = if pivot > 0.0 { pivot.sqrt() } else { f64::INFINITY };
        }
        Self(rows)
    }

    /// Replaces the right-hand side by the solution.
    pub fn solve(&self, values: &mut [f64]) {
        for (at, row) in self.0.iter().enumerate() {
            values[at] = (values[at] - dot(&values[..at], row)) / row[at];
        }
        for (at, row) in self.0.iter().enumerate().rev() {
            let solved = values[at] / row[at];
            values[at] = solved;
            values[..at].iter_mut().zip(row).for_each(|(value, entry)| *value -= entry * solved);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn solves_a_small_system() {
        let mut values = [8.0, 15.0, 11.0];
        Cholesky::of(vec![vec![4.0], vec![2.0, 5.0], vec![0.0, 1.0, 3.0]]).solve(&mut values);
        assert!(values.iter().zip([1.0, 2.0, 3.0]).all(|(a, b)| (a - b).abs() < 1e-9));
    }
}
