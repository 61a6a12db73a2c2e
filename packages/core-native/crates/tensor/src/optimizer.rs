//! One update of the weights, in a form that covers Adam, AdamW, Nadam and SGD with momentum.

use crate::VECTOR;
use crate::math::dot;
use foretide_base::vectorized;

/// The TypeScript type of the same name gives the formula.
pub struct Update {
    pub clip: f32,
    pub penalty: f32,
    pub shrink: f32,
    pub first_decay: f32,
    pub first_gain: f32,
    pub second_decay: f32,
    pub second_scale: f32,
    pub epsilon: f32,
    pub moment_rate: f32,
    pub gradient_rate: f32,
}

impl Update {
    pub fn apply(
        &self,
        [weights, gradient]: [&[f32]; 2],
        [updated, first, second]: [&mut [f32]; 3],
    ) {
        // Moments of unused weights fade, and subnormal numbers are slow.
        let flushed = |x: f32| if x.abs() < 1e-30 { 0.0 } else { x };
        let moments = first.iter_mut().zip(second);
        vectorized!(for ((updated, (m, v)), (w, g)) in
            updated.iter_mut().zip(moments).zip(weights.iter().zip(gradient))
        {
            let g = g * self.clip + w * self.penalty;
            *m = flushed(self.first_decay * *m + self.first_gain * g);
            *v = flushed(self.second_decay * *v + (1.0 - self.second_decay) * g * g);
            let size = (*v * self.second_scale).sqrt() + self.epsilon;
            *updated = w * self.shrink - (self.moment_rate * *m + self.gradient_rate * g) / size;
        });
    }
}

pub fn sum_of_squares(values: &[f32]) -> f64 {
    let (whole, rest) = values.split_at(values.len() / VECTOR * VECTOR);
    let mut total = rest.iter().map(|&x| f64::from(x * x)).sum();
    vectorized!(for run in whole.chunks(1024) {
        total += f64::from(dot(run, run));
    });
    total
}
