//! Statistics of one series' past. Nothing here can see beyond the origin.

use crate::slide::Statistic;
use crate::spec::Estimate;
use foretide_base::stats::{deviation, mean, mean_change, median};

/// A series up to and including the origin, and how far beyond it the target lies.
#[derive(Clone, Copy)]
pub struct Window<'a> {
    pub past: &'a [f64],
    pub step: usize,
}

impl<'a> Window<'a> {
    /// The `length` values that end `lag` steps before the origin; fewer, but at least one, near the start.
    pub fn span(&self, length: usize, lag: usize) -> &'a [f64] {
        let end = self.past.len().saturating_sub(lag).max(1);
        &self.past[end.saturating_sub(length)..end]
    }

    /// Positions of the target's phase, newest first.
    fn phases(&self, period: usize, shift: i64) -> impl Iterator<Item = usize> + use<> {
        let back = (-(self.step as i64) - shift).rem_euclid(period as i64) as usize;
        (0..self.past.len().saturating_sub(back)).rev().step_by(period)
    }

    fn last(&self) -> f64 {
        self.past[self.past.len() - 1]
    }

    /// The mean change over `lag` steps within the last `window` such pairs.
    pub fn roughness(&self, window: usize, lag: usize) -> f64 {
        mean_change(self.span(window.saturating_add(lag), 0), lag)
    }

    /// The typical seasonal change. It is 0 only if the whole history repeats exactly.
    pub fn scale(&self, season: usize, window: usize) -> f64 {
        let lag = if self.past.len() > season { season } else { 1 };
        let recent = self.roughness(window, lag);
        if recent > 0.0 { recent } else { mean_change(self.past, lag) }
    }

    /// The mean size of the last `window` values or, if they are all 0, of all.
    pub fn level(&self, window: usize) -> f64 {
        let size = |values: &[f64]| {
            values.iter().map(|value| value.abs()).sum::<f64>() / values.len() as f64
        };
        let recent = size(self.span(window, 0));
        if recent > 0.0 { recent } else { size(self.past) }
    }

    /// The last `window` steps' mean less that of `lag` steps before; 0 without that much history.
    pub fn change(&self, window: usize, lag: usize) -> f64 {
        match window.min(self.past.len().saturating_sub(lag)) {
            0 => 0.0,
            window => mean(self.span(window, 0)) - mean(self.span(window, lag)),
        }
    }

    fn profile(&self, period: usize, cycles: usize, window: usize) -> f64 {
        let (mut phase_sum, mut then_sum, mut now_sum, mut count) = (0.0, 0.0, 0.0, 0.0);
        let now = mean(self.span(window, 0));
        let mut positive = true;
        // Each cycle is the stretch that preceded the phase just as the present precedes the target.
        for at in self.phases(period, 0).take(cycles).filter(|&at| at >= self.step) {
            let before = &self.past[..=at - self.step];
            let length = window.min(before.len());
            let then = mean(&before[before.len() - length..]);
            now_sum += if length == window { now } else { mean(self.span(length, 0)) };
            positive &= then > 0.0 && self.past[at] >= 0.0;
            (phase_sum, then_sum, count) =
                (phase_sum + self.past[at], then_sum + then, count + 1.0);
        }
        if count == 0.0 {
            now
        } else if positive && (0.0..2.0 * then_sum).contains(&now_sum) {
            phase_sum / count * now_sum / then_sum
        } else {
            (phase_sum + now_sum - then_sum) / count
        }
    }

    pub fn statistic(&self, statistic: Statistic, scratch: &mut Vec<f64>) -> f64 {
        match statistic {
            Statistic::Of(estimate) => self.estimate(estimate, scratch),
            Statistic::Deviation { window } => deviation(self.span(window, 0)),
            Statistic::Roughness { window, lag } => self.roughness(window, lag),
        }
    }

    /// `scratch` is working space for medians.
    pub fn estimate(&self, estimate: Estimate, scratch: &mut Vec<f64>) -> f64 {
        let mut summarise = |values: &mut dyn Iterator<Item = f64>,
                             summary: fn(&mut [f64]) -> f64| {
            scratch.clear();
            scratch.extend(values);
            if scratch.is_empty() { self.last() } else { summary(scratch) }
        };
        let same_phase =
            |period, cycles| self.phases(period, 0).take(cycles).map(|at| self.past[at]);
        match estimate {
            Estimate::Zero => 0.0,
            Estimate::Lag { lag } => self.span(1, lag)[0],
            Estimate::Mean { window } => mean(self.span(window, 0)),
            Estimate::Median { window } => {
                summarise(&mut self.span(window, 0).iter().copied(), median)
            }
            Estimate::Min { window } => {
                self.span(window, 0).iter().copied().fold(f64::MAX, f64::min)
            }
            Estimate::Max { window } => {
                self.span(window, 0).iter().copied().fold(f64::MIN, f64::max)
            }
            Estimate::SeasonLag { period, cycle, shift } => self
                .phases(period, shift)
                .take(cycle)
                .last()
                .map_or(self.last(), |at| self.past[at]),
            Estimate::SeasonMean { period, cycles } => {
                summarise(&mut same_phase(period, cycles), |v| mean(v))
            }
            Estimate::SeasonMedian { period, cycles } => {
                summarise(&mut same_phase(period, cycles), median)
            }
            Estimate::Profile { period, cycles, window } => self.profile(period, cycles, window),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Estimate::*, *};

    const PAST: [f64; 7] = [10.0, 20.0, 30.0, 12.0, 24.0, 36.0, 15.0];

    fn estimate(step: usize, of: Estimate) -> f64 {
        Window { past: &PAST, step }.estimate(of, &mut Vec::new())
    }

    #[test]
    fn seasonal_values_follow_the_target_s_phase() {
        let lag = |cycle, shift| SeasonLag { period: 3, cycle, shift };
        assert_eq!([1, 2, 3, 4].map(|step| estimate(step, lag(1, 0))), [24.0, 36.0, 15.0, 24.0]);
        assert_eq!(estimate(1, lag(2, 0)), 20.0);
        assert_eq!(estimate(1, lag(9, 0)), 20.0);
        assert_eq!(estimate(1, lag(1, 1)), 36.0);
        assert_eq!(estimate(3, SeasonMedian { period: 3, cycles: 3 }), 12.0);
        assert_eq!(estimate(2, SeasonMean { period: 3, cycles: 3 }), 33.0);
        // 24 followed 12, so 30 follows 15.
        assert_eq!(estimate(1, Profile { period: 3, cycles: 1, window: 1 }), 30.0);
    }

    #[test]
    fn rolling_values_end_at_the_origin() {
        assert_eq!(estimate(5, Lag { lag: 1 }), 36.0);
        assert_eq!(estimate(5, Lag { lag: 99 }), 10.0);
        assert_eq!(estimate(5, Mean { window: 3 }), 25.0);
        assert_eq!(estimate(5, Median { window: 3 }), 24.0);
        assert_eq!(estimate(5, Min { window: 4 }), 12.0);
        let window = Window { past: &PAST, step: 1 };
        assert_eq!(window.change(2, 3), 4.5);
        assert_eq!(window.scale(3, 2), 4.5);
    }
}
