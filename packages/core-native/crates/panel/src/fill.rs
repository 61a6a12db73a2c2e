//! Fills gaps using only what was known at the time of each gap.

use crate::donors::{Donors, Gap, Shape, relative};
use foretide_base::{Cancel, Offsets, Result};
use rayon::prelude::*;

/// A donor may track a series this many times worse than the series' own past does, in squared
/// error, since averaging several donors cancels part of their noise.
const DONOR_TOLERANCE: f32 = 1.5;

/// A lent value over this many times the largest that a series has had is a donor's own event.
const LARGEST_LOAN: f64 = 4.0;

/// One column of a panel.
pub struct Grid<'a> {
    pub values: &'a [f64],
    pub offsets: Offsets<'a>,
    /// The tick of each series' first cell.
    pub starts: &'a [f64],
    /// Ticks per cell.
    pub step: f64,
}

impl Grid<'_> {
    /// Steps from one series' start to another's. Rounded up, so that a series on another weekday
    /// never lends a later time.
    pub(crate) fn delay(&self, series: usize, other: usize) -> i64 {
        ((self.starts[other] - self.starts[series]) / self.step).ceil() as i64
    }

    /// The first step of `series` that `other` has a cell for, and the cells from there on.
    pub(crate) fn beside(&self, series: usize, other: usize) -> (usize, &[f64]) {
        let (delay, values) = (self.delay(series, other), &self.values[self.offsets.range(other)]);
        (delay.max(0) as usize, values.get((-delay).max(0) as usize..).unwrap_or_default())
    }
}

#[derive(Debug, Clone, Copy, serde::Deserialize)]
pub struct FillOptions {
    /// Whether other series may lend values.
    pub donors: bool,
    /// Above 1, a series may repeat its last season where that has beaten its last value.
    pub season: usize,
}

#[derive(Debug, Default, Clone, Copy, PartialEq)]
pub struct FillCounts {
    pub from_donors: usize,
    pub from_own_past: usize,
}

/// The runs of NaN after a series' first value.
fn find_gaps(values: &[f64]) -> Vec<std::ops::Range<usize>> {
    let mut start = 0;
    let runs = values.chunk_by(|a, b| a.is_nan() == b.is_nan()).map(|run| {
        start += run.len();
        start - run.len()..start
    });
    runs.filter(|run| run.start > 0 && values[run.start].is_nan()).collect()
}

/// For each gap, how well copying from `lag` steps back had tracked the series until then.
fn own_distances(
    values: &[f64],
    levels: &[f64],
    gaps: &[std::ops::Range<usize>],
    lag: usize,
) -> Vec<f32> {
    let (mut squares, mut count, mut done) = (0.0, 0.0, lag);
    let distance = |gap: &std::ops::Range<usize>| {
        for t in done..gap.start {
            let miss = relative(values[t], levels[t]) - relative(values[t - lag], levels[t]);
            if !miss.is_nan() {
                (squares, count) = (squares + miss * miss, count + 1.0);
            }
        }
        done = done.max(gap.start);
        if count > 0.0 { squares / count } else { f32::INFINITY }
    };
    gaps.iter().map(distance).collect()
}

fn fill_series(
    series: usize,
    out: &mut [f64],
    grid: &Grid,
    donors: Option<&Donors>,
    season: usize,
) -> FillCounts {
    let runs = find_gaps(out);
    if runs.is_empty() {
        return FillCounts::default();
    }
    let shape = Shape::new(grid, series);
    let by_last = own_distances(out, &shape.levels, &runs, 1);
    let by_season = own_distances(out, &shape.levels, &runs, season);
    let gaps: Vec<Gap> = (runs.into_iter().zip(by_last.iter().zip(&by_season)))
        .map(|(steps, (last, season))| Gap {
            steps,
            max_distance: DONOR_TOLERANCE * last.min(*season),
        })
        .collect();
    let mut lent = donors.into_iter().flat_map(|donors| donors.fills(grid, &shape, &gaps));
    let mut counts = FillCounts::default();
    let (mut largest, mut seen) = (0.0f64, 0);
    for (index, gap) in gaps.iter().enumerate() {
        largest =
            out[seen..gap.steps.start].iter().fold(largest, |most, value| most.max(value.abs()));
        seen = gap.steps.end;
        let lag = if by_season[index] < by_last[index] { season } else { 1 };
        for t in gap.steps.clone() {
            match lent.next().filter(|value| value.abs() <= LARGEST_LOAN * largest) {
                Some(value) => (out[t], counts.from_donors) = (value, counts.from_donors + 1),
                None => (out[t], counts.from_own_past) = (out[t - lag], counts.from_own_past + 1),
            }
        }
    }
    counts
}

/// Fills every NaN after a series' first value. Filled values are never donors.
pub fn fill_gaps(
    grid: &Grid,
    options: FillOptions,
    cancel: &Cancel,
) -> Result<(Vec<f64>, FillCounts)> {
    let donors = options.donors.then(|| Donors::new(grid));
    let mut filled = grid.values.to_vec();
    let counts = (grid.offsets.split(&mut filled).into_par_iter().enumerate())
        .map(|(series, out)| {
            cancel.check().map(|()| fill_series(series, out, grid, donors.as_ref(), options.season))
        })
        .try_reduce(FillCounts::default, |a, b| {
            Ok(FillCounts {
                from_donors: a.from_donors + b.from_donors,
                from_own_past: a.from_own_past + b.from_own_past,
            })
        })?;
    Ok((filled, counts))
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    const GAP: f64 = f64::NAN;

    fn fill(series: &[(f64, Vec<f64>)], season: usize) -> Vec<Vec<f64>> {
        let values: Vec<f64> = series.iter().flat_map(|series| series.1.clone()).collect();
        let starts: Vec<f64> = series.iter().map(|series| series.0).collect();
        let mut offsets = vec![0];
        series
            .iter()
            .for_each(|series| offsets.push(offsets[offsets.len() - 1] + series.1.len() as u32));
        let grid = Grid { values: &values, offsets: Offsets(&offsets), starts: &starts, step: 1.0 };
        let (filled, _) =
            fill_gaps(&grid, FillOptions { donors: true, season }, &Cancel::default()).unwrap();
        (0..series.len()).map(|series| filled[grid.offsets.range(series)].to_vec()).collect()
    }

    #[test]
    fn averages_the_five_nearest_donors_at_the_series_own_level() {
        let twin = |size: f64, last: f64| {
            (0.0, [4.0, 9.0, 2.0, 8.0, last].map(|value| value * size).to_vec())
        };
        let mut series = vec![twin(1.0, GAP), (0.0, vec![4.0, 8.0, 3.0, 8.0, 1000.0])];
        series.extend([
            twin(2.0, 1.0),
            twin(4.0, 2.0),
            twin(8.0, 3.0),
            twin(0.5, 4.0),
            twin(1.0, 10.0),
        ]);
        assert_eq!(fill(&series, 1)[0][4], 4.0);
    }

    #[test]
    fn without_a_fit_donor_a_series_repeats_its_own_past() {
        let seasonal = (0.0, vec![1.0, 9.0, 1.0, 9.0, 1.0, GAP, GAP, 9.0]);
        let unlike = (0.0, vec![9.0, 1.0, 9.0, 1.0, 9.0, 1.0, 9.0, 1.0]);
        let late = (50.0, vec![GAP, 3.0, 4.0, GAP]);
        let filled = fill(&[seasonal, unlike, late], 2);
        assert_eq!(filled[0][5..7], [9.0, 1.0]);
        assert!(filled[2][0].is_nan());
        assert_eq!(filled[2][3], 4.0);
    }

    #[test]
    fn a_sale_after_a_long_lull_is_not_lent_as_a_huge_rise() {
        let lull = |last: f64| (0.0, [vec![2.0], vec![0.0; 200], vec![last]].concat());
        let mut steady = lull(GAP);
        steady.1[200] = 1.0;
        assert!((0.0..=8.0).contains(&fill(&[steady, lull(3.0)], 1)[0][201]));
    }

    proptest! {
        #[test]
        fn later_values_never_move_a_fill(
            series in prop::collection::vec(
                (0u8..6, prop::collection::vec(prop::option::weighted(0.7, -5.0..50.0), 1..30)),
                1..9,
            ),
            cutoff in 0usize..30,
        ) {
            let with_later = |change: fn(f64) -> f64| {
                let values = |start: usize, values: &[Option<f64>]| {
                    let values = values.iter().map(|value| value.unwrap_or(GAP)).enumerate();
                    values.map(|(t, value)| if start + t > cutoff { change(value) } else { value }).collect()
                };
                let all: Vec<_> = series.iter().map(|(start, v)| (f64::from(*start), values(*start as usize, v))).collect();
                let early = fill(&all, 3).into_iter().zip(&series).flat_map(|(filled, (start, _))| {
                    filled.into_iter().take((cutoff + 1).saturating_sub(*start as usize))
                });
                early.map(f64::to_bits).collect::<Vec<_>>()
            };
            prop_assert_eq!(with_later(|value| value), with_later(|_| 1000.0));
        }
    }
}
