//! Functions of one number without branches or calls, so that loops over them vectorise.

use crate::VECTOR;
use pulp::Arch;

pub fn simd_level() -> &'static str {
    match Arch::new() {
        #[cfg(target_arch = "x86_64")]
        Arch::V4(_) => "AVX-512",
        #[cfg(target_arch = "x86_64")]
        Arch::V3(_) => "AVX2",
        #[cfg(target_arch = "aarch64")]
        Arch::Neon(_) => "NEON",
        _ => "none",
    }
}

/// Below this, eˣ is taken as 0: products of smaller values would be subnormal, which is slow.
const EXP_FLOOR: f32 = -60.0;

/// eˣ to about 2e-7 of its value. NaN stays NaN.
#[inline(always)]
pub fn exp(x: f32) -> f32 {
    // Adding this leaves the nearest whole number in the low bits.
    const ROUNDER: f32 = 12_582_912.0;
    let capped = if x > 87.0 { 87.0 } else { x };
    let rounded = capped * std::f32::consts::LOG2_E + ROUNDER;
    let n = rounded - ROUNDER;
    // ln 2 in two parts, of which the first multiplies exactly.
    let r = capped - n * 0.693_359_4 + n * 2.121_944_4e-4;
    let tail = (1.0 / 24.0 + r * (1.0 / 120.0)) + r * r * (1.0 / 720.0);
    let series = 1.0 + r + r * r * ((0.5 + r * (1.0 / 6.0)) + r * r * tail);
    let power = f32::from_bits(rounded.to_bits().wrapping_add(127) << 23);
    if x < EXP_FLOOR { 0.0 } else { series * power }
}

#[inline(always)]
pub fn sigmoid(x: f32) -> f32 {
    let y = 1.0 / (1.0 + exp(-x));
    if x < EXP_FLOOR { 0.0 } else { y }
}

#[inline(always)]
pub fn tanh(x: f32) -> f32 {
    2.0 * sigmoid(2.0 * x) - 1.0
}

/// The sum of one vector, by halves.
#[inline(always)]
pub fn fold(v: [f32; VECTOR], join: impl Fn(f32, f32) -> f32) -> f32 {
    let (mut a, mut b) = ([0.0; 8], [0.0; 4]);
    for i in 0..8 {
        a[i] = join(v[i], v[i + 8]);
    }
    for i in 0..4 {
        b[i] = join(a[i], a[i + 4]);
    }
    join(join(b[0], b[2]), join(b[1], b[3]))
}

/// Σ a·b over whole vectors.
#[inline(always)]
pub fn dot(a: &[f32], b: &[f32]) -> f32 {
    let mut sums = [0.0; VECTOR];
    for (a, b) in a.as_chunks::<VECTOR>().0.iter().zip(b.as_chunks::<VECTOR>().0) {
        for i in 0..VECTOR {
            sums[i] += a[i] * b[i];
        }
    }
    fold(sums, |a, b| a + b)
}

#[inline(always)]
pub fn add_to(into: &mut [f32], values: &[f32]) {
    for (sum, value) in into.iter_mut().zip(values) {
        *sum += value;
    }
}

/// Dropout without state: whether a value is kept follows from its place and the seed.
#[derive(Clone, Copy)]
pub struct Dropout {
    key: u32,
    threshold: u32,
    gain: f32,
}

#[inline(always)]
fn mix(mut x: u32) -> u32 {
    x = (x ^ (x >> 16)).wrapping_mul(0x21f0_aaad);
    x = (x ^ (x >> 15)).wrapping_mul(0x735a_2d97);
    x ^ (x >> 15)
}

impl Dropout {
    /// `site` tells apart the uses of one seed.
    pub fn new(rate: f32, seed: u32, site: usize) -> Self {
        Self {
            key: mix(mix(seed).wrapping_add(site as u32)),
            threshold: (f64::from(rate) * 2f64.powi(32)) as u32,
            gain: 1.0 / (1.0 - rate),
        }
    }

    #[inline(always)]
    pub fn factor(self, row: usize, column: usize) -> f32 {
        let key = mix(self.key.wrapping_add(column as u32));
        if mix((row as u32).wrapping_add(key)) >= self.threshold { self.gain } else { 0.0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #[test]
        fn exp_and_tanh_match_the_standard_library(x in -59.0f32..80.0) {
            prop_assert!((exp(x) / x.exp() - 1.0).abs() < 5e-7);
            prop_assert!((tanh(x / 10.0) - (x / 10.0).tanh()).abs() < 5e-7);
        }
    }

    #[test]
    fn extremes_saturate_and_nan_survives() {
        assert_eq!([exp(f32::NEG_INFINITY), sigmoid(-1e30), sigmoid(1e30)], [0.0, 0.0, 1.0]);
        assert!(exp(f32::NAN).is_nan() && sigmoid(f32::NAN).is_nan());
    }

    #[test]
    fn dropout_keeps_the_mean_and_its_sites_are_independent() {
        let [a, b] = [0, 1].map(|site| Dropout::new(0.25, 7, site));
        let mean = |f: &dyn Fn(usize, usize) -> f32| {
            (0..40_000).map(|i| f64::from(f(i / 40, i % 40))).sum::<f64>() / 40_000.0
        };
        assert!((mean(&|row, column| a.factor(row, column)) - 1.0).abs() < 0.01);
        assert!((mean(&|r, c| a.factor(r, c) * b.factor(r, c)) - 1.0).abs() < 0.02);
        assert!((mean(&|r, c| a.factor(r, c) * a.factor(r, c + 1)) - 1.0).abs() < 0.02);
    }
}
