//! How each series' target moves with each covariate, some steps earlier or later.

use crate::information::{Estimator, ascending};
use crate::serial::{observed, standardize};
use crate::stationary::{Stationary, make_stationary, varies};
use foretide_base::stats::dot;
use foretide_base::{Cancel, Offsets, Result};
use rayon::prelude::*;

const FEWEST_PAIRS: usize = 6;
/// Between unrelated series of n pairs, these over √n are each passed about 2.5% of the time.
const CHANCE_CORRELATION: f64 = 2.24;
const CHANCE_INFORMATION: f64 = 1.2;

pub struct Covariate<'a> {
    pub values: &'a [f64],
    pub categorical: bool,
}

#[derive(serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct LinkOptions {
    /// Lag 1 pairs the target with the covariate of the step before.
    pub lags: Vec<i32>,
    pub fewest_rows: usize,
    pub correlations: bool,
    pub information: bool,
}

/// Why a link was not measured. The TypeScript side words them in this order.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Omission {
    ShortSeries,
    ConstantTarget,
    ConstantCovariate,
    FewPairs,
    NoRepeatedLabel,
}

/// NaN stands for what was not measured.
#[derive(Debug, Clone, Copy)]
pub struct Link {
    pub omission: Option<Omission>,
    pub pairs: f64,
    pub target_differences: f64,
    pub covariate_differences: f64,
    pub pearson: f64,
    pub spearman: f64,
    pub information: f64,
}

impl Link {
    const EMPTY: Self = Self {
        omission: None,
        pairs: f64::NAN,
        target_differences: f64::NAN,
        covariate_differences: f64::NAN,
        pearson: f64::NAN,
        spearman: f64::NAN,
        information: f64::NAN,
    };

    fn without(self, omission: Omission) -> Self {
        Self { omission: Some(omission), ..self }
    }

    /// From 0 to 1: the correlation of two normal variables that share as much information.
    pub fn score(&self) -> f64 {
        (1.0 - (-2.0 * self.information).exp()).sqrt()
    }

    /// 1 if it is stronger than chance usually makes it, and otherwise 0.
    pub fn beyond_chance(&self) -> f64 {
        if self.spearman.is_nan() && self.information.is_nan() {
            return f64::NAN;
        }
        let root = self.pairs.sqrt();
        f64::from(
            self.spearman.abs() * root > CHANCE_CORRELATION
                || self.information * root > CHANCE_INFORMATION,
        )
    }
}

fn pearson(x: &[f64], y: &[f64]) -> f64 {
    let (x, y) = (standardize(x).values, standardize(y).values);
    (dot(&x, &y) / (dot(&x, &x) * dot(&y, &y)).sqrt()).clamp(-1.0, 1.0)
}

/// Equal values share the mean of their ranks.
fn ranks(values: &[f64]) -> Vec<f64> {
    let (mut ranks, mut below) = (vec![0.0; values.len()], 0);
    for tied in ascending(values).chunk_by(|&a, &b| values[a] == values[b]) {
        tied.iter().for_each(|&at| ranks[at] = below as f64 + tied.len() as f64 / 2.0);
        below += tied.len();
    }
    ranks
}

/// `x[t - lag]` and `y[t]`, wherever both are there.
fn pair_up(x: &[f64], y: &[f64], lag: i32) -> (Vec<f64>, Vec<f64>) {
    let shift = (lag.unsigned_abs() as usize).min(x.len());
    let (x, y) = if lag >= 0 { (x, &y[shift..]) } else { (&x[shift..], y) };
    x.iter().zip(y).filter(|(x, y)| !x.is_nan() && !y.is_nan()).unzip()
}

struct Measurer<'a> {
    options: &'a LinkOptions,
    estimator: Estimator,
}

impl Measurer<'_> {
    fn link(&self, target: &Stationary, covariate: &Stationary, labels: bool, lag: i32) -> Link {
        let (x, y) = pair_up(&covariate.values, &target.values, lag);
        let mut link = Link {
            pairs: x.len() as f64,
            target_differences: target.differences.into(),
            covariate_differences: covariate.differences.into(),
            ..Link::EMPTY
        };
        if x.len() < FEWEST_PAIRS {
            return link.without(Omission::FewPairs);
        } else if !varies(&y, target.noise) {
            return link.without(Omission::ConstantTarget);
        } else if !varies(&x, covariate.noise) {
            return link.without(Omission::ConstantCovariate);
        }
        if self.options.correlations && !labels {
            (link.pearson, link.spearman) = (pearson(&x, &y), pearson(&ranks(&x), &ranks(&y)));
        }
        if self.options.information {
            let found = if labels {
                self.estimator.ross(&x, &y)
            } else {
                Some(self.estimator.kraskov(&x, &y))
            };
            let Some(found) = found else { return link.without(Omission::NoRepeatedLabel) };
            link.information = found;
        }
        link
    }
}

/// `[series, covariates, lags]`.
pub fn links(
    target: &[f64],
    offsets: Offsets,
    covariates: &[Covariate],
    options: &LinkOptions,
    cancel: &Cancel,
) -> Result<Vec<Link>> {
    let (lags, count) = (&options.lags, offsets.count());
    let mut links = vec![Link::EMPTY; count * covariates.len() * lags.len()];
    if links.is_empty() {
        return Ok(links);
    }
    let longest = (0..count).map(|series| offsets.range(series).len()).max().unwrap_or(0);
    let measurer = Measurer { options, estimator: Estimator::new(longest) };
    let by_series = links.par_chunks_mut(covariates.len() * lags.len()).enumerate();
    by_series.try_for_each(|(series, links)| {
        cancel.check()?;
        let rows = offsets.range(series);
        if observed(&target[rows.clone()]).len() < options.fewest_rows {
            links.fill(Link::EMPTY.without(Omission::ShortSeries));
            return Ok(());
        }
        let target = make_stationary(&target[rows.clone()]);
        // Covariates are threaded too, for a table of one long series.
        links.par_chunks_mut(lags.len()).zip(covariates).try_for_each(|(links, covariate)| {
            let values = &covariate.values[rows.clone()];
            let own = if covariate.categorical {
                Stationary { values: values.to_vec(), differences: 0, noise: 0.0 }
            } else {
                make_stationary(values)
            };
            for (link, &lag) in links.iter_mut().zip(lags) {
                cancel.check()?;
                *link = measurer.link(&target, &own, covariate.categorical, lag);
            }
            Ok(())
        })
    })?;
    Ok(links)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_positive_lag_looks_back() {
        let (x, y) = ([1.0, 2.0, f64::NAN, 4.0], [10.0, 20.0, 30.0, 40.0]);
        assert_eq!(pair_up(&x, &y, 1), (vec![1.0, 2.0], vec![20.0, 30.0]));
        assert_eq!(pair_up(&x, &y, -1), (vec![2.0, 4.0], vec![10.0, 30.0]));
        assert_eq!(pair_up(&x, &y, 9), (vec![], vec![]));
    }

    #[test]
    fn about_one_link_in_twenty_between_noises_passes_chance() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in [40, 300] {
            let offsets: Vec<u32> = (0..=600).map(|series| series * length).collect();
            let [x, y] =
                [(); 2].map(|_| (0..600 * length).map(|_| random.f64()).collect::<Vec<_>>());
            let options = LinkOptions {
                lags: vec![0],
                fewest_rows: 11,
                correlations: true,
                information: true,
            };
            let covariates = [Covariate { values: &x, categorical: false }];
            let found = links(&y, Offsets(&offsets), &covariates, &options, &Cancel::default());
            let share = found.unwrap().iter().map(Link::beyond_chance).sum::<f64>() / 600.0;
            assert!((0.025..0.085).contains(&share), "{share} at {length} steps");
        }
    }
}
