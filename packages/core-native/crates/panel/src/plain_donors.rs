//! The plain mode of the donor search: raw distances, and donors' values as they are.
//! Single precision rules out nearly all donors, many at a time, and the rest are measured exactly.

use crate::donors::{DONORS, Nearest};
use foretide_base::stats::sum_pairs;
use foretide_base::{Cancel, Offsets, Result};
use pulp::{Arch, Simd, WithSimd};
use rayon::prelude::*;
use std::ops::Range;

/// Donors and gapped series that are compared at once; their sums stay in registers.
const LANES: usize = 32;
const GROUP: usize = 4;
/// Gapped series that share a pass over the donors, so that each block is read from cache.
const BATCH: usize = 64;

type Lanes = [f32; LANES];

/// The times that a distance is measured over.
#[derive(Debug, Clone, Copy, PartialEq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Reach {
    Whole,
    /// Only those before the gap.
    Past,
}

#[derive(Debug, Clone, Copy, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct PlainOptions {
    pub reach: Reach,
    /// Of more series than this, only so many lend, evenly spaced.
    pub max_donors: usize,
}

/// Clamping never widens a difference, and keeps the sums finite.
fn narrow(value: f64) -> f32 {
    value.clamp(-1e15, 1e15) as f32
}

/// `[time][series]`, with `absent` where there is no value.
fn side_by_side<const N: usize>(series: &[&[f64]], absent: f32) -> Vec<[f32; N]> {
    let mut rows = vec![[absent; N]; series[0].len()];
    for (at, values) in series.iter().enumerate() {
        for (row, &value) in rows.iter_mut().zip(*values) {
            row[at] = if value.is_nan() { absent } else { narrow(value) };
        }
    }
    rows
}

/// The mean square over the times that both observed, which orders donors as sqrt(T / m * sum) does.
#[inline(always)]
fn distance(a: &[f64], b: &[f64]) -> f64 {
    let squares = sum_pairs(a, b, |a, b| if (a - b).is_nan() { 0.0 } else { (a - b) * (a - b) });
    squares / sum_pairs(a, b, |a, b| if (a - b).is_nan() { 0.0 } else { 1.0 })
}

/// A series with gaps, and the nearest donors so far of each.
struct Search<'a> {
    values: &'a [f64],
    gaps: Vec<usize>,
    nearest: Vec<Nearest<f64>>,
    /// The most that rounding to single precision can move a root mean square.
    slack: f64,
}

/// Some gaps of one member of a group, which take their distances over the times before `end`.
struct Stop {
    end: usize,
    member: usize,
    gaps: Range<usize>,
    /// A donor whose bound is above this is too far for all of them.
    limit: f32,
}

impl<'a> Search<'a> {
    fn new(values: &'a [f64]) -> Self {
        let gaps: Vec<usize> = (0..values.len()).filter(|&step| values[step].is_nan()).collect();
        let largest = values.iter().fold(0.0f64, |most, value| most.max(value.abs()));
        let nearest = vec![Nearest([(f64::INFINITY, 0.0); DONORS]); gaps.len()];
        Self { values, gaps, nearest, slack: 2.0 * f64::from(f32::EPSILON) * largest + 1e-18 }
    }

    #[inline(always)]
    fn offer(&mut self, donor: &[f64], stop: &mut Stop) {
        let (distance, mut farthest) = (distance(&self.values[..stop.end], donor), 0.0);
        for gap in stop.gaps.clone() {
            let (nearest, value) = (&mut self.nearest[gap], donor[self.gaps[gap]]);
            if !value.is_nan() {
                nearest.offer(distance, value);
            }
            farthest = nearest.0[DONORS - 1].0.max(farthest);
        }
        let limit = (farthest.sqrt() + self.slack).powi(2) as f32;
        stop.limit = if farthest == 0.0 { f32::NAN } else { limit };
    }
}

/// Up to `GROUP` searches.
struct Group<'a> {
    searches: Vec<Search<'a>>,
    /// With 0 in the gaps.
    narrowed: Vec<[f32; GROUP]>,
    /// Earliest first.
    stops: Vec<Stop>,
}

impl<'a> Group<'a> {
    fn new(series: &[&'a [f64]], reach: Reach) -> Self {
        let searches: Vec<_> = series.iter().map(|values| Search::new(values)).collect();
        let mut stops = Vec::new();
        for (member, Search { gaps, values, .. }) in searches.iter().enumerate() {
            let stop = |end, gaps| Stop { end, member, gaps, limit: f32::INFINITY };
            match reach {
                Reach::Whole => stops.push(stop(values.len(), 0..gaps.len())),
                Reach::Past => stops.extend((0..gaps.len()).map(|at| stop(gaps[at], at..at + 1))),
            }
        }
        stops.sort_by_key(|stop| stop.end);
        Self { searches, narrowed: side_by_side(series, 0.0), stops }
    }
}

/// Squared differences from each donor, and their count, over the times that the donor observed.
#[derive(Clone, Copy)]
struct Sums<const N: usize> {
    squares: [Lanes; N],
    counts: Lanes,
}

impl<const N: usize> Sums<N> {
    const NONE: Self = Self { squares: [[0.0; LANES]; N], counts: [0.0; LANES] };

    /// Takes the donors' and the searches' values at some times. Two vectors of donors go at a time.
    #[inline(always)]
    fn add<'a, S: Simd>(
        &mut self,
        simd: S,
        times: impl Iterator<Item = (&'a Lanes, &'a [f32; N])> + Clone,
    ) {
        let one = simd.splat_f32s(1.0);
        for pair in 0..LANES * size_of::<f32>() / size_of::<[S::f32s; 2]>() {
            let load = |lanes: &Lanes| S::as_simd_f32s(lanes).0.as_chunks::<2>().0[pair];
            let (mut counts, mut squares) = (load(&self.counts), self.squares.each_ref().map(load));
            for (lent, own) in times.clone() {
                for (half, lent) in load(lent).into_iter().enumerate() {
                    let seen = simd.equal_f32s(lent, lent);
                    counts[half] =
                        simd.select_f32s(seen, simd.add_f32s(counts[half], one), counts[half]);
                    for at in 0..N {
                        let (gap, sum) =
                            (simd.sub_f32s(lent, simd.splat_f32s(own[at])), squares[at][half]);
                        squares[at][half] =
                            simd.select_f32s(seen, simd.mul_add_e_f32s(gap, gap, sum), sum);
                    }
                }
            }
            let store = |lanes: &mut Lanes, sums| {
                S::as_mut_simd_f32s(lanes).0.as_chunks_mut::<2>().0[pair] = sums
            };
            store(&mut self.counts, counts);
            (0..N).for_each(|at| store(&mut self.squares[at], squares[at]));
        }
    }
}

/// Some searches meet a block of donors.
struct Comparison<'a, 'b> {
    groups: &'a mut [Group<'b>],
    block: &'a [Lanes],
    donors: &'a [&'a [f64]],
}

impl WithSimd for Comparison<'_, '_> {
    type Output = ();

    /// Sums over all times, which needs no branch, and then takes out what the searches' gaps added.
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { groups, block, donors } = self;
        let kept = 1.0 - 2.0 * f32::EPSILON * (block.len() + 8) as f32;
        for Group { searches, narrowed, stops } in groups {
            let (mut all, mut done) = (Sums::<GROUP>::NONE, 0);
            let mut in_gaps = [(Sums::<1>::NONE, 0); GROUP];
            for stop in stops {
                all.add(simd, block[done..stop.end].iter().zip(&narrowed[done..stop.end]));
                done = stop.end;
                let (search, (excess, passed)) =
                    (&mut searches[stop.member], &mut in_gaps[stop.member]);
                // Those before the end: all of them or, if the end is one, its forerunners.
                let before = stop.gaps.end - usize::from(stop.end < block.len());
                excess.add(
                    simd,
                    search.gaps[*passed..before].iter().map(|&gap| (&block[gap], &[0.0])),
                );
                *passed = before;
                let mut bounds = all.squares[stop.member];
                for (lane, bound) in bounds.iter_mut().enumerate() {
                    *bound = (*bound * kept - excess.squares[0][lane])
                        / (all.counts[lane] - excess.counts[lane]);
                }
                if bounds.iter().fold(false, |any, &bound| any | (bound <= stop.limit)) {
                    for (&bound, donor) in bounds.iter().zip(donors) {
                        if bound <= stop.limit {
                            search.offer(donor, stop);
                        }
                    }
                }
            }
        }
    }
}

/// Gives each NaN the mean of the five nearest series observed at its time or, if none of them
/// overlaps, of all. It stays NaN if no series is observed. All series have the same times.
pub fn fill_plainly(
    values: &[f64],
    offsets: Offsets,
    options: PlainOptions,
    cancel: &Cancel,
) -> Result<Vec<f64>> {
    let of = |series: usize| &values[offsets.range(series)];
    let has_gap = |values: &[f64]| values.iter().any(|value| value.is_nan());
    let donors: Vec<&[f64]> = offsets.spread(options.max_donors).into_iter().map(of).collect();
    let blocks: Vec<Vec<Lanes>> =
        donors.par_chunks(LANES).map(|donors| side_by_side(donors, f32::NAN)).collect();
    let mut everyone = vec![(0.0, 0.0); donors.first().map_or(0, |values| values.len())];
    for series in 0..offsets.count() {
        for (all, value) in everyone.iter_mut().zip(of(series)).filter(|cell| !cell.1.is_nan()) {
            *all = (all.0 + value, all.1 + 1.0);
        }
    }
    let mut filled = values.to_vec();
    let outs = offsets.split(&mut filled).into_iter().enumerate();
    let mut gapped: Vec<_> = outs.filter(|(_, out)| has_gap(out)).collect();
    gapped.par_chunks_mut(BATCH).try_for_each(|batch| {
        let own: Vec<&[f64]> = batch.iter().map(|&(series, _)| of(series)).collect();
        let mut groups: Vec<_> =
            own.chunks(GROUP).map(|own| Group::new(own, options.reach)).collect();
        for (block, donors) in blocks.iter().zip(donors.chunks(LANES)) {
            cancel.check()?;
            Arch::new().dispatch(Comparison { groups: &mut groups, block, donors });
        }
        for ((_, out), search) in batch.iter_mut().zip(groups.iter().flat_map(|g| &g.searches)) {
            for (&gap, nearest) in search.gaps.iter().zip(&search.nearest) {
                let found = nearest.0.iter().filter(|donor| donor.0.is_finite());
                let near = found.fold((0.0, 0.0), |sum, donor| (sum.0 + donor.1, sum.1 + 1.0));
                let (sum, count) = if near.1 > 0.0 { near } else { everyone[gap] };
                out[gap] = sum / count;
            }
        }
        Ok(())
    })?;
    Ok(filled)
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    const TIMES: usize = 12;

    fn by_sorting(series: &[Vec<f64>], own: &[f64], time: usize, end: usize) -> f64 {
        let lenders = || series.iter().filter(|other| !other[time].is_nan());
        let measure = |other: &Vec<f64>| {
            let gaps = own[..end].iter().zip(other).map(|(a, b)| a - b).filter(|gap| !gap.is_nan());
            (gaps.clone().map(|gap| gap * gap).sum::<f64>() / gaps.count() as f64, other[time])
        };
        let mut near: Vec<_> = lenders().map(measure).filter(|donor| !donor.0.is_nan()).collect();
        near.sort_by(|a, b| a.0.total_cmp(&b.0));
        let lent: Vec<f64> = match near.len() {
            0 => lenders().map(|other| other[time]).collect(),
            _ => near.iter().take(5).map(|donor| donor.1).collect(),
        };
        lent.iter().sum::<f64>() / lent.len() as f64
    }

    proptest! {
        #[test]
        fn equals_sorting_all_donors_even_where_single_precision_cannot_tell_them_apart(
            cells in prop::collection::vec(prop::collection::vec(prop::option::weighted(0.7, 0u8..9), TIMES), 1..80),
            (base, unit) in prop::sample::select(vec![(0.0, 1.0), (16_777_213.0, 1.0), (1e12, 0.5), (0.0, 2f64.powi(200)), (0.0, 2f64.powi(-70))]),
            is_whole: bool,
        ) {
            let value = |cell: &Option<u8>| cell.map_or(f64::NAN, |cell| base + unit * f64::from(cell));
            let series: Vec<Vec<f64>> = cells.iter().map(|own| own.iter().map(value).collect()).collect();
            let offsets: Vec<u32> = (0..=series.len()).map(|at| (at * TIMES) as u32).collect();
            let options = PlainOptions { reach: if is_whole { Reach::Whole } else { Reach::Past }, max_donors: 99 };
            let filled = fill_plainly(&series.concat(), Offsets(&offsets), options, &Cancel::default()).unwrap();
            for (own, filled) in series.iter().zip(filled.chunks(TIMES)) {
                for time in (0..TIMES).filter(|&time| own[time].is_nan()) {
                    let expected = by_sorting(&series, own, time, if is_whole { TIMES } else { time });
                    prop_assert!(filled[time] == expected || (filled[time].is_nan() && expected.is_nan()));
                }
            }
        }
    }
}
