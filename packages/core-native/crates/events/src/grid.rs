//! Which windows each entity has, and which of them each row falls in.

use foretide_base::{Error, Result};
use rayon::prelude::*;

const RUN_ROWS: usize = 1 << 18;

/// The rows of one timed table.
#[derive(Debug, Clone, Copy)]
pub struct Records<'a> {
    /// One per row, indexing `entities`.
    pub ids: &'a [i32],
    /// The entity of each of this table's ids.
    pub entities: &'a [i32],
    pub start: &'a [f64],
    /// Set for intervals, which exclude their end.
    pub end: Option<&'a [f64]>,
}

/// Per entity. One without rows has the length 0.
#[derive(Debug, PartialEq)]
pub struct Extents {
    pub origins: Vec<f64>,
    /// The number of its first window, counted from its origin.
    pub firsts: Vec<f64>,
    /// Floats, since a mistaken `dt` can give any number.
    pub lengths: Vec<f64>,
}

#[derive(Debug, Clone, Copy)]
pub struct Grid<'a> {
    pub dt: f64,
    pub origins: &'a [f64],
    pub firsts: &'a [f64],
    /// The first cell of each entity.
    pub offsets: &'a [u32],
}

/// The window that holds `time`, and whether `time` is its very start.
///
/// A time within rounding error of an edge is on it: 0.3 starts window 3 of 0.1, though the
/// quotient of those floats is just under 3.
#[inline]
fn window(time: f64, origin: f64, dt: f64) -> (f64, bool) {
    let elapsed = time - origin;
    // Adding this leaves no room for a fraction. On baseline x86-64, `round` would be a call.
    const ROUNDER: f64 = (3u64 << 51) as f64;
    let nearest = (elapsed * dt.recip() + ROUNDER) - ROUNDER;
    let edge = nearest * dt;
    let slack = f64::EPSILON * (time.abs() + origin.abs() + edge.abs());
    let past = elapsed - edge;
    (nearest - f64::from(u8::from(past < -slack)), past.abs() <= slack)
}

/// The last window that an interval overlaps. One of no length counts as an instant.
#[inline]
fn last_window(first: f64, end: f64, origin: f64, dt: f64) -> f64 {
    let (holder, on_edge) = window(end, origin, dt);
    first.max(holder - f64::from(u8::from(on_edge)))
}

/// Finds the first row whose time is missing or infinite, or that ends before it starts.
pub fn check_times(start: &[f64], end: Option<&[f64]>) -> Result<()> {
    let Some(end) = end else {
        let Some(row) = start.iter().position(|time| !time.is_finite()) else { return Ok(()) };
        let fault = if start[row].is_nan() { "empty" } else { "not finite" };
        let message = format!("the time is {fault}. Fill it in, or remove the row.");
        return Err(Error::new("BAD_TIME", message).at_row(row));
    };
    match start.iter().zip(end).position(|(start, end)| end < start) {
        Some(row) => {
            let message = "the interval ends before it starts. Correct it, or remove the row.";
            Err(Error::new("BAD_TIME", message).at_row(row))
        }
        None => Ok(()),
    }
}

#[derive(Clone, Copy)]
struct Span {
    first_start: f64,
    last_start: f64,
    last_end: f64,
}

impl Span {
    const EMPTY: Self = Self {
        first_start: f64::INFINITY,
        last_start: f64::NEG_INFINITY,
        last_end: f64::NEG_INFINITY,
    };

    #[inline]
    fn include(&mut self, other: Self) {
        self.first_start = self.first_start.min(other.first_start);
        self.last_start = self.last_start.max(other.last_start);
        self.last_end = self.last_end.max(other.last_end);
    }
}

/// Each entity's run of windows. With no `origin`, each starts at its own first time.
pub fn measure(tables: &[Records], entities: usize, dt: f64, origin: Option<f64>) -> Extents {
    let mut spans = vec![Span::EMPTY; entities];
    for table in tables {
        let end = table.end.unwrap_or(table.start);
        // Each part has a span for every id, so it should have many more rows than that.
        let rows = table.ids.len().div_ceil(rayon::current_num_threads());
        let rows = rows.max(8 * table.entities.len()).max(1);
        let parts: Vec<Vec<Span>> =
            (table.ids.par_chunks(rows), table.start.par_chunks(rows), end.par_chunks(rows))
                .into_par_iter()
                .map(|(ids, start, end)| {
                    let mut own = vec![Span::EMPTY; table.entities.len()];
                    for ((&id, &start), &last_end) in ids.iter().zip(start).zip(end) {
                        let span = Span { first_start: start, last_start: start, last_end };
                        own[id as usize].include(span);
                    }
                    own
                })
                .collect();
        for (span, &entity) in parts.iter().flat_map(|part| part.iter().zip(table.entities)) {
            if span.first_start.is_finite() {
                spans[entity as usize].include(*span);
            }
        }
    }
    let extent = |span: &Span| {
        if span.first_start.is_infinite() {
            return (0.0, 0.0, 0.0);
        }
        let origin = origin.unwrap_or(span.first_start);
        let first = window(span.first_start, origin, dt).0;
        let last = last_window(window(span.last_start, origin, dt).0, span.last_end, origin, dt);
        (origin, first, last - first + 1.0)
    };
    let (origins, firsts, lengths) = spans.iter().map(extent).collect();
    Extents { origins, firsts, lengths }
}

/// The first cell of each row and, for intervals, the last.
pub fn locate(table: &Records, grid: &Grid) -> (Vec<u32>, Option<Vec<u32>>) {
    // One lookup per row: the origin, and what turns a window's number into its cell.
    let anchor = |&entity: &i32| match usize::try_from(entity) {
        Ok(at) => (grid.origins[at], f64::from(grid.offsets[at]) - grid.firsts[at]),
        Err(_) => (0.0, 0.0),
    };
    let anchors: Vec<(f64, f64)> = table.entities.iter().map(anchor).collect();
    let cells = |end: Option<&[f64]>| {
        let mut cells = vec![0; table.ids.len()];
        cells.par_chunks_mut(RUN_ROWS).enumerate().for_each(|(run, own)| {
            let (from, dt) = (run * RUN_ROWS, grid.dt);
            let rows = table.ids[from..].iter().zip(&table.start[from..]);
            for (at, (cell, (&id, &start))) in own.iter_mut().zip(rows).enumerate() {
                let (origin, shift) = anchors[id as usize];
                let first = window(start, origin, dt).0;
                let found = end.map_or(first, |end| last_window(first, end[from + at], origin, dt));
                *cell = (found + shift) as u32;
            }
        });
        cells
    };
    (cells(None), table.end.map(|end| cells(Some(end))))
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    #[test]
    fn an_interval_excludes_its_end_unless_it_has_no_length() {
        let (start, end) = ([5.0, 10.0, 20.0, -1.0], [20.0, 21.0, 20.0, 0.0]);
        let table = Records { ids: &[0; 4], entities: &[1], start: &start, end: Some(&end) };
        let Extents { origins, firsts, lengths } = measure(&[table], 2, 10.0, Some(0.0));
        assert_eq!((&firsts[..], &lengths[..]), (&[0.0, -1.0][..], &[0.0, 4.0][..]));
        let grid = Grid { dt: 10.0, origins: &origins, firsts: &firsts, offsets: &[0, 0, 4] };
        assert_eq!(locate(&table, &grid), (vec![1, 2, 3, 0], Some(vec![2, 3, 3, 0])));
    }

    #[test]
    fn names_the_row_at_fault() {
        assert_eq!(check_times(&[1.0, f64::NAN], None).unwrap_err().row, Some(1));
        assert_eq!(check_times(&[1.0, 3.0], Some(&[1.0, 2.0])).unwrap_err().row, Some(1));
    }

    proptest! {
        #[test]
        fn decimal_times_fall_where_whole_numbers_would(
            steps in -100_000i64..100_000,
            past in -1i64..=1,
            origin in -5_000i64..5_000,
            dt in 1i64..400,
            digits in 0i32..5,
        ) {
            let elapsed = steps * dt + past;
            let decimal = |whole: i64| whole as f64 / 10f64.powi(digits);
            prop_assert_eq!(
                window(decimal(origin + elapsed), decimal(origin), decimal(dt)),
                (elapsed.div_euclid(dt) as f64, elapsed % dt == 0)
            );
        }
    }
}
