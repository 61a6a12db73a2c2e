//! Randomness that is a function of its keys, so that any batch can be made without the ones before.

use fastrand::Rng;

/// The finaliser of SplitMix64.
fn mix(value: u64) -> u64 {
    let value = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let value = (value ^ (value >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ (value >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ (value >> 31)
}

/// Keeps the streams of different uses apart.
#[derive(Clone, Copy)]
pub enum Purpose {
    Shuffle,
    Draw,
    Vary,
}

pub fn key(purpose: Purpose, parts: &[u64]) -> u64 {
    parts.iter().fold(mix(purpose as u64), |key, &part| mix(key ^ part))
}

/// Where `position` goes in a shuffle of `0..count`: a Feistel network over the next power of four,
/// applied again until it lands inside (Black and Rogaway's cycle walking).
pub fn permute(position: u64, count: u64, key: u64) -> u64 {
    let half = count.next_power_of_two().ilog2().div_ceil(2).max(2);
    let mask = (1 << half) - 1;
    let mut value = position;
    loop {
        let (mut left, mut right) = (value >> half, value & mask);
        for round in 0..6u64 {
            (left, right) = (right, left ^ (mix(key ^ (round << 56) ^ right) & mask));
        }
        value = (left << half) | right;
        if value < count {
            return value;
        }
    }
}

/// The log of a uniform number; finite, and at most 0.
pub fn log_uniform(rng: &mut Rng) -> f64 {
    (1.0 - rng.f64()).ln()
}

/// Marsaglia and Tsang's method. In logs, since small shapes give values that underflow.
fn log_gamma_variate(shape: f64, rng: &mut Rng) -> f64 {
    let d = shape + 1.0 - 1.0 / 3.0;
    loop {
        let normal = (-2.0 * log_uniform(rng)).sqrt() * (std::f64::consts::TAU * rng.f64()).cos();
        let v = (1.0 + normal / (9.0 * d).sqrt()).powi(3);
        if v > 0.0 && log_uniform(rng) < normal * normal / 2.0 + d * (1.0 - v + v.ln()) {
            return (d * v).ln() + log_uniform(rng) / shape;
        }
    }
}

pub fn beta((a, b): (f64, f64), rng: &mut Rng) -> f64 {
    1.0 / (1.0 + (log_gamma_variate(b, rng) - log_gamma_variate(a, rng)).exp())
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::{prop_assert, proptest};

    #[test]
    fn beta_has_the_mean_and_variance_of_its_formulas() {
        let mut rng = Rng::with_seed(1);
        for (a, b) in [(0.2, 0.05), (2.0, 5.0), (1.0, 1.0)] {
            let draws: Vec<f64> = (0..40_000).map(|_| beta((a, b), &mut rng)).collect();
            let variance = a * b / ((a + b) * (a + b) * (a + b + 1.0));
            assert!((foretide_base::stats::mean(&draws) - a / (a + b)).abs() < 0.006);
            assert!((foretide_base::stats::deviation(&draws) - variance.sqrt()).abs() < 0.006);
        }
    }

    #[test]
    fn a_position_goes_everywhere_equally_often() {
        let mut hits = [0u32; 10];
        for seed in 0..20_000 {
            hits[permute(3, 10, key(Purpose::Shuffle, &[seed])) as usize] += 1;
        }
        assert!(hits.iter().all(|hit| hit.abs_diff(2000) < 170), "{hits:?}");
    }

    proptest! {
        #[test]
        fn permute_is_a_permutation(count in 1u64..300, key: u64) {
            let mut places: Vec<u64> = (0..count).map(|at| permute(at, count, key)).collect();
            places.sort_unstable();
            prop_assert!(places.into_iter().eq(0..count));
        }
    }
}
