//! Classical decomposition, and the straight line that several methods start from.

use foretide_base::stats::mean;
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Seasonality {
    None,
    Additive,
    Multiplicative,
}

impl Seasonality {
    pub fn remove(self, value: f64, index: f64) -> f64 {
        if self == Self::Multiplicative { value / index } else { value - index }
    }

    pub fn apply(self, value: f64, index: f64) -> f64 {
        if self == Self::Multiplicative { value * index } else { value + index }
    }

    /// The effect of each step of the season, counted from the first value. Needs two seasons.
    pub fn indices(self, values: &[f64], season: usize) -> Vec<f64> {
        if self == Self::None {
            return vec![0.0];
        }
        let mut sums = vec![(0.0, 0.0); season];
        for (t, trend) in (season / 2..).zip(centered_means(values, season)) {
            let (sum, count) = &mut sums[t % season];
            (*sum, *count) = (*sum + self.remove(values[t], trend), *count + 1.0);
        }
        let effects: Vec<f64> = sums.iter().map(|(sum, count)| sum / count).collect();
        let center = mean(&effects);
        effects.iter().map(|&effect| self.remove(effect, center)).collect()
    }

    pub fn adjust(self, values: &[f64], indices: &[f64]) -> Vec<f64> {
        let pairs = values.iter().zip(indices.iter().cycle());
        pairs.map(|(&value, &index)| self.remove(value, index)).collect()
    }
}

/// The mean of one season around each value, but for the `season / 2` at either end.
/// An even season takes half of both its outer values.
pub fn centered_means(values: &[f64], season: usize) -> Vec<f64> {
    let width = season / 2 * 2 + 1;
    let outer = if width > season { 0.5 } else { 0.0 };
    let mut sum: f64 = values[..width - 1].iter().sum();
    let slide = |window: &[f64]| {
        let (oldest, newest) = (window[0], window[width - 1]);
        let total = sum + newest;
        sum = total - oldest;
        (total - outer * (oldest + newest)) / season as f64
    };
    values.windows(width).map(slide).collect()
}

/// The least-squares line through values at the times 1, 2, 3…, which arrive one by one.
#[derive(Clone, Copy, Default)]
pub struct Line {
    count: f64,
    mean: f64,
    pub slope: f64,
}

impl Line {
    pub fn through(values: &[f64]) -> Self {
        values.iter().fold(Self::default(), |line, &value| line.and(value))
    }

    pub fn and(self, value: f64) -> Self {
        let (t, surprise) = (self.count + 1.0, value - self.mean);
        let slope = ((t - 2.0) * self.slope + 6.0 / t * surprise) / (t + 1.0);
        Self { count: t, mean: self.mean + surprise / t, slope: if t > 1.0 { slope } else { 0.0 } }
    }

    pub fn intercept(self) -> f64 {
        self.mean - self.slope * (self.count + 1.0) / 2.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_near;

    #[test]
    fn matches_hand_calculations() {
        assert_eq!(centered_means(&[1.0, 3.0, 9.0, 3.0], 2), [4.0, 6.0]);
        assert_eq!(centered_means(&[1.0, 3.0, 8.0, 4.0], 3), [4.0, 5.0]);
        let line = Line::through(&[2.0, 3.0, 7.0]);
        assert_near(&[line.intercept(), line.slope], &[-1.0, 2.5], 1e-12);
    }

    #[test]
    fn finds_the_season_around_a_line() {
        let effects = [3.0, -1.0, 0.0, -2.0];
        let values: Vec<f64> = (0..8).map(|t| 2.0 * t as f64 + effects[t % 4]).collect();
        assert_near(&Seasonality::Additive.indices(&values, 4), &effects, 1e-12);
    }
}
