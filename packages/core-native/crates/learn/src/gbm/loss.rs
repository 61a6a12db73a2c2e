//! The losses of boosting, which has more than the other learners.

use foretide_base::stats::weighted_median;

/// In logs. A leaf of zeros would otherwise step down without bound.
const MAX_LOG_STEP: f64 = 3.0;

#[derive(Debug, Clone, Copy, PartialEq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Loss {
    Squared,
    Absolute,
    /// The pinball loss at a level between 0 and 1.
    Quantile(f32),
    /// With a power from 1 (Poisson) to below 2, for targets of 0 or more. Scores are log means.
    Tweedie(f32),
}

impl Loss {
    /// How steeply the loss falls as a row's score rises.
    #[inline(always)]
    pub(super) fn slope(self, residual: f32) -> f32 {
        match self {
            Self::Absolute => crate::Loss::Absolute.slope(residual),
            Self::Quantile(level) if residual != 0.0 => level - f32::from(residual < 0.0),
            _ => residual,
        }
    }
}

/// Of `(value, weight)` pairs. Extra weight at one end moves the median to `level`.
pub fn weighted_quantile(mut items: Vec<(f32, f32)>, level: f32) -> f32 {
    let total: f64 = items.iter().map(|item| f64::from(item.1)).sum();
    let outermost = if level < 0.5 { f32::min } else { f32::max };
    let end = items.iter().map(|item| item.0).reduce(outermost).unwrap_or(0.0);
    items.push((end, total as f32 * (2.0 * level - 1.0).abs()));
    weighted_median(&mut items)
}

/// The pulls up and down on a log mean. The loss is least where they balance.
pub fn tweedie_parts(power: f32, actual: f32, score: f32) -> (f32, f32) {
    let up = if actual > 0.0 { actual * ((1.0 - power) * score).exp() } else { 0.0 };
    (up, ((2.0 - power) * score).exp())
}

/// The change of score that balances the summed pulls.
pub fn tweedie_step(parts: impl Iterator<Item = (f32, f32)>) -> f32 {
    let (up, down) = parts
        .fold((0.0, 0.0), |sums, (up, down)| (sums.0 + f64::from(up), sums.1 + f64::from(down)));
    if down > 0.0 { (up / down).ln().clamp(-MAX_LOG_STEP, MAX_LOG_STEP) as f32 } else { 0.0 }
}
