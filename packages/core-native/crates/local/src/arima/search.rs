//! The stepwise search of Hyndman and Khandakar (2008): from the best of a few orders, move to a
//! neighbour for as long as one has a lower AICc.

use super::Order;
use super::likelihood::Arma;
use super::polynomial::roots_beyond;
use crate::lanes::single;
use crate::optimize::{FREE, minimize};
use foretide_base::stats::mean;

const PARTIAL: f64 = 0.999;
/// A factor with a root nearer the unit circle than this makes forecasts unstable.
const LEAST_ROOT: f64 = 1.01;
/// Up to this many values and this season, the search itself uses the exact likelihood.
const SHORT_SERIES: usize = 150;
const SHORT_SEASON: usize = 12;
/// A step of the exact likelihood costs as much as the season is long. Above this, it is not used.
pub const LONG_SEASON: usize = 60;
/// After a rough search, up to so many of the best orders get the exact likelihood, until one is stable.
const MOST_REFINED: usize = 6;

const FIRST: [[usize; 4]; 4] = [[0, 0, 0, 0], [1, 0, 1, 0], [0, 1, 0, 1], [2, 2, 1, 1]];
const MOVES: [[isize; 2]; 8] =
    [[-1, 0], [0, -1], [1, 0], [0, 1], [-1, -1], [1, 1], [-1, 1], [1, -1]];

#[derive(Clone)]
pub struct Tried {
    pub order: Order,
    pub parameters: Vec<f64>,
    pub aicc: f64,
}

pub struct Search<'a> {
    /// Differenced, and of a size near 1.
    pub values: &'a [f64],
    pub season: usize,
    pub least: [usize; 4],
    pub most: [usize; 4],
    /// Whether to have a constant: the answers allowed, the likelier first.
    pub constants: &'a [bool],
    pub max_models: usize,
}

impl Search<'_> {
    /// Starts from what another order found, if that is better than from nothing.
    fn estimate(&self, order: Order, near: Option<&Tried>, exact: bool) -> Tried {
        let mut starts = vec![vec![0.0; order.coefficients()]];
        if let Some(near) = near {
            let factors = near.order.split(&near.parameters).into_iter().zip(order.lags);
            let resized = factors.flat_map(|(known, count)| {
                (0..count).map(|at| known.get(at).copied().unwrap_or(0.0))
            });
            starts.push(resized.collect());
        }
        let mut bounds = vec![(-PARTIAL, PARTIAL); order.coefficients()];
        if order.constant {
            starts.iter_mut().for_each(|start| start.push(mean(self.values)));
            bounds.push(FREE);
        }
        let Self { values, season, .. } = *self;
        let best = minimize(&Arma { values, order, season, exact }, &starts, &bounds);
        let aicc = best.aicc(values.len(), bounds.len());
        Tried { order, parameters: best.parameters, aicc }
    }

    /// An order that was given in full is the caller's to judge.
    fn is_stable(&self, tried: &Tried) -> bool {
        let parameters = single(&tried.parameters);
        let mut factors = tried.order.split(&parameters).into_iter();
        self.least == self.most || factors.all(|factor| roots_beyond(factor, LEAST_ROOT))
    }

    fn within_limits(&self, lags: [usize; 4], constant: bool) -> Order {
        let lags = std::array::from_fn(|at| lags[at].clamp(self.least[at], self.most[at]));
        Order { lags, constant }
    }

    /// The seasonal orders move first.
    fn neighbours(&self, Order { lags, constant }: Order) -> Vec<Order> {
        let moved = [2, 0].into_iter().flat_map(|first| {
            MOVES.map(|[ar, ma]| {
                let mut lags = lags;
                lags[first] = lags[first].saturating_add_signed(ar);
                lags[first + 1] = lags[first + 1].saturating_add_signed(ma);
                self.within_limits(lags, constant)
            })
        });
        moved.chain(self.constants.iter().map(|&constant| Order { lags, constant })).collect()
    }

    pub fn run(&self) -> Option<Tried> {
        let exact = self.values.len() <= SHORT_SERIES && self.season <= SHORT_SEASON;
        let mut first = FIRST.map(|lags| self.within_limits(lags, self.constants[0])).to_vec();
        first.extend(self.constants.iter().map(|&constant| self.within_limits([0; 4], constant)));
        let mut seen: Vec<Order> = Vec::new();
        // Best first.
        let mut ranked: Vec<Tried> = Vec::new();
        while seen.len() < self.max_models {
            let around = ranked.first().map(|best| self.neighbours(best.order));
            let mut untried = first.iter().chain(around.iter().flatten());
            let Some(&order) = untried.find(|order| !seen.contains(order)) else { break };
            seen.push(order);
            let tried = self.estimate(order, ranked.first(), exact);
            if tried.aicc.is_finite() && self.is_stable(&tried) {
                ranked.insert(ranked.partition_point(|other| other.aicc <= tried.aicc), tried);
            }
        }
        let tries = if exact || self.season > LONG_SEASON { 0 } else { MOST_REFINED };
        let refined =
            ranked.iter().take(tries).map(|rough| self.estimate(rough.order, Some(rough), true));
        refined
            .chain(ranked.first().cloned())
            .find(|tried| tried.aicc.is_finite() && self.is_stable(tried))
    }
}
