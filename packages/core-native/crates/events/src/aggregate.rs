//! A column's values per window.

use crate::Cells;
use foretide_base::{Cancel, Error, Offsets, Result};
use rayon::prelude::*;

/// Few enough for their tallies to stay in the first cache.
const PENDING: usize = 64;
/// 4 GB of codes.
const MAX_TOKENS: u64 = 1 << 30;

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

/// Takes `(tally, value)`. Reading all the tallies first lets their cache misses overlap.
fn add_all(tallies: &mut [Tally], pending: &mut Vec<(usize, f64)>) {
    std::hint::black_box(pending.iter().fold(0, |any, &(at, _)| any | tallies[at].count));
    pending.drain(..).for_each(|(at, value)| tallies[at].add(value));
}

/// The variables of a long table.
#[derive(Debug, Clone, Copy)]
pub struct Variables<'a> {
    /// One per row. A negative code is none.
    pub codes: &'a [i32],
    /// The codes to summarise.
    pub wanted: &'a [i32],
}

/// One summary for each wanted variable, in a single pass; or just one. NaN in `values` is missing.
pub fn summarise(
    cells: &Cells,
    values: &[f64],
    variables: Option<Variables>,
    cancel: &Cancel,
) -> Result<Vec<Summary>> {
    let wanted = variables.map_or(&[0][..], |variables| variables.wanted);
    let mut slots = vec![None; wanted.iter().max().map_or(0, |&code| code as usize + 1)];
    wanted.iter().enumerate().for_each(|(slot, &code)| slots[code as usize] = Some(slot));
    let slot_of = |at: usize| *slots.get(variables.map_or(0, |own| own.codes[at] as usize))?;
    let width = wanted.len();
    let mut columns = cells.fill(3 * width, |within, mut own| {
        let mut tallies = vec![Tally::EMPTY; within.len() * width];
        let mut pending = Vec::with_capacity(PENDING);
        cells.visit(within, cancel, |cell, at| {
            if let Some(slot) = slot_of(at).filter(|_| !values[at].is_nan()) {
                pending.push((cell * width + slot, values[at]));
                if pending.len() == PENDING {
                    add_all(&mut tallies, &mut pending);
                }
            }
        })?;
        add_all(&mut tallies, &mut pending);
        for (cell, tallies) in tallies.chunks(width.max(1)).enumerate() {
            for (tally, [mean, min, max]) in tallies.iter().zip(own.as_chunks_mut().0) {
                [mean[cell], min[cell], max[cell]] = tally.finish();
            }
        }
        Ok(())
    })?;
    let summaries = columns.as_chunks_mut().0.iter_mut().map(|three: &mut [_; 3]| {
        let [mean, min, max] = std::mem::take(three);
        Summary { mean, min, max }
    });
    Ok(summaries.collect())
}

/// The rows in each cell.
pub fn counts(cells: &Cells, cancel: &Cancel) -> Result<Vec<f64>> {
    let mut columns = cells
        .fill(1, |within, mut own| cells.visit(within, cancel, |cell, _| own[0][cell] += 1.0))?;
    Ok(columns.remove(0))
}

/// Each level's share of the values present, `[level][cell]`. A negative code is missing.
pub fn shares(
    cells: &Cells,
    codes: &[i32],
    levels: usize,
    cancel: &Cancel,
) -> Result<Vec<Vec<f64>>> {
    cells.fill(levels, |within, mut own| {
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
    use proptest::prelude::*;

    const INTERVALS: Cells =
        Cells { size: 4, first: &[0, 1, 1, 3], last: Some(&[1, 1, 1, 3]), rows: None };

    #[test]
    fn an_interval_counts_in_every_cell_that_it_covers() {
        let cancel = Cancel::default();
        assert_eq!(counts(&INTERVALS, &cancel).unwrap(), [1.0, 3.0, 0.0, 1.0]);
        let summary = summarise(&INTERVALS, &[2.0, 7.0, f64::NAN, 1.0], None, &cancel).unwrap();
        assert_eq!(format!("{:?}", summary[0].mean), "[2.0, 4.5, NaN, 1.0]");
        let shares = shares(&INTERVALS, &[1, 0, -1, -1], 2, &cancel).unwrap();
        assert_eq!(format!("{shares:?}"), "[[0.0, 0.5, NaN, NaN], [1.0, 0.5, NaN, NaN]]");
        assert_eq!(
            bags(&INTERVALS, &[5, 2, 5, -1], &cancel).unwrap(),
            Bags { offsets: vec![0, 1, 4, 4, 4], tokens: vec![5, 2, 5, 5] }
        );
    }

    proptest! {
        #[test]
        fn a_mean_is_the_exact_sum_over_the_count(numerators in prop::collection::vec(1i64..1 << 53, 1..30)) {
            // Whole numbers this large make every addition round.
            let values: Vec<f64> = numerators.iter().map(|&value| value as f64).collect();
            let cells = Cells { size: 1, first: &vec![0; values.len()], last: None, rows: None };
            let mean = summarise(&cells, &values, None, &Cancel::default()).unwrap()[0].mean[0];
            prop_assert_eq!(mean, numerators.iter().sum::<i64>() as f64 / values.len() as f64);
        }
    }
}
