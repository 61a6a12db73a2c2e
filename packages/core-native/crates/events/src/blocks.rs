//! The values of instants, sorted by blocks of neighbouring cells, and within a block by row.

use crate::Cells;
use foretide_base::{Cancel, Offsets, Result};
use rayon::prelude::*;
use std::borrow::Cow;

/// Rows that are sorted together, within the cache.
const RUN_ROWS: usize = 1 << 16;

pub struct Blocks {
    /// Each row's place among its block's `[cells, slots]`, and the two halves of its value.
    entries: Vec<[u32; 3]>,
    /// Per run of rows, where each block starts in it.
    offsets: Vec<Vec<u32>>,
}

impl Blocks {
    /// A block has a power of two of cells, of `width` slots each.
    pub fn sort(
        cells: &Cells,
        values: &[f64],
        slot_of: impl Fn(usize) -> u32 + Sync,
        (block, width): (usize, usize),
        cancel: &Cancel,
    ) -> Result<Self> {
        let (shift, count) = (block.trailing_zeros(), cells.size.div_ceil(block));
        let mut entries = vec![Default::default(); values.len()];
        let runs = entries.par_chunks_mut(RUN_ROWS).enumerate().map(|(run, entries)| {
            cancel.check()?;
            let rows = run * RUN_ROWS..run * RUN_ROWS + entries.len();
            let own: Cow<[u32]> = match cells.rows {
                Some(_) => rows.clone().map(|at| cells.first[cells.row(at)]).collect(),
                None => cells.first[rows.clone()].into(),
            };
            let mut offsets = vec![0u32; count + 1];
            own.iter().for_each(|cell| offsets[(cell >> shift) as usize + 1] += 1);
            (0..count).for_each(|block| offsets[block + 1] += offsets[block]);
            let mut next = offsets.clone();
            for ((&cell, value), at) in own.iter().zip(&values[rows.clone()]).zip(rows) {
                let tally = (cell & (block as u32 - 1)) * width as u32 + slot_of(at);
                let (place, bits) = (&mut next[(cell >> shift) as usize], value.to_bits());
                entries[*place as usize] = [tally, bits as u32, (bits >> 32) as u32];
                *place += 1;
            }
            Ok(offsets)
        });
        let offsets = runs.collect::<Result<_>>()?;
        Ok(Self { entries, offsets })
    }

    /// Calls `add(tally, value)` for each value of a block.
    #[inline(always)]
    pub fn visit(&self, block: usize, mut add: impl FnMut(usize, f64)) {
        for (offsets, entries) in self.offsets.iter().zip(self.entries.chunks(RUN_ROWS)) {
            for &[tally, low, high] in &entries[Offsets(offsets).range(block)] {
                add(tally as usize, f64::from_bits(u64::from(high) << 32 | u64::from(low)));
            }
        }
    }
}
