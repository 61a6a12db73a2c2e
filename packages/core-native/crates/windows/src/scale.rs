//! The centre and scale of one window, as `EncoderNormalizer` of @foretide/encoders defines them.

use foretide_base::stats::sum_pairs;
use serde::Deserialize;

#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Method {
    Standard,
    Robust,
    MinMax,
    Mean,
    Identity,
}

#[derive(Debug, Clone, Copy, Deserialize)]
struct Levels {
    lower: f64,
    center: f64,
    upper: f64,
}

/// Bounds at multiples of the history's quantiles.
#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Clip {
    lower: f64,
    upper: f64,
    lower_factor: f64,
    upper_factor: f64,
}

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Estimator {
    method: Method,
    center: bool,
    method_kwargs: Levels,
    eps: f64,
    spread_fallback: bool,
    /// The last steps to fit on: for the centre, and for the scale.
    max_length: Option<(usize, usize)>,
    /// In place of `method`: 0, and 1 + the mean size of the values that are not 0.
    non_zero: bool,
    /// Fits on the decoder's steps too.
    pub whole_window: bool,
    clip: Option<Clip>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Scale {
    pub center: f64,
    pub scale: f64,
    low: f64,
    high: f64,
}

impl Scale {
    pub const NONE: Self = Self::new(0.0, 1.0);

    pub const fn new(center: f64, scale: f64) -> Self {
        Self { center, scale, low: f64::NEG_INFINITY, high: f64::INFINITY }
    }

    pub fn is_usable(&self) -> bool {
        self.center.is_finite() && self.scale.is_finite() && self.scale > 0.0
    }

    /// NaN stays NaN.
    pub fn clip(&self, value: f64) -> f64 {
        value.clamp(self.low, self.high)
    }

    /// A missing value becomes 0.
    pub fn apply(&self, value: f64) -> f32 {
        if value.is_nan() { 0.0 } else { ((self.clip(value) - self.center) / self.scale) as f32 }
    }
}

fn total(values: &[f64], term: impl Fn(f64) -> f64) -> f64 {
    sum_pairs(values, values, |value, _| term(value))
}

/// Sums around the first value, so that the mean of a constant is exactly that constant.
fn mean(values: &[f64]) -> f64 {
    values[0] + total(values, |value| value - values[0]) / values.len() as f64
}

fn mean_distance(values: &[f64], from: f64) -> f64 {
    total(values, |value| (value - from).abs()) / values.len() as f64
}

/// Interpolates linearly at position level·(n − 1). Reorders `values`.
fn quantile(values: &mut [f64], level: f64) -> f64 {
    let position = level * (values.len() - 1) as f64;
    let (_, &mut below, above) = values.select_nth_unstable_by(position as usize, f64::total_cmp);
    let next = above.iter().copied().reduce(f64::min).unwrap_or(below);
    below + position.fract() * (next - below)
}

fn or_one(scale: f64) -> f64 {
    if scale == 0.0 { 1.0 } else { scale }
}

/// Puts the values among the last `steps` that are not missing into `kept`.
fn observe(values: &[f64], steps: usize, kept: &mut Vec<f64>) {
    kept.clear();
    kept.extend_from_slice(&values[values.len().saturating_sub(steps)..]);
    kept.retain(|value| !value.is_nan());
}

impl Estimator {
    /// `kept` is scratch space.
    pub fn fit(&self, values: &[f64], kept: &mut Vec<f64>) -> Scale {
        let (center_steps, scale_steps) = self.max_length.unwrap_or((usize::MAX, usize::MAX));
        observe(values, center_steps, kept);
        if kept.is_empty() || self.method == Method::Identity {
            return Scale::NONE;
        }
        if self.non_zero {
            return self.fit_non_zero(kept);
        }
        let center = self.center_of(kept);
        if !self.center && self.method != Method::Mean {
            let all_zero = kept.iter().all(|&value| value == 0.0);
            return if all_zero { Scale::NONE } else { Scale::new(0.0, center) };
        }
        if scale_steps != center_steps {
            observe(values, scale_steps, kept);
        }
        match (self.method, kept.len()) {
            (Method::Mean, 0) => Scale::NONE,
            (Method::Mean, _) => Scale::new(0.0, or_one(mean_distance(kept, 0.0))),
            (_, 0 | 1) => Scale::new(center, 1.0),
            _ => Scale::new(center, or_one(self.spread_of(kept) + self.eps)),
        }
    }

    fn fit_non_zero(&self, values: &mut [f64]) -> Scale {
        let mut found = Scale::NONE;
        if let Some(clip) = self.clip {
            found.low = (clip.lower_factor * quantile(values, clip.lower)).min(0.0);
            // A bound of 0 would wipe out a series that seldom sells.
            let high = clip.upper_factor * quantile(values, clip.upper);
            found.high = if high > 0.0 { high } else { f64::INFINITY };
        }
        let count = total(values, |value| f64::from(found.clip(value) != 0.0));
        found.scale = 1.0 + total(values, |value| found.clip(value).abs()) / count.max(1.0);
        found
    }

    fn center_of(&self, values: &mut [f64]) -> f64 {
        match self.method {
            Method::MinMax => values.iter().copied().fold(f64::INFINITY, f64::min),
            Method::Robust => quantile(values, self.method_kwargs.center),
            _ => mean(values),
        }
    }

    fn spread_of(&self, values: &mut [f64]) -> f64 {
        let center = self.center_of(values);
        match self.method {
            Method::MinMax => values.iter().copied().fold(f64::NEG_INFINITY, f64::max) - center,
            Method::Robust => {
                let Levels { lower, upper, .. } = self.method_kwargs;
                let spread = (quantile(values, upper) - quantile(values, lower)) / 2.0;
                let falls_back = spread == 0.0 && self.spread_fallback;
                if falls_back { mean_distance(values, center) } else { spread }
            }
            _ => {
                let squares = total(values, |value| (value - center) * (value - center));
                (squares / (values.len() - 1) as f64).sqrt()
            }
        }
    }
}
