//! Gives each table row its cell on the grid. A cell of -1 is outside the grid.

use foretide_base::{Error, Result, sort_by_series, vectorized};
use rayon::prelude::*;

/// Fewer rows are not worth sharing between threads.
pub(crate) const TASK_ROWS: usize = 1 << 16;

/// Each series runs from its first to its last observed target; it is empty if it has none.
#[derive(Debug, PartialEq)]
pub struct Layout {
    pub offsets: Vec<u32>,
    /// The tick of each series' first cell.
    pub starts: Vec<f64>,
}

/// The row beside the widest gap, on the side of it that has fewer rows.
fn stray_row(series: &[i32], ticks: &[f64]) -> usize {
    let order = sort_by_series(series, |row| ticks[row] as i64);
    let owner = |at: usize| series[order[at] as usize];
    let width = |at: usize| ticks[order[at] as usize] - ticks[order[at - 1] as usize];
    let gaps = (1..order.len()).filter(|&at| owner(at) == owner(at - 1));
    let Some(at) = gaps.max_by(|&a, &b| width(a).total_cmp(&width(b))) else { return 0 };
    let count =
        |span: std::ops::Range<usize>| span.filter(|&other| owner(other) == owner(at)).count();
    order[if count(0..at) < count(at..order.len()) { at - 1 } else { at }] as usize
}

/// The two least of some ticks, and how many there are.
#[derive(Clone, Copy)]
struct End {
    outer: f64,
    inner: f64,
    rows: f64,
}

impl End {
    const NONE: Self = Self { outer: f64::INFINITY, inner: f64::INFINITY, rows: 0.0 };

    fn and(self, tick: f64) -> Self {
        let Self { outer, inner, rows } = self;
        let (outer, inner) = match tick {
            _ if tick < outer => (tick, outer),
            _ if tick > outer && tick < inner => (outer, tick),
            _ => (outer, inner),
        };
        Self { outer, inner, rows: rows + 1.0 }
    }

    fn merged(self, other: Self) -> Self {
        Self { rows: self.rows + other.rows, ..self.and(other.outer).and(other.inner) }
    }
}

/// Both ends of each series, by the rows that have a target. The later end's ticks are negated.
fn find_ends(series: &[i32], ticks: &[f64], target: &[f64], count: usize) -> Vec<[End; 2]> {
    let rows = series.len().div_ceil(rayon::current_num_threads()).max(TASK_ROWS);
    let parts = (series.par_chunks(rows), ticks.par_chunks(rows), target.par_chunks(rows));
    let ends_of = |(series, ticks, target): (&[i32], &[f64], &[f64])| {
        let mut ends = vec![[End::NONE; 2]; count];
        // The ends stay in registers while the rows are of one series.
        let (mut own, [mut first, mut last]) = (series[0], ends[0]);
        for ((&series, &tick), value) in series.iter().zip(ticks).zip(target) {
            if series != own {
                ends[own as usize] = [first, last];
                (own, [first, last]) = (series, ends[series as usize]);
            }
            if !value.is_nan() {
                (first, last) = (first.and(tick), last.and(-tick));
            }
        }
        ends[own as usize] = [first, last];
        ends
    };
    let merge = |a: Vec<[End; 2]>, b: Vec<[End; 2]>| {
        a.iter().zip(b).map(|(a, b)| [a[0].merged(b[0]), a[1].merged(b[1])]).collect()
    };
    parts.into_par_iter().map(ends_of).reduce(|| vec![[End::NONE; 2]; count], merge)
}

/// Ticks from the first end to the last, both counted; 0 for no rows.
fn span([first, last]: &[End; 2], step: f64) -> f64 {
    ((-last.outer - first.outer) / step + 1.0).max(0.0)
}

/// Finds a mistyped year that a limit on the whole grid would let through, as in a large table:
/// a lone time far beyond the rest of its series, or one series stretched to a million rows.
fn refuse_stray_times(
    series: &[i32],
    ticks: &[f64],
    target: &[f64],
    ends: &[[End; 2]],
    step: f64,
) -> Result<()> {
    let observed = || (0..series.len()).filter(|&row| !target[row].is_nan());
    let is_stretched = |ends: &[End; 2]| {
        let gap = ends.iter().map(|end| (end.inner - end.outer) / step).fold(0.0, f64::max);
        let (span, rows) = (span(ends, step), ends[0].rows);
        // In a sparse series, long gaps are usual.
        let is_lone =
            rows >= 10.0 && gap > 10_000.0 && gap * 2.0 > span && span - gap < 10.0 * rows;
        span > 10_000.0 && (is_lone || span > (10.0 * rows).max(1e6))
    };
    let Some(worst) = ends.iter().position(is_stretched) else { return Ok(()) };
    let rows: Vec<usize> = observed().filter(|&row| series[row] as usize == worst).collect();
    let own: Vec<f64> = rows.iter().map(|&row| ticks[row]).collect();
    let row = rows[stray_row(&vec![0; own.len()], &own)];
    Err(too_stretched(rows.len(), span(&ends[worst], step)).at_row(row))
}

fn too_stretched(rows: usize, cells: f64) -> Error {
    let message = format!(
        "this time is far from the rest of its series, and the gaps would stretch {rows} rows to {cells}. Correct the time, or raise --max-grid-rows."
    );
    Error::new("LIMIT_EXCEEDED", message)
}

pub fn lay_out(
    series: &[i32],
    ticks: &[f64],
    target: &[f64],
    count: usize,
    step: f64,
    max_cells: u32,
    allows_strays: bool,
) -> Result<Layout> {
    let ends = find_ends(series, ticks, target, count);
    if !allows_strays {
        refuse_stray_times(series, ticks, target, &ends, step)?;
    }
    let cells: f64 = ends.iter().map(|ends| span(ends, step)).sum();
    if cells > f64::from(max_cells.min(i32::MAX as u32)) {
        return Err(too_stretched(series.len(), cells).at_row(stray_row(series, ticks)));
    }
    let mut offsets = vec![0];
    for ends in &ends {
        offsets.push(offsets[offsets.len() - 1] + span(ends, step) as u32);
    }
    Ok(Layout { offsets, starts: ends.iter().map(|[first, _]| first.outer).collect() })
}

/// The cell of each row. Rows of series -1, or off their series' span or step, get -1.
pub fn locate(
    series: &[i32],
    ticks: &[f64],
    offsets: &[u32],
    starts: &[f64],
    step: f64,
) -> Vec<i32> {
    let mut cells = vec![0; series.len()];
    let parts = (
        cells.par_chunks_mut(TASK_ROWS),
        series.par_chunks(TASK_ROWS),
        ticks.par_chunks(TASK_ROWS),
    );
    parts.into_par_iter().for_each(|(cells, series, ticks)| {
        vectorized! {
            let mut from = 0;
            for run in series.chunk_by(i32::eq) {
                let (start, offset, length) = usize::try_from(run[0])
                    .map_or((0.0, 0, 0), |own| {
                        (starts[own], offsets[own], offsets[own + 1] - offsets[own])
                    });
                for (cell, tick) in cells[from..][..run.len()].iter_mut().zip(&ticks[from..]) {
                    let position = (tick - start) / step;
                    // Adding 2⁵² rounds, and leaves the whole number in the low bits.
                    let shifted = position + (1u64 << 52) as f64;
                    let is_cell = (position >= 0.0)
                        & (position < f64::from(length))
                        & (shifted - (1u64 << 52) as f64 == position);
                    let place = offset.wrapping_add(shifted.to_bits() as u32);
                    *cell = if is_cell { place as i32 } else { -1 };
                }
                from += run.len();
            }
        }
    });
    cells
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_series_spans_its_observed_targets() {
        let (series, ticks) = ([0, 1, 0, 0, 2], [14.0, 7.0, 0.0, 21.0, 7.0]);
        let layout =
            lay_out(&series, &ticks, &[1.0, 2.0, 3.0, f64::NAN, f64::NAN], 3, 7.0, 100, false)
                .unwrap();
        assert_eq!(layout.offsets, [0, 3, 4, 4]);
        assert_eq!(
            locate(&series, &ticks, &layout.offsets, &layout.starts, 7.0),
            [2, 3, 0, -1, -1]
        );
    }

    #[test]
    fn rows_are_placed_alike_across_threads_and_off_the_step_not_at_all() {
        // Two series take turns, backwards in time.
        let rows = 3 * TASK_ROWS as i32;
        let series: Vec<i32> = (0..rows).map(|row| row % 2).collect();
        let ticks: Vec<f64> = (0..rows).map(|row| f64::from(-2 * (row / 2))).collect();
        let Layout { offsets, starts } =
            lay_out(&series, &ticks, &ticks, 2, 2.0, u32::MAX, false).unwrap();
        let expected = (0..rows).map(|row| (row % 2 + 1) * rows / 2 - 1 - row / 2);
        assert!(locate(&series, &ticks, &offsets, &starts, 2.0).into_iter().eq(expected));
        let found = locate(&[0, 0, 0, -1], &[-1.0, 2.0, f64::NAN, 0.0], &offsets, &starts, 2.0);
        assert_eq!(found, [-1; 4]);
    }

    #[test]
    fn blames_the_lone_row_for_a_huge_grid() {
        for ticks in [[1e6, 0.0, 1e6 + 1.0], [0.0, 1e6, 1.0]] {
            assert_eq!(
                lay_out(&[0; 3], &ticks, &[1.0; 3], 1, 1.0, 100, true).unwrap_err().row,
                Some(1)
            );
        }
    }

    #[test]
    fn a_lone_far_time_is_refused_and_a_long_pause_is_not() {
        let check = |late: &[f64]| {
            let ticks: Vec<f64> = (0..100).map(f64::from).chain(late.iter().copied()).collect();
            let (series, target) = (vec![0; ticks.len()], vec![1.0; ticks.len()]);
            lay_out(&series, &ticks, &target, 1, 1.0, u32::MAX, false)
                .err()
                .and_then(|error| error.row)
        };
        assert_eq!(check(&[20_000.0]), Some(100));
        assert_eq!(check(&[-20_000.0]), Some(100));
        assert_eq!(check(&[20_000.0, 20_001.0]), None);
        assert_eq!(check(&[2e6, 2e6 + 1.0]), Some(100));
    }
}
