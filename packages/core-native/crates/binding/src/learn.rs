use crate::runner::{Job, Runner, from_json, slices};
use foretide_learn::{Rows, gbm, glm, knn};
use napi::bindgen_prelude::*;
use napi_derive::napi;

#[napi(object)]
pub struct TrainingRows {
    pub columns: Vec<Float32Array>,
    pub target: Float32Array,
    pub weights: Float32Array,
}

impl TrainingRows {
    fn with<T>(&self, work: impl FnOnce(Rows) -> T) -> T {
        work(Rows { columns: &slices(&self.columns), target: &self.target, weights: &self.weights })
    }
}

#[napi(ts_return_type = "Promise<Float64Array>")]
pub fn fit_glm(
    runner: &Runner,
    rows: TrainingRows,
    options: String,
) -> AsyncTask<Job<Float64Array>> {
    runner.spawn(move |cancel| {
        Ok(rows.with(|rows| glm::fit(rows, &from_json(&options)?, cancel))?.into())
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

#[napi(ts_return_type = "Promise<Float32Array>")]
pub fn predict_knn(
    runner: &Runner,
    rows: TrainingRows,
    queries: Vec<Float32Array>,
    options: String,
) -> AsyncTask<Job<Float32Array>> {
    runner.spawn(move |cancel| {
        Ok(rows
            .with(|rows| knn::predict(rows, &slices(&queries), &from_json(&options)?, cancel))?
            .into())
    })
}

#[napi(object)]
pub struct Forest {
    pub roots: Int32Array,
    pub features: Int32Array,
    pub values: Float32Array,
    pub children: Int32Array,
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
        })
    })
}

#[napi(ts_return_type = "Promise<Float32Array>")]
pub fn predict_gbm(
    runner: &Runner,
    forest: Forest,
    columns: Vec<Float32Array>,
) -> AsyncTask<Job<Float32Array>> {
    runner.spawn(move |cancel| {
        let Forest { roots, features, values, children } = &forest;
        let forest = gbm::Forest {
            roots: roots.to_vec(),
            features: features.to_vec(),
            values: values.to_vec(),
            children: children.to_vec(),
        };
        Ok(forest.predict(&slices(&columns), cancel)?.into())
    })
}
