//! The mean, the least and the greatest number of each window.

use crate::Cells;
use crate::blocks::Blocks;
use foretide_base::{Cancel, Result};

/// 256 KB, which stay in a core's own cache.
const TALLIES_PER_BLOCK: usize = 1 << 13;

/// Per cell; NaN where no value is present.
#[derive(Debug)]
pub struct Summary {
    pub mean: Vec<f64>,
    pub min: Vec<f64>,
    pub max: Vec<f64>,
}

/// Half a cache line.
#[derive(Clone, Copy)]
#[repr(align(32))]
struct Tally {
    sum: f64,
    min: f64,
    max: f64,
    /// What rounding took from `sum`. It keeps the order of the rows out of the mean's last digits.
    lost: f32,
    count: u32,
}

impl Tally {
    const EMPTY: Self =
        Self { sum: 0.0, min: f64::INFINITY, max: f64::NEG_INFINITY, lost: 0.0, count: 0 };

    #[inline(always)]
    fn add(&mut self, value: f64) {
        // Knuth's two-sum.
        let sum = self.sum + value;
        let taken = sum - self.sum;
        self.lost += ((self.sum - (sum - taken)) + (value - taken)) as f32;
        self.sum = sum;
        self.min = if value < self.min { value } else { self.min };
        self.max = if value > self.max { value } else { self.max };
        self.count += 1;
    }

    /// The mean, the least and the greatest.
    #[inline(always)]
    fn finish(&self) -> [f64; 3] {
        if self.count == 0 {
            return [f64::NAN; 3];
        }
        // Errors in sums past 1e54 overflow the narrow float.
        let lost = if self.lost.is_finite() { f64::from(self.lost) } else { 0.0 };
        [((self.sum + lost) / f64::from(self.count)).clamp(self.min, self.max), self.min, self.max]
    }
}

/// The variables of a long table.
#[derive(Debug, Clone, Copy)]
pub struct Variables<'a> {
    /// One per row. A negative code is none.
    pub codes: &'a [i32],
    /// The codes to summarise.
    pub wanted: &'a [i32],
}

#[derive(Debug)]
pub struct Summaries {
    /// One for each wanted variable, or just one.
    pub each: Vec<Summary>,
    /// The rows in each cell, which a long table gets from the same pass.
    pub counts: Option<Vec<f64>>,
}

/// NaN in `values` is missing.
pub fn summarise(
    cells: &Cells,
    values: &[f64],
    variables: Option<Variables>,
    cancel: &Cancel,
) -> Result<Summaries> {
    let wanted = variables.map_or(&[0][..], |variables| variables.wanted);
    // A cell has a tally for each variable, and a spare one for the rows that add to none.
    let (spare, width) = (wanted.len() as u32, wanted.len() + 1);
    let mut slots = vec![spare; wanted.iter().max().map_or(0, |&code| code as usize + 1)];
    (0..).zip(wanted).for_each(|(slot, &code)| slots[code as usize] = slot);
    let slot_of = |at: usize| {
        let slot = slots.get(variables.map_or(0, |own| own.codes[at] as usize)).unwrap_or(&spare);
        if values[at].is_nan() { spare } else { *slot }
    };
    // Instants come in any order. Sorted into blocks first, they no longer miss the cache.
    let block = (TALLIES_PER_BLOCK / width).max(256).next_power_of_two();
    let blocks = match cells.last {
        None => Some(Blocks::sort(cells, values, slot_of, (block, width), cancel)?),
        Some(_) => None,
    };
    let stretch = if blocks.is_some() { block } else { cells.per_thread() };
    let count = 3 * wanted.len() + usize::from(variables.is_some());
    let mut columns = cells.fill(count, stretch, |within, mut own| {
        let mut tallies = vec![Tally::EMPTY; within.len() * width];
        match &blocks {
            Some(blocks) => {
                cancel.check()?;
                blocks.visit(within.start / block, |tally, value| tallies[tally].add(value));
            }
            None => cells.visit(within, cancel, |cell, at| {
                tallies[cell * width + slot_of(at) as usize].add(values[at]);
            })?,
        }
        let (summaries, counts) = own.as_chunks_mut();
        for (slot, [mean, min, max]) in summaries.iter_mut().enumerate() {
            for (cell, tallies) in tallies.chunks_exact(width).enumerate() {
                [mean[cell], min[cell], max[cell]] = tallies[slot].finish();
            }
        }
        if let [counts] = counts {
            for (count, tallies) in counts.iter_mut().zip(tallies.chunks_exact(width)) {
                *count = f64::from(tallies.iter().map(|tally| tally.count).sum::<u32>());
            }
        }
        Ok(())
    })?;
    let counts = variables.and_then(|_| columns.pop());
    let each = columns.as_chunks_mut().0.iter_mut().map(|three: &mut [_; 3]| {
        let [mean, min, max] = std::mem::take(three);
        Summary { mean, min, max }
    });
    Ok(Summaries { each: each.collect(), counts })
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    #[test]
    fn every_row_counts_but_only_wanted_numbers_are_summarised() {
        let cells = Cells { size: 3, first: &[0, 1, 1, 1, 1], last: Some(&[1; 5]), rows: None };
        let variables = Some(Variables { codes: &[1, 1, 1, 0, -1], wanted: &[1] });
        let values = [2.0, 7.0, f64::NAN, 50.0, 60.0];
        let found = summarise(&cells, &values, variables, &Cancel::default()).unwrap();
        assert_eq!(format!("{:?}", found.each[0].mean), "[2.0, 4.5, NaN]");
        assert_eq!(found.counts.unwrap(), [1.0, 5.0, 0.0]);
    }

    #[test]
    fn instants_over_many_blocks_match_intervals_of_one_cell() {
        let first: Vec<u32> = (0..300_000u64).map(|row| (row * 7919 % 20_011) as u32).collect();
        let values: Vec<f64> = (0..first.len()).map(|row| (row as f64).sin()).collect();
        let codes: Vec<i32> = (0..first.len()).map(|row| row as i32 % 5 - 1).collect();
        let variables = Some(Variables { codes: &codes, wanted: &[2, 0, 1] });
        let [instants, intervals] = [None, Some(&first[..])].map(|last| {
            let cells = Cells { size: 20_020, first: &first, last, rows: None };
            format!("{:?}", summarise(&cells, &values, variables, &Cancel::default()).unwrap())
        });
        assert!(instants == intervals);
    }

    proptest! {
        #[test]
        fn a_mean_is_the_exact_sum_over_the_count(numerators in prop::collection::vec(1i64..1 << 53, 1..30)) {
            // Whole numbers this large make every addition round.
            let values: Vec<f64> = numerators.iter().map(|&value| value as f64).collect();
            let cells = Cells { size: 1, first: &vec![0; values.len()], last: None, rows: None };
            let mean = summarise(&cells, &values, None, &Cancel::default()).unwrap().each[0].mean[0];
            prop_assert_eq!(mean, numerators.iter().sum::<i64>() as f64 / values.len() as f64);
        }
    }
}
