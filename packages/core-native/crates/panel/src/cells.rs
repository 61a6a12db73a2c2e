//! Moves rows' values to their cells, and finds rows that share one. A cell of -1 is outside the grid.

use crate::layout::TASK_ROWS;
use foretide_base::Offsets;
use rayon::prelude::*;

fn placed(cells: &[i32]) -> impl Iterator<Item = (usize, usize)> {
    cells.iter().enumerate().filter_map(|(row, &cell)| Some((row, usize::try_from(cell).ok()?)))
}

/// If the rows' cells only rise, as in a sorted table, the stretch of cells that each task's rows own.
fn stretches(cells: &[i32], size: usize) -> Option<Vec<u32>> {
    let bounds_of = |cells: &[i32]| {
        let step = |(rises, last): (bool, i32), &cell: &i32| {
            (rises & ((cell < 0) | (cell > last)), last.max(cell))
        };
        let (rises, last) = cells.iter().fold((true, -1), step);
        rises.then(|| (placed(cells).next().map(|(_, first)| first as u32), (last + 1) as u32))
    };
    let bounds: Vec<_> = cells.par_chunks(TASK_ROWS).map(bounds_of).collect::<Option<_>>()?;
    let mut edges = vec![0];
    for (first, end) in bounds {
        let start = edges[edges.len() - 1];
        if first.is_some_and(|first| first < start) {
            return None;
        }
        edges.push(end.max(start));
    }
    *edges.get_mut(1..)?.last_mut()? = size as u32;
    Some(edges)
}

/// The first two rows that share a cell, and the number of rows that repeat an earlier one.
pub fn first_duplicate(cells: &[i32], size: usize) -> Option<([usize; 2], usize)> {
    if stretches(cells, size).is_some() {
        return None;
    }
    let mut taken = vec![false; size];
    let mut repeats = placed(cells).filter(|&(_, cell)| std::mem::replace(&mut taken[cell], true));
    let (second, cell) = repeats.next()?;
    let first = cells.iter().position(|&other| other as usize == cell)?;
    Some(([first, second], repeats.count() + 1))
}

/// The first two rows that share a cell and differ in value. Missing values differ from none.
pub fn first_conflict(values: &[f64], cells: &[i32], size: usize) -> Option<[usize; 2]> {
    let mut first_rows = vec![None; size];
    placed(cells).filter(|&(row, _)| !values[row].is_nan()).find_map(|(row, cell)| {
        let first = *first_rows[cell].get_or_insert(row);
        (values[first] != values[row]).then_some([first, row])
    })
}

/// What becomes of several values in one cell.
#[derive(Debug, Clone, Copy, PartialEq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Combine {
    Sum,
    Mean,
    Last,
}

/// Moves values to their cells, skipping NaN. Cells that get no value are NaN.
pub fn scatter(values: &[f64], cells: &[i32], size: usize, combine: Combine) -> Vec<f64> {
    if let Some(edges) = stretches(cells, size) {
        let mut out = vec![0.0; size];
        let rows = (values.par_chunks(TASK_ROWS), cells.par_chunks(TASK_ROWS));
        let parts = (Offsets(&edges).split(&mut out), &edges, rows.0, rows.1);
        parts.into_par_iter().for_each(|(out, &start, values, cells)| {
            out.fill(f64::NAN);
            placed(cells).for_each(|(row, cell)| out[cell - start as usize] = values[row]);
        });
        return out;
    }
    let mut out = vec![f64::NAN; size];
    let mut counts = vec![0u32; if combine == Combine::Mean { size } else { 0 }];
    for (row, cell) in placed(cells).filter(|&(row, _)| !values[row].is_nan()) {
        let adds = combine != Combine::Last && !out[cell].is_nan();
        out[cell] = if adds { out[cell] + values[row] } else { values[row] };
        if let Some(count) = counts.get_mut(cell) {
            *count += 1;
        }
    }
    out.iter_mut().zip(counts).for_each(|(sum, count)| *sum /= f64::from(count));
    out
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sorted_rows_are_scattered_and_checked_across_tasks() {
        // Every other cell has a row. The second task's rows, and every seventh, have no place.
        let is_placed = |row: usize| !row.is_multiple_of(7) && row / TASK_ROWS != 1;
        let rows = 3 * TASK_ROWS + 5;
        let mut cells: Vec<i32> =
            (0..rows).map(|row| if is_placed(row) { 2 * row as i32 } else { -1 }).collect();
        let values: Vec<f64> = (0..rows).map(|row| row as f64).collect();
        let size = 2 * rows + 3;
        assert!(stretches(&cells, size).is_some());
        for (cell, value) in scatter(&values, &cells, size, Combine::Mean).into_iter().enumerate() {
            let has_row = cell % 2 == 0 && cell / 2 < rows && is_placed(cell / 2);
            assert!(if has_row { value == (cell / 2) as f64 } else { value.is_nan() });
        }
        assert_eq!(first_duplicate(&cells, size), None);
        let [before, after] = [TASK_ROWS - 1, 2 * TASK_ROWS];
        cells[after] = cells[before];
        assert_eq!(first_duplicate(&cells, size), Some(([before, after], 1)));
        assert_eq!(
            scatter(&values, &cells, size, Combine::Sum)[2 * before],
            (before + after) as f64
        );
        assert!(scatter(&[], &[], 1, Combine::Last)[0].is_nan());
    }

    #[test]
    fn combines_values_that_share_a_cell() {
        let (values, cells) = ([5.0, 1.0, 7.0, f64::NAN, 9.0], [1, 0, 1, 1, -1]);
        assert_eq!(first_duplicate(&cells, 2), Some(([0, 2], 2)));
        assert_eq!(first_conflict(&values, &cells, 2), Some([0, 2]));
        assert_eq!(scatter(&values, &cells, 2, Combine::Sum), [1.0, 12.0]);
        assert_eq!(scatter(&values, &cells, 2, Combine::Mean), [1.0, 6.0]);
        assert_eq!(scatter(&values, &cells, 2, Combine::Last), [1.0, 7.0]);
    }
}
