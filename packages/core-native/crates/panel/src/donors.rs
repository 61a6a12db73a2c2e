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
const LANES: usize = 32;

/// A value against its series' level, squeezed into -1..1 so that no spike rules a distance.
pub fn relative(value: f64, level: f64) -> f32 {
    if value == 0.0 { 0.0 } else { (value / (level + value.abs())) as f32 }
}

/// A series in units of its own recent level, so that large and small ones compare.
pub struct Shape {
    series: usize,
    /// The running mean size of the values before each cell; NaN before the first value.
    pub levels: Vec<f64>,
    /// With `LANES` NaNs after the end.
    relative: Vec<f32>,
}

/// The series that may lend values.
pub struct Donors(Vec<Shape>);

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
    /// Of equally near donors, the earlier stays ahead.
    #[inline(always)]
    pub fn offer(&mut self, distance: Distance, value: f64) {
        if distance < self.0[DONORS - 1].0 {
            let mut carried = (distance, value);
            for donor in &mut self.0 {
                (*donor, carried) =
                    if distance < donor.0 { (carried, *donor) } else { (*donor, carried) };
            }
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

/// Squared differences and their count over the first `length` cells, where both series observed them.
/// It reads, and ignores, up to `LANES` cells more, which spares a slow loop over the last few.
#[inline(always)]
fn compare(a: &[f32], b: &[f32], length: usize) -> (f32, f32) {
    let blocks = length.div_ceil(LANES);
    let (a, b) = (&a.as_chunks::<LANES>().0[..blocks], &b.as_chunks::<LANES>().0[..blocks]);
    let (mut squares, mut counts) = ([0.0; LANES], [0i32; LANES]);
    for (block, (a, b)) in a.iter().zip(b).enumerate() {
        let left = (length - block * LANES).min(LANES) as i32;
        for lane in 0..LANES {
            let gap = a[lane] - b[lane];
            let counted = !gap.is_nan() & ((lane as i32) < left);
            squares[lane] += if counted { gap * gap } else { 0.0 };
            counts[lane] += i32::from(counted);
        }
    }
    let mut half = LANES / 2;
    while half > 0 {
        (0..half).for_each(|lane| squares[lane] += squares[lane + half]);
        half /= 2;
    }
    (squares[0], counts.iter().sum::<i32>() as f32)
}

impl Shape {
    pub fn new(grid: &Grid, series: usize) -> Self {
        let values = &grid.values[grid.offsets.range(series)];
        let (mut level, mut total, mut count) = (f64::NAN, 0.0, 0.0);
        let before = |value: &f64| {
            let before = level.max(LEVEL_FLOOR * total / count);
            if !value.is_nan() {
                (total, count) = (total + value.abs(), count + 1.0);
                level = if level.is_nan() {
                    value.abs()
                } else {
                    level + LEVEL_WEIGHT * (value.abs() - level)
                };
            }
            before
        };
        let levels: Vec<f64> = values.iter().map(before).collect();
        let cells = values.iter().zip(&levels).map(|(&value, &level)| relative(value, level));
        Self { series, relative: cells.chain([f32::NAN; LANES]).collect(), levels }
    }
}

impl Donors {
    pub fn new(grid: &Grid) -> Self {
        let affordable = COMPARED_CELLS / grid.values.len().max(1);
        let chosen = grid.offsets.spread(affordable.clamp(*CANDIDATES.start(), *CANDIDATES.end()));
        Self(chosen.into_par_iter().map(|series| Shape::new(grid, series)).collect())
    }

    /// The donors' mean for each step of each gap, in order; NaN where there is no donor.
    pub fn fills(&self, grid: &Grid, own: &Shape, gaps: &[Gap]) -> Vec<f64> {
        let cells = gaps.iter().map(|gap| gap.steps.len()).sum();
        let mut nearest = vec![Nearest([(f32::INFINITY, 0.0); DONORS]); cells];
        for donor in self.0.iter().filter(|donor| donor.series != own.series) {
            offer_donor(grid, own, donor, gaps, &mut nearest);
        }
        nearest.iter().map(Nearest::mean).collect()
    }
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl", "x86_64+avx2"))]
fn offer_donor(
    grid: &Grid<'_>,
    own: &Shape,
    donor: &Shape,
    gaps: &[Gap],
    mut nearest: &mut [Nearest],
) {
    let values = &grid.values[grid.offsets.range(donor.series)];
    let delay = grid.delay(own.series, donor.series);
    let donor_end = (delay + values.len() as i64).max(0) as usize;
    let donor_step = |step: usize| (step as i64 - delay) as usize;
    let mut compared = delay.max(0) as usize;
    let (mut squares, mut count) = (0.0, 0.0);
    for gap in gaps.iter().take_while(|gap| gap.steps.start < donor_end) {
        let (slots, later) = nearest.split_at_mut(gap.steps.len());
        nearest = later;
        let start = gap.steps.start;
        if start <= compared {
            continue;
        }
        let theirs = &donor.relative[donor_step(compared)..];
        let sums = compare(&own.relative[compared..], theirs, start - compared);
        (squares, count, compared) = (squares + sums.0, count + sums.1, start);
        let distance = squares / count;
        if distance <= gap.max_distance && slots.iter().any(|slot| distance < slot.0[DONORS - 1].0)
        {
            let ratio = own.levels[start] / donor.levels[donor_step(start)];
            let lent = &values[donor_step(start)..donor_step(gap.steps.end.min(donor_end))];
            for (slot, value) in slots.iter_mut().zip(lent) {
                if ratio.is_finite() && !value.is_nan() {
                    slot.offer(distance, value * ratio);
                }
            }
        }
    }
}
