use crate::runner::{Job, Runner, from_json, slices};
use foretide_learn::{Rows, gbm, glm, knn, nn};
use napi::bindgen_prelude::*;
use napi_derive::napi;

#[napi(object)]
pub struct TrainingRows {
    pub columns: Vec<Float32Array>,
    pub target: Float32Array,
    pub weights: Float32Array,
    pub classes: Option<u32>,
}

impl TrainingRows {
    fn with<T>(&self, work: impl FnOnce(Rows) -> T) -> T {
        let Self { columns, target, weights, classes } = self;
        let classes = classes.map(|classes| classes as usize);
        work(Rows { columns: &slices(columns), target, weights, classes })
    }
}

#[napi(ts_return_type = "Promise<Float64Array>")]
pub fn fit_glm(
    runner: &Runner,
    rows: TrainingRows,
    options: String,
) -> AsyncTask<Job<Float64Array>> {
    runner.spawn(move |cancel| {
        let model = rows.with(|rows| match rows.classes {
            Some(classes) => glm::logistic::fit(rows, classes, &from_json(&options)?, cancel),
            None => glm::fit(rows, &from_json(&options)?, cancel),
        })?;
        Ok(model.into())
    })
}

#[napi(ts_return_type = "Promise<Float32Array>")]
pub fn predict_glm(
    runner: &Runner,
    model: Float64Array,
    columns: Vec<Float32Array>,
) -> AsyncTask<Job<Float32Array>> {
    runner.spawn(move |_| Ok(glm::predict(&model, &slices(&columns), columns[0].len()).into()))
}

#[napi(ts_return_type = "Promise<Float64Array>")]
pub fn predict_logistic(
    runner: &Runner,
    model: Float64Array,
    classes: u32,
    columns: Vec<Float32Array>,
) -> AsyncTask<Job<Float64Array>> {
    runner.spawn(move |_| {
        Ok(glm::logistic::predict(&model, classes as usize, &slices(&columns)).into())
    })
}

#[napi(ts_return_type = "Promise<Float64Array[]>")]
pub fn predict_knn(
    runner: &Runner,
    rows: TrainingRows,
    queries: Vec<Float32Array>,
    options: String,
) -> AsyncTask<Job<Vec<Float64Array>>> {
    runner.spawn(move |cancel| {
        let answers =
            rows.with(|rows| knn::predict(rows, &slices(&queries), &from_json(&options)?, cancel))?;
        Ok(answers.into_iter().map(Into::into).collect())
    })
}

#[napi(object)]
pub struct Forest {
    pub roots: Int32Array,
    pub features: Int32Array,
    pub values: Float32Array,
    pub children: Int32Array,
    pub classes: Option<u32>,
}

#[napi(ts_return_type = "Promise<Forest>")]
pub fn fit_gbm(runner: &Runner, rows: TrainingRows, options: String) -> AsyncTask<Job<Forest>> {
    runner.spawn(move |cancel| {
        let gbm::Forest { roots, features, values, children } =
            rows.with(|rows| gbm::fit(rows, &from_json(&options)?, cancel))?;
        Ok(Forest {
            roots: roots.into(),
            features: features.into(),
            values: values.into(),
            children: children.into(),
            classes: rows.classes,
        })
    })
}

#[napi(ts_return_type = "Promise<Float64Array>")]
pub fn predict_gbm(
    runner: &Runner,
    forest: Forest,
    columns: Vec<Float32Array>,
) -> AsyncTask<Job<Float64Array>> {
    runner.spawn(move |cancel| {
        let Forest { roots, features, values, children, classes } = &forest;
        let forest = gbm::Forest {
            roots: roots.to_vec(),
            features: features.to_vec(),
            values: values.to_vec(),
            children: children.to_vec(),
        };
        let classes = classes.map(|classes| classes as usize);
        Ok(forest.predict(&slices(&columns), classes, cancel)?.into())
    })
}

#[napi(object)]
pub struct Network {
    pub parameters: Float32Array,
    pub centres: Float64Array,
    pub spreads: Float64Array,
}

#[napi(ts_return_type = "Promise<Network>")]
pub fn fit_nn(runner: &Runner, rows: TrainingRows, options: String) -> AsyncTask<Job<Network>> {
    runner.spawn(move |cancel| {
        let nn::Network { parameters, centres, spreads } =
            rows.with(|rows| nn::fit(rows, &from_json(&options)?, cancel))?;
        Ok(Network {
            parameters: parameters.into(),
            centres: centres.into(),
            spreads: spreads.into(),
        })
    })
}

#[napi(ts_return_type = "Promise<Float64Array>")]
pub fn predict_nn(
    runner: &Runner,
    network: Network,
    shape: String,
    columns: Vec<Float32Array>,
) -> AsyncTask<Job<Float64Array>> {
    runner.spawn(move |cancel| {
        let network = nn::Network {
            parameters: network.parameters.to_vec(),
            centres: network.centres.to_vec(),
            spreads: network.spreads.to_vec(),
        };
        Ok(network.predict(&from_json(&shape)?, &slices(&columns), cancel)?.into())
    })
}
