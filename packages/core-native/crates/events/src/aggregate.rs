//! The rows and the categories of each window.

use crate::Cells;
use foretide_base::{Cancel, Error, Offsets, Result};
use rayon::prelude::*;

/// 4 GB of codes.
const MAX_TOKENS: u64 = 1 << 30;

/// The rows in each cell.
pub fn counts(cells: &Cells, cancel: &Cancel) -> Result<Vec<f64>> {
    let mut columns = cells.fill(1, cells.per_thread(), |within, mut own| {
        cells.visit(within, cancel, |cell, _| own[0][cell] += 1.0)
    })?;
    Ok(columns.remove(0))
}

/// Each level's share of the values present, `[level][cell]`. A negative code is missing.
pub fn shares(
    cells: &Cells,
    codes: &[i32],
    levels: usize,
    cancel: &Cancel,
) -> Result<Vec<Vec<f64>>> {
    cells.fill(levels, cells.per_thread(), |within, mut own| {
        let mut totals = vec![0.0; within.len()];
        cells.visit(within, cancel, |cell, at| {
            if let Ok(level) = usize::try_from(codes[at]) {
                own[level][cell] += 1.0;
                totals[cell] += 1.0;
            }
        })?;
        // 0 / 0 marks an empty window as missing.
        for column in own {
            column.iter_mut().zip(&totals).for_each(|(share, total)| *share /= total);
        }
        Ok(())
    })
}

/// The codes of cell `c` are `tokens[offsets[c]..offsets[c + 1]]`, ascending, with repeats.
#[derive(Debug, PartialEq)]
pub struct Bags {
    pub offsets: Vec<u32>,
    pub tokens: Vec<i32>,
}

/// A negative code is missing.
pub fn bags(cells: &Cells, codes: &[i32], cancel: &Cancel) -> Result<Bags> {
    let mut next = vec![0u32; cells.size];
    cells.visit(0..cells.size, cancel, |cell, at| next[cell] += u32::from(codes[at] >= 0))?;
    let total: u64 = next.iter().map(|&size| u64::from(size)).sum();
    if total > MAX_TOKENS {
        let message = format!("a column's windows would hold {total} tokens. Choose a longer dt.");
        return Err(Error::new("LIMIT_EXCEEDED", message));
    }
    let mut offsets = vec![0u32; cells.size + 1];
    for cell in 0..cells.size {
        offsets[cell + 1] = offsets[cell] + next[cell];
        next[cell] = offsets[cell];
    }
    let mut tokens = vec![0; total as usize];
    cells.visit(0..cells.size, cancel, |cell, at| {
        if codes[at] >= 0 {
            tokens[next[cell] as usize] = codes[at];
            next[cell] += 1;
        }
    })?;
    Offsets(&offsets).split(&mut tokens).into_par_iter().for_each(<[i32]>::sort_unstable);
    Ok(Bags { offsets, tokens })
}

#[cfg(test)]
mod tests {
    use super::*;

    const INTERVALS: Cells =
        Cells { size: 4, first: &[0, 1, 1, 3], last: Some(&[1, 1, 1, 3]), rows: None };

    #[test]
    fn an_interval_counts_in_every_cell_that_it_covers() {
        let cancel = Cancel::default();
        assert_eq!(counts(&INTERVALS, &cancel).unwrap(), [1.0, 3.0, 0.0, 1.0]);
        let shares = shares(&INTERVALS, &[1, 0, -1, -1], 2, &cancel).unwrap();
        assert_eq!(format!("{shares:?}"), "[[0.0, 0.5, NaN, NaN], [1.0, 0.5, NaN, NaN]]");
        assert_eq!(
            bags(&INTERVALS, &[5, 2, 5, -1], &cancel).unwrap(),
            Bags { offsets: vec![0, 1, 4, 4, 4], tokens: vec![5, 2, 5, 5] }
        );
    }
}
