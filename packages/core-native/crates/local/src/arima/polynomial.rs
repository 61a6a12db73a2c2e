//! Lag polynomials `1 - c₁B - c₂B² - …`, held as their coefficients `c`.

use crate::lanes::Lanes;

/// Durbin and Levinson's recursion. Partial autocorrelations between -1 and 1 give exactly the
/// polynomials that are stationary or invertible, which turns that demand into plain bounds.
#[inline(always)]
pub fn from_partials<const N: usize>(partials: &[Lanes<N>]) -> Vec<Lanes<N>> {
    let mut coefficients = Vec::with_capacity(partials.len());
    for &partial in partials {
        extend(&mut coefficients, partial);
    }
    coefficients
}

#[inline(always)]
fn extend<const N: usize>(coefficients: &mut Vec<Lanes<N>>, partial: Lanes<N>) {
    let order = coefficients.len();
    for at in 0..order.div_ceil(2) {
        let (near, far) = (coefficients[at], coefficients[order - 1 - at]);
        coefficients[at] = near - partial * far;
        coefficients[order - 1 - at] = far - partial * near;
    }
    coefficients.push(partial);
}

/// The inverse of `from_partials`.
#[inline(always)]
fn to_partials<const N: usize>(mut coefficients: Vec<Lanes<N>>) -> Vec<Lanes<N>> {
    for order in (1..coefficients.len()).rev() {
        let partial = coefficients[order];
        let scale = Lanes::ONE / (Lanes::ONE - partial * partial);
        for at in 0..order.div_ceil(2) {
            let (near, far) = (coefficients[at], coefficients[order - 1 - at]);
            coefficients[at] = (near + partial * far) * scale;
            coefficients[order - 1 - at] = (far + partial * near) * scale;
        }
    }
    coefficients
}

/// Whether every root is further than `radius` from 0.
pub fn roots_beyond(partials: &[Lanes<1>], radius: f64) -> bool {
    let stretched = from_partials(partials).into_iter().zip(1..).map(|(c, j)| c * radius.powi(j));
    to_partials(stretched.collect()).iter().all(|partial| partial.first().abs() < 1.0)
}

/// A product of a plain and a seasonal polynomial, most of whose coefficients are 0.
pub struct Sparse<const N: usize> {
    /// Lags and coefficients, the longest lag first. A lag may occur twice.
    pub terms: Vec<(usize, Lanes<N>)>,
}

impl<const N: usize> Sparse<N> {
    /// Takes the partial autocorrelations of both factors.
    #[inline(always)]
    pub fn product(plain: &[Lanes<N>], seasonal: &[Lanes<N>], season: usize) -> Self {
        let mut terms: Vec<_> = (1..).zip(from_partials(plain)).collect();
        for (cycles, outer) in (1..).zip(from_partials(seasonal)) {
            terms.push((cycles * season, outer));
            for at in 0..plain.len() {
                terms.push((cycles * season + at + 1, Lanes::ZERO - outer * terms[at].1));
            }
        }
        terms.sort_by_key(|term| std::cmp::Reverse(term.0));
        Self { terms }
    }

    pub fn degree(&self) -> usize {
        self.terms.first().map_or(0, |term| term.0)
    }

    /// `Σ cⱼ × (the value j steps before the one that follows these)`.
    #[inline(always)]
    pub fn next(&self, values: &[Lanes<N>]) -> Lanes<N> {
        let mut sum = Lanes::ZERO;
        for &(lag, coefficient) in &self.terms {
            sum = sum + coefficient * values[values.len() - lag];
        }
        sum
    }

    /// The autocovariances at `count` lags from 0 of this autoregression, for shocks of variance 1.
    #[inline(always)]
    fn autocovariances(&self, count: usize) -> Vec<Lanes<N>> {
        let mut dense = vec![Lanes::ZERO; self.degree()];
        for &(lag, coefficient) in &self.terms {
            dense[lag - 1] = dense[lag - 1] + coefficient;
        }
        let partials = to_partials(dense);
        let mut unexplained = Lanes::ONE;
        for &partial in &partials {
            unexplained = unexplained * (Lanes::ONE - partial * partial);
        }
        let (mut found, mut coefficients) = (vec![Lanes::ONE / unexplained], Vec::new());
        for partial in partials {
            extend(&mut coefficients, partial);
            let mut sum = Lanes::ZERO;
            for (&coefficient, &earlier) in coefficients.iter().zip(found.iter().rev()) {
                sum = sum + coefficient * earlier;
            }
            found.push(sum);
        }
        while found.len() < count {
            found.push(self.next(&found));
        }
        found
    }
}

/// From lag 0 to `lags`, for shocks of variance 1: the autoregression's, filtered by the average.
#[inline(always)]
pub fn autocovariances<const N: usize>(
    ar: &Sparse<N>,
    ma: &Sparse<N>,
    lags: usize,
) -> Vec<Lanes<N>> {
    let pure = ar.autocovariances(lags + ma.degree() + 1);
    let terms = [&ma.terms[..], &[(0, Lanes::all(-1.0))]].concat();
    let mut found = vec![Lanes::ZERO; lags + 1];
    for &(first, a) in &terms {
        for &(second, b) in &terms {
            for (lag, sum) in found.iter_mut().enumerate() {
                *sum = *sum + a * b * pure[(lag + first).abs_diff(second)];
            }
        }
    }
    found
}
