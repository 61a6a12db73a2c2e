//! Row-wise learners. Features come as columns of finite `f32`.
//! Results do not depend on the number of threads.

pub mod gbm;
pub mod glm;
pub mod knn;

use foretide_base::stats::weighted_median;

#[derive(Debug, Clone, Copy)]
pub struct Rows<'a> {
    pub columns: &'a [&'a [f32]],
    pub target: &'a [f32],
    /// Above 0.
    pub weights: &'a [f32],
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
        if self == Self::Absolute {
            return weighted_median(items);
        }
        let add = |sums: (f64, f64), &(value, weight): &(f32, f32)| {
            (sums.0 + f64::from(value) * f64::from(weight), sums.1 + f64::from(weight))
        };
        let (sum, weight) = items.iter().fold((0.0, 0.0), add);
        if weight > 0.0 { (sum / weight) as f32 } else { 0.0 }
    }
}
