//! Turns gradients into steps: Adam (Kingma and Ba 2015), RMSprop, or plain descent.

const EPSILON: f64 = 1e-7;
/// Means below this become 0, since those of an idle unit would decay into slow subnormal numbers.
const NEGLIGIBLE: f64 = 1e-100;

#[derive(Debug, Clone, Copy, PartialEq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Method {
    Adam,
    Rmsprop,
    Sgd,
}

pub struct Optimizer {
    method: Method,
    rate: f64,
    steps: f64,
    /// Running means of each gradient, and of its square.
    means: Vec<f64>,
    squares: Vec<f64>,
}

impl Optimizer {
    pub fn new(method: Method, rate: f64, size: usize) -> Self {
        Self { method, rate, steps: 0.0, means: vec![0.0; size], squares: vec![0.0; size] }
    }

    pub fn step(&mut self, parameters: &mut [f32], gradients: &[f32]) {
        self.steps += 1.0;
        let pairs = parameters.iter_mut().zip(gradients);
        // How much of each mean is kept, and what undoes the means' start at 0.
        let (keep_mean, keep_square, correction) = match self.method {
            Method::Sgd => return pairs.for_each(|(at, slope)| *at -= self.rate as f32 * slope),
            Method::Rmsprop => (0.0, 0.9, 1.0),
            Method::Adam => {
                let filled = |keep: f64| 1.0 - keep.powf(self.steps);
                (0.9, 0.999, filled(0.999).sqrt() / filled(0.9))
            }
        };
        let blend = |old: f64, keep: f64, new: f64| {
            let mean = keep * old + (1.0 - keep) * new;
            if mean.abs() < NEGLIGIBLE { 0.0 } else { mean }
        };
        let rate = self.rate * correction;
        for ((at, &slope), (mean, square)) in
            pairs.zip(self.means.iter_mut().zip(&mut self.squares))
        {
            *mean = blend(*mean, keep_mean, slope.into());
            *square = blend(*square, keep_square, f64::from(slope).powi(2));
            *at -= (rate * *mean / (square.sqrt() + EPSILON)) as f32;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_steps_match_hand_calculations() {
        // With slopes 2 and 2, RMSprop's mean squares are 0.4 and 0.76, and Adam moves by the rate.
        let rmsprop = 0.2 / 0.4f32.sqrt() + 0.2 / 0.76f32.sqrt();
        for (method, moved) in [(Method::Sgd, 0.4), (Method::Adam, 0.2), (Method::Rmsprop, rmsprop)]
        {
            let (mut optimizer, mut at) = (Optimizer::new(method, 0.1, 1), [0.0]);
            (0..2).for_each(|_| optimizer.step(&mut at, &[2.0]));
            assert!((at[0] + moved).abs() < 1e-5, "{method:?} {at:?}");
        }
    }
}
