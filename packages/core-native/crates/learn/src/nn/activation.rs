//! The functions that a layer applies to its sums.

/// The exponential stops growing here, so that one outlying row cannot overflow the loss.
const MAX_EXPONENT: f32 = 20.0;

#[derive(Debug, Clone, Copy, PartialEq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Activation {
    Linear,
    Relu,
    Tanh,
    Sigmoid,
    Elu,
    Softplus,
    Exponential,
}

impl Activation {
    #[inline]
    pub fn apply(self, sum: f32) -> f32 {
        match self {
            Self::Linear => sum,
            Self::Relu => sum.max(0.0),
            Self::Tanh => sum.tanh(),
            Self::Sigmoid => 1.0 / (1.0 + (-sum).exp()),
            Self::Elu if sum > 0.0 => sum,
            Self::Elu => sum.exp_m1(),
            Self::Softplus => sum.max(0.0) + (-sum.abs()).exp().ln_1p(),
            Self::Exponential => sum.min(MAX_EXPONENT).exp(),
        }
    }

    /// The derivative where the function gave `value`.
    #[inline]
    pub fn slope(self, value: f32) -> f32 {
        match self {
            Self::Linear => 1.0,
            Self::Relu => f32::from(value > 0.0),
            Self::Tanh => 1.0 - value * value,
            Self::Sigmoid => value * (1.0 - value),
            Self::Elu => value.min(0.0) + 1.0,
            Self::Softplus => -(-value).exp_m1(),
            Self::Exponential => value,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Activation::*;

    #[test]
    fn matches_hand_calculations() {
        let (half, all) = (0.5f32.ln(), [Linear, Relu, Tanh, Sigmoid, Elu, Softplus, Exponential]);
        let expected = [half, 0.0, -0.6, 1.0 / 3.0, -0.5, 1.5f32.ln(), 0.5];
        for (activation, expected) in all.into_iter().zip(expected) {
            assert!((activation.apply(half) - expected).abs() < 1e-6, "{activation:?}");
        }
    }
}
