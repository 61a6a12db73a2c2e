//! Least squares within bounds, by Levenberg and Marquardt's method. The first lane runs the
//! parameters and each other lane nudges one of them, so one pass gives the whole Jacobian.

use crate::lanes::Lanes;
use multiversion::multiversion;

const NUDGE: f64 = 1e-6;
const MAX_PASSES: usize = 30;
const MAX_SWEEPS: usize = 60;
/// A gain in twice the log-likelihood that is not worth another pass.
const TOLERANCE: f64 = 1e-2;
/// For values near 1, a smaller mean square is rounding noise, and must not decide between forms.
const PERFECT: f64 = 1e-20;

/// The least and the greatest value of a parameter. Equal ones hold it fixed.
pub type Bounds = (f64, f64);
pub const FREE: Bounds = (f64::NEG_INFINITY, f64::INFINITY);

pub trait Problem {
    /// How many residuals there are.
    fn count(&self) -> usize;

    /// Writes the residuals, and gives a factor for them all. That factor carries the rest of a
    /// Gaussian likelihood, so that the least squares are its maximum. NaN rules parameters out.
    /// Mark it `#[inline(always)]`, or it is not compiled for wide registers.
    fn residuals<const N: usize>(&self, parameters: &[Lanes<N>], out: &mut [Lanes<N>]) -> Lanes<N>;
}

pub struct Optimum {
    pub parameters: Vec<f64>,
    /// Infinite if no parameters were allowed.
    pub mean_square: f64,
}

impl Optimum {
    /// The corrected Akaike criterion, up to a constant. The variance is counted here.
    pub fn aicc(&self, observations: usize, estimated: usize) -> f64 {
        let (n, k) = (observations as f64, estimated as f64 + 1.0);
        if n <= k + 1.0 {
            return f64::INFINITY;
        }
        n * self.mean_square.max(PERFECT).ln() + 2.0 * k * n / (n - k - 1.0)
    }
}

// Not AVX-512: for it the compiler vectorises over time instead, with gathers, which is slower.
#[multiversion(targets("x86_64+avx2"))]
fn sums_of_squares<const N: usize, P: Problem>(
    problem: &P,
    parameters: &[Lanes<N>],
    out: &mut [Lanes<N>],
) -> Lanes<N> {
    let factor = problem.residuals(parameters, out);
    let mut sum = Lanes::ZERO;
    for &residual in out.iter() {
        sum = sum + residual * residual;
    }
    sum * factor * factor
}

/// The products of the columns `[residuals, derivative 1, derivative 2…]` with each other.
#[multiversion(targets("x86_64+avx2"))]
fn products<const N: usize, P: Problem>(
    problem: &P,
    parameters: &[Lanes<N>],
    out: &mut [Lanes<N>],
) -> [Lanes<N>; N] {
    let factor = problem.residuals(parameters, out);
    let (mut is_derivative, mut units) = (Lanes::ONE, Lanes::all(1.0 / NUDGE));
    (is_derivative.0[0], units.0[0]) = (0.0, 1.0);
    for row in out.iter_mut() {
        let scaled = *row * factor;
        *row = (scaled - is_derivative * scaled.first()) * units;
    }
    let mut sums = [Lanes::ZERO; N];
    // Four sums at a time stay in registers.
    for (block, sums) in sums.as_chunks_mut::<4>().0.iter_mut().enumerate() {
        if 4 * block > parameters.len() {
            break;
        }
        let [mut a, mut b, mut c, mut d] = *sums;
        for row in out.iter() {
            a = a + *row * row.0[4 * block];
            b = b + *row * row.0[4 * block + 1];
            c = c + *row * row.0[4 * block + 2];
            d = d + *row * row.0[4 * block + 3];
        }
        *sums = [a, b, c, d];
    }
    sums
}

/// The damped Gauss–Newton step and the fall in squares that it promises. Solving one coordinate
/// at a time keeps to the bounds exactly, and needs no matrix of full rank.
fn step<const N: usize>(
    products: &[Lanes<N>; N],
    from: &[f64],
    bounds: &[Bounds],
    damping: f64,
) -> (Vec<f64>, f64) {
    let mut to = from.to_vec();
    let mut slopes = products[0];
    let mut promised = 0.0;
    for _ in 0..MAX_SWEEPS {
        let mut gain = 0.0;
        for (at, &(low, high)) in bounds.iter().enumerate() {
            let (row, own) = (products[at + 1], products[at + 1].0[at + 1]);
            let slope = slopes.0[at + 1] + damping * own * (to[at] - from[at]);
            let curvature = own * (1.0 + damping);
            if curvature > 1e-12 * products[0].first() {
                let next = (to[at] - slope / curvature).clamp(low, high);
                let change = next - to[at];
                gain -= change * (2.0 * slope + curvature * change);
                (to[at], slopes) = (next, slopes + row * change);
            }
        }
        promised += gain;
        if gain <= 1e-4 * promised {
            break;
        }
    }
    (to, promised)
}

fn descend<const N: usize>(
    problem: &impl Problem,
    starts: &[Vec<f64>],
    bounds: &[Bounds],
) -> Optimum {
    let count = problem.count() as f64;
    let out = &mut vec![Lanes::<N>::ZERO; problem.count()];
    let start = |lane: usize, at: usize| {
        starts[lane.min(starts.len() - 1)][at].clamp(bounds[at].0, bounds[at].1)
    };
    let mut best_lane = 0;
    if starts.len() > 1 {
        let tried = (0..bounds.len()).map(|at| Lanes(std::array::from_fn(|lane| start(lane, at))));
        let sums = sums_of_squares(problem, &tried.collect::<Vec<_>>(), out).0;
        let allowed = (0..N).filter(|&lane| sums[lane].is_finite());
        best_lane = allowed.min_by(|&a, &b| sums[a].total_cmp(&sums[b])).unwrap_or(0);
    }
    let mut measure = |point: &[f64]| {
        let mut nudged: Vec<Lanes<N>> = point.iter().map(|&value| Lanes::all(value)).collect();
        nudged.iter_mut().enumerate().for_each(|(at, lanes)| lanes.0[at + 1] += NUDGE);
        products(problem, &nudged, out)
    };
    let mut parameters: Vec<f64> = (0..bounds.len()).map(|at| start(best_lane, at)).collect();
    let mut here = measure(&parameters);
    let mut damping = 1e-2;
    for _ in 0..MAX_PASSES {
        let squares = here[0].first();
        let (next, promised) = step(&here, &parameters, bounds, damping);
        if !(promised > TOLERANCE * squares / count && squares > PERFECT * count) {
            break;
        }
        let there = measure(&next);
        let kept = (squares - there[0].first()) / promised;
        if kept > 0.0 {
            (parameters, here) = (next, there);
            damping *= (1.0 - (2.0 * kept - 1.0).powi(3)).max(0.2);
        } else {
            damping = (damping * 5.0).max(0.05);
        }
    }
    let squares = here[0].first();
    Optimum {
        parameters,
        mean_square: if squares >= 0.0 { squares / count } else { f64::INFINITY },
    }
}

/// Descends from the best of up to 8 starts. Takes up to 15 parameters, each of a size near 1.
pub fn minimize(problem: &impl Problem, starts: &[Vec<f64>], bounds: &[Bounds]) -> Optimum {
    if bounds.len() < 8 {
        descend::<8>(problem, starts, bounds)
    } else {
        descend::<16>(problem, starts, bounds)
    }
}

/// The item with the lowest finite score; the first of equals.
pub fn lowest<T>(scored: impl IntoIterator<Item = (f64, T)>) -> Option<T> {
    let finite = scored.into_iter().filter(|(score, _)| score.is_finite());
    finite.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, item)| item)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Rosenbrock's valley, whose floor is `y = x²` and whose lowest point is (1, 1).
    struct Valley;

    impl Problem for Valley {
        fn count(&self) -> usize {
            2
        }

        fn residuals<const N: usize>(&self, at: &[Lanes<N>], out: &mut [Lanes<N>]) -> Lanes<N> {
            out.copy_from_slice(&[(at[1] - at[0] * at[0]) * 10.0, at[0] - 1.0]);
            Lanes::ONE
        }
    }

    #[test]
    fn follows_a_curved_valley_to_its_end_or_to_a_bound() {
        for (most, expected) in [(9.0, [1.0, 1.0]), (0.5, [0.5, 0.25])] {
            let found = minimize(&Valley, &[vec![-1.2, 1.0]], &[(-9.0, most), FREE]).parameters;
            // The limit on passes ends the descent just short of the lowest point.
            crate::testing::assert_near(&found, &expected, 0.05);
        }
    }
}
