//! The similarity search behind gap filling. It looks only at times before each gap.

use crate::fill::Grid;
use multiversion::multiversion;
use rayon::prelude::*;
use std::ops::Range;

/// Donors averaged for one value.
pub const DONORS: usize = 5;
/// Donors over this many times the nearest one's squared distance would only dilute it.
const FARTHEST: f32 = 9.0;
/// Series compared with each gapped one: fewer in larger panels, so that the search stays linear.
const CANDIDATES: std::ops::RangeInclusive<usize> = 256..=2048;
const COMPARED_CELLS: usize = 1 << 30;
/// A level never falls below this share of the series' mean size. After a run of zeros it would
/// otherwise be next to nothing, and the next sale would look like a rise without bound.
const LEVEL_FLOOR: f64 = 0.25;
/// The newest value's share in a series' running level.
const LEVEL_WEIGHT: f64 = 0.3;
const LANES: usize = 8;

/// A value against its series' level, squeezed into -1..1 so that no spike rules a distance.
pub fn relative(value: f64, level: f64) -> f32 {
    if value == 0.0 { 0.0 } else { (value / (level + value.abs())) as f32 }
}

/// Every series in units of its own recent level, so that large and small ones compare.
pub struct Shapes<'a> {
    grid: &'a Grid<'a>,
    /// The running mean size of the values before each cell; NaN before the first value.
    pub levels: Vec<f64>,
    pub shapes: Vec<f32>,
    candidates: Vec<usize>,
}

/// A gap in one series, in steps from that series' start.
pub struct Gap {
    pub steps: Range<usize>,
    /// Donors must be at most this far (mean squared difference of shapes).
    pub max_distance: f32,
}

/// The nearest donors so far, as `(distance, value at the gapped series' level)`.
#[derive(Clone)]
pub struct Nearest<Distance = f32>(pub [(Distance, f64); DONORS]);

impl<Distance: Copy + PartialOrd> Nearest<Distance> {
    pub fn offer(&mut self, distance: Distance, value: f64) {
        if distance < self.0[DONORS - 1].0 {
            let place = self.0.partition_point(|donor| donor.0 <= distance);
            self.0[place..].rotate_right(1);
            self.0[place] = (distance, value);
        }
    }
}

impl Nearest {
    fn mean(&self) -> f64 {
        let limit = (FARTHEST * self.0[0].0).min(f32::MAX);
        let found = &self.0[..self.0.partition_point(|donor| donor.0 <= limit)];
        found.iter().map(|donor| donor.1).sum::<f64>() / found.len() as f64
    }
}

/// Squared differences and their count over the cells that both series observed.
#[inline(always)]
fn compare(a: &[f32], b: &[f32]) -> (f32, f32) {
    let term =
        |a: f32, b: f32| if (a - b).is_nan() { (0.0, 0.0) } else { ((a - b) * (a - b), 1.0) };
    let ((a_blocks, a_rest), (b_blocks, b_rest)) = (a.as_chunks::<LANES>(), b.as_chunks::<LANES>());
    let (mut squares, mut counts) = ([0.0; LANES], [0.0; LANES]);
    for (a, b) in a_blocks.iter().zip(b_blocks) {
        for lane in 0..LANES {
            let (square, count) = term(a[lane], b[lane]);
            squares[lane] += square;
            counts[lane] += count;
        }
    }
    let rest = a_rest.iter().zip(b_rest).map(|(&a, &b)| term(a, b));
    rest.fold((squares.iter().sum(), counts.iter().sum()), |sum, term| {
        (sum.0 + term.0, sum.1 + term.1)
    })
}

impl<'a> Shapes<'a> {
    pub fn new(grid: &'a Grid<'a>) -> Self {
        let mut levels = vec![f64::NAN; grid.values.len()];
        grid.offsets.split(&mut levels).into_par_iter().enumerate().for_each(|(series, levels)| {
            let (mut level, mut total, mut count) = (f64::NAN, 0.0, 0.0);
            for (out, value) in levels.iter_mut().zip(&grid.values[grid.offsets.range(series)]) {
                *out = level.max(LEVEL_FLOOR * total / count);
                if !value.is_nan() {
                    (total, count) = (total + value.abs(), count + 1.0);
                    level = if level.is_nan() {
                        value.abs()
                    } else {
                        level + LEVEL_WEIGHT * (value.abs() - level)
                    };
                }
            }
        });
        let shapes = grid
            .values
            .par_iter()
            .zip(&levels)
            .map(|(&value, &level)| relative(value, level))
            .collect();
        let affordable = COMPARED_CELLS / grid.values.len().max(1);
        let candidates =
            grid.offsets.spread(affordable.clamp(*CANDIDATES.start(), *CANDIDATES.end()));
        Self { grid, levels, shapes, candidates }
    }

    /// The donors' mean for each step of each gap, in order; NaN where there is no donor.
    pub fn fills(&self, series: usize, gaps: &[Gap]) -> Vec<f64> {
        let cells = gaps.iter().map(|gap| gap.steps.len()).sum();
        let mut nearest = vec![Nearest([(f32::INFINITY, 0.0); DONORS]); cells];
        for &donor in self.candidates.iter().filter(|&&donor| donor != series) {
            offer_donor(self, series, donor, gaps, &mut nearest);
        }
        nearest.iter().map(Nearest::mean).collect()
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn offer_donor(
    shapes: &Shapes<'_>,
    series: usize,
    donor: usize,
    gaps: &[Gap],
    mut nearest: &mut [Nearest],
) {
    let grid = shapes.grid;
    let (own, other) = (grid.offsets.range(series), grid.offsets.range(donor));
    let delay = grid.delay(series, donor);
    let donor_end = (delay + other.len() as i64).max(0) as usize;
    let donor_cell = |step: usize| (other.start as i64 + step as i64 - delay) as usize;
    let mut compared = delay.max(0) as usize;
    let (mut squares, mut count) = (0.0, 0.0);
    for gap in gaps.iter().take_while(|gap| gap.steps.start < donor_end) {
        let (slots, later) = nearest.split_at_mut(gap.steps.len());
        nearest = later;
        let start = gap.steps.start;
        if start <= compared {
            continue;
        }
        let before = &shapes.shapes[own.start + compared..own.start + start];
        let sums = compare(before, &shapes.shapes[donor_cell(compared)..donor_cell(start)]);
        (squares, count, compared) = (squares + sums.0, count + sums.1, start);
        let distance = squares / count;
        let ratio = shapes.levels[own.start + start] / shapes.levels[donor_cell(start)];
        if distance <= gap.max_distance && ratio.is_finite() {
            let lent = &grid.values[donor_cell(start)..donor_cell(gap.steps.end.min(donor_end))];
            for (slot, value) in slots.iter_mut().zip(lent).filter(|(_, value)| !value.is_nan()) {
                slot.offer(distance, value * ratio);
            }
        }
    }
}
