//! Row-wise learners. Features come as columns of finite `f32`.
//! Results do not depend on the number of threads.

mod classes;
pub mod gbm;
pub mod glm;
pub mod knn;
pub mod nn;

use foretide_base::stats::weighted_median;

#[derive(Debug, Clone, Copy)]
pub struct Rows<'a> {
    pub columns: &'a [&'a [f32]],
    pub target: &'a [f32],
    /// Above 0.
    pub weights: &'a [f32],
    /// If set, 2 or more, and the target holds every class number below it.
    pub classes: Option<usize>,
}

impl Rows<'_> {
    /// `(target, weight)` of each row.
    fn outcomes(&self) -> impl Iterator<Item = (f32, f32)> {
        self.target.iter().copied().zip(self.weights.iter().copied())
    }
}

#[derive(Debug, Clone, Copy, PartialEq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Loss {
    Squared,
    Absolute,
}

impl Loss {
    /// The constant with the least loss on `(value, weight)` pairs, which may be reordered.
    fn best_constant(self, items: &mut [(f32, f32)]) -> f32 {
        match self {
            Self::Absolute => weighted_median(items),
            Self::Squared => weighted_mean(items.iter().copied()),
        }
    }

    /// The derivative of the absolute value, or of half the square.
    #[inline(always)]
    fn slope(self, miss: f32) -> f32 {
        if self == Self::Absolute && miss != 0.0 { miss.signum() } else { miss }
    }
}

/// Of `(value, weight)` pairs; 0 when there are none.
fn weighted_mean(items: impl Iterator<Item = (f32, f32)>) -> f32 {
    let add = |sums: (f64, f64), (value, weight): (f32, f32)| {
        (sums.0 + f64::from(value) * f64::from(weight), sums.1 + f64::from(weight))
    };
    let (sum, weight) = items.fold((0.0, 0.0), add);
    if weight > 0.0 { (sum / weight) as f32 } else { 0.0 }
}
