//! One recursion run for several sets of parameters at once. Each step of a recursion waits for the
//! one before, so the further lanes of a SIMD register come almost free.

use std::ops::{Add, Div, Mul, Sub};

/// Lanes never mix and nothing is fused, so the results are the same on every instruction set.
#[derive(Debug, Clone, Copy)]
pub struct Lanes<const N: usize>(pub [f64; N]);

impl<const N: usize> Lanes<N> {
    pub const ZERO: Self = Self([0.0; N]);
    pub const ONE: Self = Self([1.0; N]);

    #[inline(always)]
    pub fn all(value: f64) -> Self {
        Self([value; N])
    }

    #[inline(always)]
    pub fn first(self) -> f64 {
        self.0[0]
    }

    #[inline(always)]
    pub fn with(mut self, other: Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        for lane in 0..N {
            self.0[lane] = combine(self.0[lane], other.0[lane]);
        }
        self
    }

    /// NaN in the lanes that are 0 or less.
    #[inline(always)]
    pub fn positive(self) -> Self {
        self.with(self, |value, _| if value > 0.0 { value } else { f64::NAN })
    }
}

/// Parameters for a recursion that is run just once.
pub fn single(values: &[f64]) -> Vec<Lanes<1>> {
    values.iter().map(|&value| Lanes([value])).collect()
}

macro_rules! operator {
    ($name:ident, $method:ident) => {
        impl<const N: usize> $name for Lanes<N> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.with(other, f64::$method)
            }
        }

        impl<const N: usize> $name<f64> for Lanes<N> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: f64) -> Self {
                self.with(Self::all(other), f64::$method)
            }
        }
    };
}

operator!(Add, add);
operator!(Sub, sub);
operator!(Mul, mul);
operator!(Div, div);

/// A long product, which takes a logarithm only when it nears the limits of a float.
pub struct Product<const N: usize> {
    recent: Lanes<N>,
    logarithm: Lanes<N>,
}

impl<const N: usize> Product<N> {
    pub const EMPTY: Self = Self { recent: Lanes::ONE, logarithm: Lanes::ZERO };

    #[inline(always)]
    pub fn times(&mut self, factor: Lanes<N>) {
        self.recent = self.recent * factor;
        if self.recent.first() < 1e-60 || self.recent.first() > 1e60 {
            *self = Self { recent: Lanes::ONE, logarithm: add_log(self.logarithm, self.recent) };
        }
    }

    #[inline(always)]
    pub fn root(self, degree: usize) -> Lanes<N> {
        Lanes(add_log(self.logarithm, self.recent).0.map(|sum| (sum / degree as f64).exp()))
    }
}

#[cold]
#[inline(never)]
fn add_log<const N: usize>(sum: Lanes<N>, factor: Lanes<N>) -> Lanes<N> {
    sum.with(factor, |sum, factor| sum + factor.ln())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_product_beyond_the_range_of_a_float_has_a_root() {
        let mut product = Product::EMPTY;
        (0..1000).for_each(|_| product.times(Lanes([1e-5, 2e-5])));
        let [first, second] = product.root(1000).0;
        assert!((first / 1e-5 - 1.0).abs() < 1e-12 && (second / 2e-5 - 1.0).abs() < 1e-12);
    }
}
