//! Shares the work on a column among threads. Each stretch of cells has one owner, which takes its
//! rows in order, so a window's values are summed in the same order at any thread count.

use foretide_base::{Cancel, Result};
use rayon::prelude::*;
use std::ops::Range;

const ROWS_BETWEEN_CHECKS: usize = 1 << 14;

/// Where a column's values fall.
#[derive(Debug, Clone, Copy)]
pub struct Cells<'a> {
    /// How many cells there are.
    pub size: usize,
    /// Per table row.
    pub first: &'a [u32],
    /// Set for intervals. It is included.
    pub last: Option<&'a [u32]>,
    /// The table row of each value, if the column covers only some.
    pub rows: Option<&'a [u32]>,
}

impl Cells<'_> {
    #[inline(always)]
    pub(crate) fn row(&self, at: usize) -> usize {
        self.rows.map_or(at, |rows| rows[at] as usize)
    }

    /// The stretch that gives each thread one.
    pub(crate) fn per_thread(&self) -> usize {
        self.size.div_ceil(rayon::current_num_threads()).max(1)
    }

    /// Makes `count` columns of zeros, and has the threads `work` on each stretch of them all.
    pub(crate) fn fill(
        &self,
        count: usize,
        stretch: usize,
        work: impl Fn(Range<usize>, Vec<&mut [f64]>) -> Result<()> + Sync,
    ) -> Result<Vec<Vec<f64>>> {
        let mut columns: Vec<_> = (0..count).map(|_| vec![Default::default(); self.size]).collect();
        let mut parts: Vec<Vec<&mut [f64]>> = Vec::new();
        parts.resize_with(self.size.div_ceil(stretch), Vec::new);
        for column in &mut columns {
            parts.iter_mut().zip(column.chunks_mut(stretch)).for_each(|(part, own)| part.push(own));
        }
        parts.into_par_iter().enumerate().try_for_each(|(part, own)| {
            work(part * stretch..self.size.min((part + 1) * stretch), own)
        })?;
        Ok(columns)
    }

    /// Calls `add(cell - within.start, value's index)` for every cell `within` that a value covers.
    #[inline(always)]
    pub(crate) fn visit(
        &self,
        within: Range<usize>,
        cancel: &Cancel,
        mut add: impl FnMut(usize, usize),
    ) -> Result<()> {
        let values = self.rows.map_or(self.first.len(), <[u32]>::len);
        let mut hits = vec![(0u32, 0u32); ROWS_BETWEEN_CHECKS];
        for from in (0..values).step_by(ROWS_BETWEEN_CHECKS) {
            cancel.check()?;
            let block = from..values.min(from + ROWS_BETWEEN_CHECKS);
            if let Some(last) = self.last {
                for at in block {
                    let start = within.start.max(self.first[self.row(at)] as usize);
                    let end = within.end.min(last[self.row(at)] as usize + 1);
                    (start..end).for_each(|cell| add(cell - within.start, at));
                }
                continue;
            }
            // Picked without a branch, which rows in no order would mispredict half the time.
            let mut found = 0;
            for at in block {
                let cell = self.first[self.row(at)].wrapping_sub(within.start as u32);
                hits[found] = (cell, at as u32);
                found += usize::from((cell as usize) < within.len());
            }
            hits[..found].iter().for_each(|&(cell, at)| add(cell as usize, at as usize));
        }
        Ok(())
    }
}
