//! The state equations. Written in terms of `actual - expected`, they are the same for both kinds
//! of error, which differ only in the likelihood.

use super::{Form, Noise, Trend};
use crate::lanes::{Lanes, Product, single};
use crate::method::Layers;
use crate::optimize::Problem;
use crate::seasonal::{Line, Seasonality};
use foretide_base::stats::{mean, mean_change};

const EARLY_CYCLES: usize = 3;
const EARLY_VALUES: usize = 10;

/// Rough first states. The optimiser moves the level and the slope, and blends two sets of seasonal
/// indices: the early ones suit a season that drifts, and the overall ones a steady season.
/// So the work does not grow with the length of the season.
pub struct Start {
    level: f64,
    line: Line,
    early: Vec<f64>,
    overall: Vec<f64>,
    /// A usual change, in which the level and slope are moved.
    unit: f64,
}

impl Start {
    pub fn new(values: &[f64], seasonality: Seasonality, season: usize) -> Self {
        let first = |count: usize| &values[..count.min(values.len())];
        let early = seasonality.indices(first(EARLY_CYCLES * season), season);
        let adjusted = seasonality.adjust(first(EARLY_VALUES.max(2 * season)), &early);
        Self {
            level: mean(&adjusted[..EARLY_VALUES.min(adjusted.len())]),
            line: Line::through(&adjusted),
            early,
            overall: seasonality.indices(values, season),
            unit: mean_change(values, 1),
        }
    }
}

struct State<const N: usize> {
    level: Lanes<N>,
    slope: Lanes<N>,
    /// By time modulo the season.
    indices: Vec<Lanes<N>>,
}

/// Its parameters are the four rates, the moves of the level and the slope, and the blend.
pub struct Recursion<'a> {
    pub form: Form,
    pub values: &'a [f64],
    pub start: &'a Start,
}

impl Recursion<'_> {
    /// Writes what was expected of each value, one step before it.
    #[inline(always)]
    fn run<const N: usize>(&self, parameters: &[Lanes<N>], out: &mut [Lanes<N>]) -> State<N> {
        let Start { level, line, early, overall, unit } = self.start;
        let (alpha, phi) = (parameters[0], parameters[3]);
        let (beta, gamma) = (alpha * parameters[1], (Lanes::ONE - alpha) * parameters[2]);
        let (mut level, mut slope) = match self.form.trend {
            Trend::None => (parameters[4] * *unit + *level, Lanes::ZERO),
            _ => (parameters[4] * *unit + line.intercept(), parameters[5] * *unit + line.slope),
        };
        let blend = |(&early, &overall): (&f64, &f64)| parameters[6] * (overall - early) + early;
        let mut indices: Vec<Lanes<N>> = early.iter().zip(overall).map(blend).collect();
        let multiplies = self.form.seasonality == Seasonality::Multiplicative;
        let mut phase = 0;
        for (&value, expected) in self.values.iter().zip(out) {
            let (index, actual) = (indices[phase], Lanes::all(value));
            slope = slope * phi;
            level = level + slope;
            let surprise;
            if multiplies {
                *expected = level * index;
                indices[phase] = index + gamma * (actual / level - index);
                surprise = actual / index - level;
            } else {
                *expected = level + index;
                surprise = actual - index - level;
                indices[phase] = index + gamma * surprise;
            }
            level = level + alpha * surprise;
            slope = slope + beta * surprise;
            phase = if phase + 1 == indices.len() { 0 } else { phase + 1 };
        }
        State { level, slope, indices }
    }

    pub fn forecast(&self, parameters: &[f64], horizon: usize) -> Layers {
        let end = self.run(&single(parameters), &mut vec![Lanes::ZERO; self.values.len()]);
        let level = end.level.first();
        let trend = (0..horizon).scan((level, end.slope.first()), |(value, slope), _| {
            *slope *= parameters[3];
            *value += *slope;
            Some(*value)
        });
        let mut layers = Layers { level, paths: vec![trend.collect()] };
        let Form { seasonality, season, .. } = self.form;
        if seasonality != Seasonality::None {
            let index = |step: usize| end.indices[(self.values.len() + step) % season].first();
            layers.add(|step, value| seasonality.apply(value, index(step)));
        }
        layers
    }
}

impl Problem for Recursion<'_> {
    fn count(&self) -> usize {
        self.values.len()
    }

    #[inline(always)]
    fn residuals<const N: usize>(&self, parameters: &[Lanes<N>], out: &mut [Lanes<N>]) -> Lanes<N> {
        self.run(parameters, out);
        if self.form.error == Noise::Additive {
            for (&value, cell) in self.values.iter().zip(out) {
                *cell = Lanes::all(value) - *cell;
            }
            return Lanes::ONE;
        }
        let mut scales = Product::EMPTY;
        for (&value, cell) in self.values.iter().zip(out) {
            scales.times(cell.positive());
            *cell = Lanes::all(value) / *cell - 1.0;
        }
        scales.root(self.values.len())
    }
}
