use crate::panel::Layout;
use crate::runner::{Job, Runner, from_json, slices};
use foretide_base::{Cancel, Offsets};
use foretide_features::{self as features, Coding, Covariate, Plan, Purpose, Run, Source, Timing};
use napi::bindgen_prelude::*;
use napi_derive::napi;

#[napi(object)]
pub struct FeatureCovariate {
    /// One per series if `is_static`, else one per cell.
    pub values: Float64Array,
    pub is_static: bool,
    /// Set for known covariates.
    pub future: Option<Float64Array>,
    /// What standardises numbers.
    pub center: f64,
    pub scale: f64,
    /// Set for labels: the code of each level.
    pub codes: Option<Float64Array>,
}

#[napi(object)]
pub struct FeatureSource {
    pub target: Float64Array,
    pub observed: Option<Uint8Array>,
    pub weight: Option<Float64Array>,
    pub layout: Layout,
    pub calendar: String,
    pub covariates: Vec<FeatureCovariate>,
    /// So many last cells of each series are room for a recursive forecast.
    pub forecast_cells: Option<u32>,
}

/// One entry per example in each array, ordered by step.
#[napi(object)]
pub struct FeatureMatrix {
    pub columns: Vec<Float32Array>,
    pub target: Float32Array,
    pub weights: Float32Array,
    /// Empty in a training matrix, as is `scale`.
    pub base: Float64Array,
    pub scale: Float64Array,
    /// The examples of step `h` are `step_offsets[h - 1]..step_offsets[h]`.
    pub step_offsets: Vec<u32>,
}

impl FeatureSource {
    fn borrow(&self) -> foretide_base::Result<Source<'_>> {
        let covariates = self.covariates.iter().map(|given| Covariate {
            values: &given.values,
            timing: match &given.future {
                Some(future) => Timing::Known { future },
                None if given.is_static => Timing::Static,
                None => Timing::Past,
            },
            coding: (given.codes.as_deref())
                .map_or(Coding::Number { center: given.center, scale: given.scale }, Coding::Label),
        });
        Ok(Source {
            target: &self.target,
            observed: self.observed.as_deref(),
            weight: self.weight.as_deref(),
            offsets: Offsets(&self.layout.offsets),
            starts: &self.layout.starts,
            calendar: from_json(&self.calendar)?,
            covariates: covariates.collect(),
            forecast_cells: self.forecast_cells.unwrap_or(0) as usize,
        })
    }
}

fn build(
    source: &Source,
    plan: &Plan,
    runs: &[Run],
    horizon: usize,
    purpose: Purpose,
    cancel: &Cancel,
) -> foretide_base::Result<FeatureMatrix> {
    let matrix = features::build_matrix(source, plan, runs, purpose, cancel)?;
    let mut step_offsets = vec![0; horizon + 1];
    runs.iter().for_each(|run| step_offsets[run.first.step as usize] += run.length);
    (1..=horizon).for_each(|step| step_offsets[step] += step_offsets[step - 1]);
    Ok(FeatureMatrix {
        columns: matrix.columns.into_iter().map(Into::into).collect(),
        target: matrix.target.into(),
        weights: matrix.weights.into(),
        base: matrix.base.into(),
        scale: matrix.scale.into(),
        step_offsets,
    })
}

#[napi(ts_return_type = "Promise<FeatureMatrix>")]
pub fn training_matrix(
    runner: &Runner,
    source: FeatureSource,
    plan: String,
    sampling: String,
) -> AsyncTask<Job<FeatureMatrix>> {
    runner.spawn(move |cancel| {
        let (source, plan, sampling) = (source.borrow()?, from_json(&plan)?, from_json(&sampling)?);
        let drawn = features::training_examples(source.offsets, &sampling);
        let runs = source.informative(&drawn, &plan);
        build(&source, &plan, &runs, sampling.horizon, Purpose::Training, cancel)
    })
}

#[napi(ts_return_type = "Promise<FeatureMatrix>")]
pub fn forecast_matrix(
    runner: &Runner,
    source: FeatureSource,
    plan: String,
    horizon: u32,
) -> AsyncTask<Job<FeatureMatrix>> {
    runner.spawn(move |cancel| {
        let (source, horizon) = (source.borrow()?, horizon as usize);
        build(
            &source,
            &from_json(&plan)?,
            &features::forecast_examples(source.offsets, horizon),
            horizon,
            Purpose::Forecast,
            cancel,
        )
    })
}

/// One step ahead, from where the first `done` of the source's forecast cells end.
#[napi(ts_return_type = "Promise<FeatureMatrix>")]
pub fn next_step_matrix(
    runner: &Runner,
    source: FeatureSource,
    plan: String,
    done: u32,
) -> AsyncTask<Job<FeatureMatrix>> {
    runner.spawn(move |cancel| {
        let source = source.borrow()?;
        let mut examples = features::forecast_examples(source.offsets, 1);
        for example in &mut examples {
            example.first.origin -= source.forecast_cells as u32 - done;
        }
        build(&source, &from_json(&plan)?, &examples, 1, Purpose::Forecast, cancel)
    })
}

#[napi(object)]
pub struct RankedColumn {
    pub column: u32,
    pub relevance: f64,
}

#[napi(ts_return_type = "Promise<RankedColumn[]>")]
pub fn rank_mrmr(
    runner: &Runner,
    columns: Vec<Float32Array>,
    target: Float32Array,
) -> AsyncTask<Job<Vec<RankedColumn>>> {
    runner.spawn(move |cancel| {
        Ok(to_ranking(features::rank_mrmr(&slices(&columns), &target, cancel)?))
    })
}

fn to_ranking(ranked: Vec<features::Ranked>) -> Vec<RankedColumn> {
    let convert =
        |features::Ranked { column, relevance }| RankedColumn { column: column as u32, relevance };
    ranked.into_iter().map(convert).collect()
}

#[napi(ts_return_type = "Promise<RankedColumn[]>")]
pub fn rank_columns(
    runner: &Runner,
    columns: Vec<Float64Array>,
    target: Float64Array,
    rows: Uint32Array,
    method: String,
) -> AsyncTask<Job<Vec<RankedColumn>>> {
    runner.spawn(move |cancel| {
        let method = from_json(&method)?;
        Ok(to_ranking(features::rank_columns(&slices(&columns), &target, &rows, method, cancel)?))
    })
}
