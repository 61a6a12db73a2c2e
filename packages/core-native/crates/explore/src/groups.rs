//! Summaries of per-series numbers within each level of a static column.

use rayon::prelude::*;

/// A table with a row for each series, and the level of each row. NaN is skipped.
pub struct Grouped<'a> {
    /// `[series, columns]`.
    pub values: &'a [f64],
    pub codes: &'a [i32],
    pub levels: usize,
}

impl Grouped<'_> {
    /// Joins what `summarize` makes of each column, given as `(series, level, value)`.
    fn by_column(
        &self,
        summarize: impl Fn(&mut dyn Iterator<Item = (usize, usize, f64)>) -> Vec<f64> + Sync,
    ) -> Vec<f64> {
        let width = self.values.len() / self.codes.len().max(1);
        let column = |column: usize| {
            let cells = self.codes.iter().enumerate().map(|(series, &code)| {
                (series, code as usize, self.values[series * width + column])
            });
            summarize(&mut cells.filter(|cell| !cell.2.is_nan()))
        };
        (0..width).into_par_iter().flat_map_iter(column).collect()
    }

    /// `[columns, levels, bins]`: how many series, or how much weight, each bin holds. A bin
    /// includes its upper edge, and the outer bins take everything beyond them.
    pub fn histograms(&self, edges: &[f64], weights: Option<&[f64]>) -> Vec<f64> {
        let (bins, inner) = (edges.len() - 1, &edges[1..edges.len() - 1]);
        self.by_column(|cells| {
            let mut sums = vec![0.0; self.levels * bins];
            for (series, level, value) in cells {
                let bin = inner.partition_point(|&edge| edge < value);
                sums[level * bins + bin] += weights.map_or(1.0, |weights| weights[series]);
            }
            sums
        })
    }

    /// `[columns, levels, shares]`, interpolated linearly. NaN for a level with no value.
    pub fn quantiles(&self, shares: &[f64]) -> Vec<f64> {
        self.by_column(|cells| {
            let mut levels = vec![Vec::new(); self.levels];
            cells.for_each(|(_, level, value)| levels[level].push(value));
            levels.iter_mut().for_each(|values| values.sort_unstable_by(f64::total_cmp));
            let quantile = |sorted: &[f64], share: f64| {
                let at = share * sorted.len().checked_sub(1)? as f64;
                let (below, above) = (sorted[at as usize], sorted[at.ceil() as usize]);
                Some(below + (above - below) * at.fract())
            };
            let of_level = |sorted: &Vec<f64>| -> Vec<f64> {
                shares.iter().map(|&share| quantile(sorted, share).unwrap_or(f64::NAN)).collect()
            };
            levels.iter().flat_map(of_level).collect()
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn matches_hand_calculations() {
        let values = [0.0, 1.0, 1.5, 9.0, f64::NAN];
        let grouped = Grouped { values: &values, codes: &[0, 0, 0, 0, 1], levels: 2 };
        assert_eq!(grouped.histograms(&[0.0, 1.0, 2.0], None), [2.0, 2.0, 0.0, 0.0]);
        assert_eq!(grouped.histograms(&[0.0, 1.0, 2.0], Some(&values)), [1.0, 10.5, 0.0, 0.0]);
        let found = grouped.quantiles(&[0.25, 1.0]);
        assert_eq!(found[..2], [0.75, 9.0]);
        assert!(found[2].is_nan());
    }
}
