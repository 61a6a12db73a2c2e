//! The plain mode of the donor search: raw distances, and donors' values as they are.

use crate::donors::{DONORS, Nearest};
use crate::fill::Grid;
use foretide_base::{Cancel, Result};
use rayon::prelude::*;

/// The times that a distance is measured over.
#[derive(Debug, Clone, Copy, PartialEq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Reach {
    Whole,
    /// Only those before the gap.
    Past,
}

/// Adds the squared differences, and their count, over the cells that both series observed.
fn compare(sums: (f64, f64), a: &[f64], b: &[f64]) -> (f64, f64) {
    let differences = a.iter().zip(b).map(|(a, b)| a - b).filter(|gap| !gap.is_nan());
    differences.fold(sums, |(squares, count), gap| (squares + gap * gap, count + 1.0))
}

fn fill_series(grid: &Grid, series: usize, out: &mut [f64], reach: Reach) {
    let gaps: Vec<usize> = (0..out.len()).filter(|&step| out[step].is_nan()).collect();
    if gaps.is_empty() {
        return;
    }
    let mut nearest = vec![Nearest([(f64::INFINITY, 0.0); DONORS]); gaps.len()];
    // The sum and count of all values at each gap's time, for when no donor overlaps.
    let mut everyone = vec![(0.0, 0.0); gaps.len()];
    for donor in (0..grid.offsets.count()).filter(|&donor| donor != series) {
        let (first, lent) = grid.beside(series, donor);
        let own = out.get(first..).unwrap_or_default();
        let (mut sums, mut compared) = ((0.0, 0.0), 0);
        for ((&gap, nearest), all) in gaps.iter().zip(&mut nearest).zip(&mut everyone) {
            let Some(step) = gap.checked_sub(first) else { continue };
            let Some(&value) = lent.get(step).filter(|value| !value.is_nan()) else { continue };
            let end = if reach == Reach::Whole { own.len().min(lent.len()) } else { step };
            sums = compare(sums, &own[compared..end], &lent[compared..end]);
            compared = end;
            // The mean square orders donors as sqrt(T / m * sum) does. With no overlap it is NaN.
            nearest.offer(sums.0 / sums.1, value);
            *all = (all.0 + value, all.1 + 1.0);
        }
    }
    for ((gap, nearest), all) in gaps.into_iter().zip(nearest).zip(everyone) {
        let found = nearest.0.iter().filter(|donor| donor.0.is_finite());
        let near = found.fold((0.0, 0.0), |(sum, count), donor| (sum + donor.1, count + 1.0));
        out[gap] = if near.1 > 0.0 { near.0 / near.1 } else { all.0 / all.1 };
    }
}

/// Gives each NaN the mean of the five nearest series observed at its time. It stays NaN if no
/// series is. Filled values are never donors.
pub fn fill_plainly(grid: &Grid, reach: Reach, cancel: &Cancel) -> Result<Vec<f64>> {
    let mut filled = grid.values.to_vec();
    (grid.offsets.split(&mut filled).into_par_iter().enumerate()).try_for_each(
        |(series, out)| cancel.check().map(|()| fill_series(grid, series, out, reach)),
    )?;
    Ok(filled)
}
