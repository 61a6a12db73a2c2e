//! A statistic at many consecutive origins at once. Each equals, to the bit, what `Window` gives for one.

use crate::spec::Estimate;
use foretide_base::stats::SUM_LANES;
use multiversion::multiversion;

/// Origins that are worked on together.
pub const ORIGINS: usize = 32;
type Lanes = [f64; ORIGINS];

#[derive(Debug, Clone, Copy)]
pub enum Statistic {
    Of(Estimate),
    Deviation { window: usize },
    Roughness { window: usize, lag: usize },
}

impl Statistic {
    /// How many values it reads; `None` if it cannot slide.
    fn reach(self) -> Option<usize> {
        use Estimate::{Lag, Max, Mean, Min, Zero};
        match self {
            Self::Of(of @ (Zero | Lag { .. } | Mean { .. } | Min { .. } | Max { .. })) => {
                Some(of.reach())
            }
            Self::Of(_) => None,
            Self::Deviation { window } => Some(window),
            Self::Roughness { window, lag } => window.checked_add(lag),
        }
    }
}

#[inline(always)]
fn each(mut lanes: Lanes, other: &Lanes, combine: impl Fn(f64, f64) -> f64) -> Lanes {
    for lane in 0..ORIGINS {
        lanes[lane] = combine(lanes[lane], other[lane]);
    }
    lanes
}

/// The mean of `count` terms, added in the order of `sum_pairs`.
#[inline(always)]
fn mean_of(count: usize, term: impl Fn(usize) -> Lanes) -> Lanes {
    let (blocks, mut total) = (count / SUM_LANES, [0.0; ORIGINS]);
    for lane in 0..if blocks > 0 { SUM_LANES } else { 0 } {
        let mut part = term(lane);
        for block in 1..blocks {
            part = each(part, &term(block * SUM_LANES + lane), |a, b| a + b);
        }
        total = each(total, &part, |a, b| a + b);
    }
    let mut rest = [0.0; ORIGINS];
    for at in blocks * SUM_LANES..count {
        rest = each(rest, &term(at), |a, b| a + b);
    }
    each(total, &rest, |a, b| (a + b) / count as f64)
}

/// `values` starts with the first origin's oldest value, of the `reach` that it reads.
#[inline(always)]
fn at_origins(statistic: Statistic, values: &[f64], reach: usize) -> Lanes {
    let at =
        |at: usize| -> &Lanes { values[at..].first_chunk().expect("each origin has its reach") };
    match statistic {
        Statistic::Of(Estimate::Lag { .. }) => *at(0),
        Statistic::Of(Estimate::Mean { .. }) => mean_of(
            reach,
            #[inline(always)]
            |k| *at(k),
        ),
        Statistic::Of(of @ (Estimate::Min { .. } | Estimate::Max { .. })) => {
            let mut best = *at(0);
            if let Estimate::Min { .. } = of {
                for k in 1..reach {
                    best = each(best, at(k), |a, b| if a < b { a } else { b });
                }
            } else {
                for k in 1..reach {
                    best = each(best, at(k), |a, b| if a > b { a } else { b });
                }
            }
            best
        }
        Statistic::Of(_) => [0.0; ORIGINS],
        Statistic::Deviation { .. } => {
            let centre = mean_of(
                reach,
                #[inline(always)]
                |k| *at(k),
            );
            let variance = mean_of(
                reach,
                #[inline(always)]
                |k| each(*at(k), &centre, |v, c| (v - c) * (v - c)),
            );
            each(variance, &centre, |variance, _| variance.sqrt())
        }
        Statistic::Roughness { window, lag } => mean_of(
            window,
            #[inline(always)]
            |k| each(*at(k + lag), at(k), |now, then| (now - then).abs()),
        ),
    }
}

/// Fills `out`, whose last cell is for the origin at which `past` ends. Gives how many of its first
/// cells it left alone, as they have too little history or are too few.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
pub fn slide(statistic: Statistic, past: &[f64], out: &mut [f64]) -> usize {
    let Some(reach) = statistic.reach() else { return out.len() };
    let count = out.len().min((past.len() + 1).saturating_sub(reach));
    if count < ORIGINS {
        return out.len();
    }
    let (values, left) = (&past[past.len() + 1 - reach - count..], out.len() - count);
    for first in (0..count).step_by(ORIGINS) {
        let first = first.min(count - ORIGINS);
        out[left + first..][..ORIGINS].copy_from_slice(&at_origins(
            statistic,
            &values[first..],
            reach,
        ));
    }
    left
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::window::Window;
    use proptest::prelude::*;

    proptest! {
        #[test]
        fn equals_each_window_alone(
            past in prop::collection::vec(-1e3..1e3, 110..140),
            origins in ORIGINS..110,
            window in 1usize..40,
            lag in 1usize..9,
        ) {
            use Estimate::*;
            let estimates = [Zero, Lag { lag }, Mean { window }, Min { window }, Max { window }];
            let others = [Statistic::Deviation { window }, Statistic::Roughness { window, lag }];
            for statistic in estimates.map(Statistic::Of).into_iter().chain(others) {
                let mut out = vec![f64::NAN; origins];
                let left = slide(statistic, &past, &mut out);
                prop_assert!(left < origins);
                for (at, &found) in out.iter().enumerate().skip(left) {
                    let own = Window { past: &past[..=past.len() - origins + at], step: 1 };
                    prop_assert_eq!(found, own.statistic(statistic, &mut Vec::new()));
                }
            }
        }
    }
}
