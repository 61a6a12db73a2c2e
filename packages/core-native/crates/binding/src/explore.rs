use crate::runner::{Job, Runner, from_json};
use foretide_base::Offsets;
use foretide_explore as explore;
use napi::bindgen_prelude::*;
use napi_derive::napi;

fn column<T>(items: &[T], field: impl Fn(&T) -> f64) -> Float64Array {
    items.iter().map(field).collect::<Vec<_>>().into()
}

#[napi(object)]
pub struct AdfTest {
    pub statistic: Option<f64>,
    pub p_value: Option<f64>,
    pub lags: u32,
    pub observations: u32,
    #[napi(ts_type = "[number, number, number]")]
    pub critical: Vec<f64>,
}

#[napi(catch_unwind)]
pub fn adf_test(values: Float64Array, lags: Option<u32>) -> AdfTest {
    let test = explore::adf(&values, lags.map(|lags| lags as usize));
    AdfTest {
        statistic: test.statistic,
        p_value: test.p_value(),
        lags: test.lags as u32,
        observations: test.observations as u32,
        critical: test.critical().into(),
    }
}

#[napi(catch_unwind)]
pub fn autocorrelation(values: Float64Array, lags: u32) -> Vec<f64> {
    explore::autocorrelation(&values, lags as usize)
}

/// The intercept and the coefficients, or the first lag that adds nothing.
#[napi(catch_unwind)]
pub fn autoregression(values: Float64Array, lags: u32) -> Either<Vec<f64>, u32> {
    explore::autoregression(&values, lags as usize)
        .map_or_else(|lag| Either::B(lag as u32), Either::A)
}

#[napi(catch_unwind, ts_return_type = "[mean: number, count: number][]")]
pub fn level_means(values: Float64Array, codes: Float64Array, levels: u32) -> Vec<(f64, f64)> {
    explore::level_means(&values, &codes, levels as usize)
}

/// A target, and the step of the panel's time axis at which each series starts.
#[napi(object)]
pub struct PlacedSeries {
    pub target: Float64Array,
    pub offsets: Uint32Array,
    pub firsts: Float64Array,
}

/// One value for each series, unless a shape is given.
#[napi(object)]
pub struct Profiles {
    pub observed: Float64Array,
    pub zeros: Float64Array,
    pub negatives: Float64Array,
    pub rises: Float64Array,
    pub falls: Float64Array,
    pub total: Float64Array,
    pub mean: Float64Array,
    pub median: Float64Array,
    pub deviation: Float64Array,
    pub variation: Float64Array,
    /// `[series, 4]`.
    pub variation_by_quarter: Float64Array,
    /// One array for each season.
    pub seasonality: Vec<Float64Array>,
}

#[napi(ts_return_type = "Promise<Profiles>")]
pub fn profile_series(
    runner: &Runner,
    series: PlacedSeries,
    quarters: Vec<f64>,
    seasons: Vec<u32>,
) -> AsyncTask<Job<Profiles>> {
    runner.spawn(move |cancel| {
        let PlacedSeries { target, offsets, firsts } = &series;
        let all = explore::profiles(target, Offsets(offsets), firsts, &quarters, &seasons, cancel)?;
        let by_quarter: Vec<f64> = all.iter().flat_map(|one| one.variation_by_quarter).collect();
        Ok(Profiles {
            observed: column(&all, |one| one.observed),
            zeros: column(&all, |one| one.zeros),
            negatives: column(&all, |one| one.negatives),
            rises: column(&all, |one| one.rises),
            falls: column(&all, |one| one.falls),
            total: column(&all, |one| one.total),
            mean: column(&all, |one| one.mean),
            median: column(&all, |one| one.median),
            deviation: column(&all, |one| one.deviation),
            variation: column(&all, |one| one.variation),
            variation_by_quarter: by_quarter.into(),
            seasonality: (0..seasons.len())
                .map(|at| column(&all, |one| one.seasonality[at]))
                .collect(),
        })
    })
}

#[napi(object)]
pub struct TimeSums {
    pub totals: Vec<f64>,
    pub counts: Vec<f64>,
}

#[napi(ts_return_type = "Promise<TimeSums>")]
pub fn sum_over_series(
    runner: &Runner,
    series: PlacedSeries,
    stride: f64,
    points: u32,
) -> AsyncTask<Job<TimeSums>> {
    runner.spawn(move |_| {
        let PlacedSeries { target, offsets, firsts } = &series;
        let explore::Timeline { totals, counts } =
            explore::timeline(target, Offsets(offsets), firsts, stride, points as usize);
        Ok(TimeSums { totals, counts })
    })
}

/// Each is `[series, covariates, lags]`.
#[napi(object)]
pub struct Links {
    /// -1 for a link that was measured.
    pub omission: Int32Array,
    pub pairs: Float64Array,
    pub target_differences: Float64Array,
    pub covariate_differences: Float64Array,
    pub pearson: Float64Array,
    pub spearman: Float64Array,
    pub information: Float64Array,
    pub score: Float64Array,
    pub beyond_chance: Float64Array,
}

#[napi(ts_return_type = "Promise<Links>")]
pub fn measure_links(
    runner: &Runner,
    target: Float64Array,
    offsets: Uint32Array,
    covariates: Vec<Float64Array>,
    categorical: Vec<bool>,
    options: String,
) -> AsyncTask<Job<Links>> {
    runner.spawn(move |cancel| {
        let covariates: Vec<_> = (covariates.iter().zip(categorical))
            .map(|(values, categorical)| explore::Covariate { values, categorical })
            .collect();
        let options = from_json(&options)?;
        let all = explore::links(&target, Offsets(&offsets), &covariates, &options, cancel)?;
        let omission = all.iter().map(|link| link.omission.map_or(-1, |why| why as i32));
        Ok(Links {
            omission: omission.collect::<Vec<_>>().into(),
            pairs: column(&all, |link| link.pairs),
            target_differences: column(&all, |link| link.target_differences),
            covariate_differences: column(&all, |link| link.covariate_differences),
            pearson: column(&all, |link| link.pearson),
            spearman: column(&all, |link| link.spearman),
            information: column(&all, |link| link.information),
            score: column(&all, explore::Link::score),
            beyond_chance: column(&all, explore::Link::beyond_chance),
        })
    })
}

/// `values` is `[series, columns]`, and `codes` holds each series' level.
#[napi(object)]
pub struct GroupedValues {
    pub values: Float64Array,
    pub codes: Int32Array,
    pub levels: u32,
}

impl GroupedValues {
    fn view(&self) -> explore::Grouped<'_> {
        explore::Grouped { values: &self.values, codes: &self.codes, levels: self.levels as usize }
    }
}

#[napi(ts_return_type = "Promise<Float64Array>")]
pub fn group_histograms(
    runner: &Runner,
    grouped: GroupedValues,
    edges: Vec<f64>,
    weights: Option<Float64Array>,
) -> AsyncTask<Job<Float64Array>> {
    runner.spawn(move |_| Ok(grouped.view().histograms(&edges, weights.as_deref()).into()))
}

#[napi(ts_return_type = "Promise<Float64Array>")]
pub fn group_quantiles(
    runner: &Runner,
    grouped: GroupedValues,
    shares: Vec<f64>,
) -> AsyncTask<Job<Float64Array>> {
    runner.spawn(move |_| Ok(grouped.view().quantiles(&shares).into()))
}
