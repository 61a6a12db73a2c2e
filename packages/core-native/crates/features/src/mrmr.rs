//! Minimum redundancy, maximum relevance ranking (Peng, Long and Ding 2005) on correlations.

use foretide_base::{Cancel, Covariance, Result};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Ranked {
    pub column: usize,
    /// The absolute correlation with the target.
    pub relevance: f64,
}

/// The columns, best first. Each pick has the most relevance less its mean correlation with the
/// earlier picks or, for the first, with all columns. Ties keep their order; constants go last.
pub fn rank_mrmr(columns: &[&[f32]], target: &[f32], cancel: &Cancel) -> Result<Vec<Ranked>> {
    let count = columns.len();
    let covariance = Covariance::of(&[columns, &[target]].concat(), None, cancel)?;
    let strength = |a: usize, b: usize| covariance.correlation(a, b).abs();
    Ok(order_by_mrmr(count, |column| covariance.get(column, column) > 0.0, strength))
}

/// `strength` is the absolute correlation of two columns, where column `count` is the target.
pub(crate) fn order_by_mrmr(
    count: usize,
    varies: impl Fn(usize) -> bool,
    strength: impl Fn(usize, usize) -> f64,
) -> Vec<Ranked> {
    let (mut left, constant): (Vec<usize>, Vec<usize>) = (0..count).partition(|&c| varies(c));
    let mut picked: Vec<usize> = Vec::with_capacity(count);
    let mut redundancy = vec![0.0; count];
    while !left.is_empty() {
        let score = |&column: &usize| {
            let overlap = match picked.len() {
                0 => {
                    left.iter().map(|&other| strength(column, other)).sum::<f64>()
                        / left.len() as f64
                }
                picks => redundancy[column] / picks as f64,
            };
            strength(column, count) - overlap
        };
        let best = left.iter().map(score).enumerate().rev().max_by(|a, b| a.1.total_cmp(&b.1));
        let pick = left.remove(best.map_or(0, |(place, _)| place));
        left.iter().for_each(|&column| redundancy[column] += strength(column, pick));
        picked.push(pick);
    }
    picked
        .into_iter()
        .chain(constant)
        .map(|column| Ranked { column, relevance: strength(column, count) })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_copy_ranks_below_a_weaker_but_new_column() {
        let (a, b) = ([1.0, 1.0, -1.0, -1.0], [1.0, -1.0, 1.0, -1.0]);
        // 12a + 5b correlates 12/13 with a and 5/13 with b.
        let target = [17.0, 7.0, -7.0, -17.0];
        let ranked = rank_mrmr(&[&[3.0; 4], &a, &a, &b], &target, &Cancel::default()).unwrap();
        assert_eq!(ranked.iter().map(|ranked| ranked.column).collect::<Vec<_>>(), [1, 3, 2, 0]);
        assert!((ranked[0].relevance - 12.0 / 13.0).abs() < 1e-12);
        assert!((ranked[1].relevance - 5.0 / 13.0).abs() < 1e-12);
    }
}
