//! A small dense network, trained on mini-batches. Those are too small to share between threads.

mod activation;
mod layers;
mod optimizer;

use crate::classes::{prior_scores, probabilities, score_count};
use crate::{Loss, Rows};
use activation::Activation;
use foretide_base::stats::{deviation, mean};
use foretide_base::{Cancel, Error, Result};
use layers::{Layer, Layers, measure};
use ndarray::Array2;
use optimizer::{Method, Optimizer};
use rayon::prelude::*;

const PREDICT_ROWS: usize = 256;
/// In standard deviations. Only a new row can lie further out, and it could overflow the sums.
const MAX_INPUT: f64 = 1e12;

#[derive(Debug, Clone, serde::Deserialize)]
pub struct Shape {
    hidden: Vec<Layer>,
    /// Not used with classes.
    output: Activation,
    classes: Option<usize>,
}

#[derive(Debug, Clone, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Options {
    #[serde(flatten)]
    shape: Shape,
    loss: Loss,
    optimizer: Method,
    learning_rate: f64,
    epochs: usize,
    batch_size: usize,
    /// The share of rows that only decide when to stop, and which epoch's parameters to keep.
    validation_share: f64,
    /// Whether those are the last rows, or else a random draw.
    validate_on_last: bool,
    /// It stops after this many epochs without a lower loss on them.
    patience: usize,
    seed: u64,
}

#[derive(Debug, PartialEq)]
pub struct Network {
    pub parameters: Vec<f32>,
    /// Of each column, and then of the target. The layers see `(value - centre) / spread`.
    pub centres: Vec<f64>,
    /// 0 for a constant, which the layers see as 0.
    pub spreads: Vec<f64>,
}

impl Shape {
    fn layers(&self, inputs: usize) -> Layers {
        let activation = if self.classes.is_some() { Activation::Linear } else { self.output };
        let last = Layer { size: score_count(self.classes), activation };
        Layers::new(inputs, self.hidden.iter().copied().chain([last]))
    }

    /// The target's centre and spread, which must keep the output's range, and the first biases.
    fn aim(&self, rows: Rows) -> ((f64, f64), Vec<f64>) {
        if let Some(classes) = self.classes {
            return ((0.0, 1.0), prior_scores(rows, classes));
        }
        let size = || mean(&rows.target.iter().map(|value| value.abs().into()).collect::<Vec<_>>());
        match self.output {
            Activation::Linear => (centre_and_spread(rows.target), vec![0.0]),
            Activation::Exponential | Activation::Softplus => ((0.0, size()), vec![0.0]),
            // At 0 it would have no slope to learn by.
            Activation::Relu => ((0.0, size()), vec![1.0]),
            Activation::Tanh | Activation::Sigmoid | Activation::Elu => ((0.0, 1.0), vec![0.0]),
        }
    }
}

fn centre_and_spread(column: &[f32]) -> (f64, f64) {
    // Measured from the first value, so that a constant column has a spread of exactly 0.
    let first = f64::from(column[0]);
    let values: Vec<f64> = column.iter().map(|&value| f64::from(value) - first).collect();
    (first + mean(&values), deviation(&values))
}

impl Network {
    fn standard(&self, column: usize, value: f32) -> f32 {
        if self.spreads[column] == 0.0 {
            return 0.0;
        }
        let score = (f64::from(value) - self.centres[column]) / self.spreads[column];
        score.clamp(-MAX_INPUT, MAX_INPUT) as f32
    }

    fn inputs(&self, columns: &[&[f32]], rows: std::ops::Range<usize>) -> Array2<f32> {
        Array2::from_shape_fn((rows.len(), columns.len()), |(row, column)| {
            self.standard(column, columns[column][rows.start + row])
        })
    }

    /// `[row]`, or `[row][class]`.
    pub fn predict(&self, shape: &Shape, columns: &[&[f32]], cancel: &Cancel) -> Result<Vec<f64>> {
        let (count, width) = (columns[0].len(), columns.len());
        let layers = shape.layers(width);
        let answer = |start: usize| {
            cancel.check()?;
            let inputs = self.inputs(columns, start..count.min(start + PREDICT_ROWS));
            let outputs = layers.forward(&self.parameters, inputs).1.mapv(f64::from);
            Ok(match shape.classes {
                Some(classes) => {
                    probabilities(outputs.nrows(), classes, |row, at| outputs[[row, at]])
                }
                None => {
                    outputs.iter().map(|z| self.centres[width] + self.spreads[width] * z).collect()
                }
            })
        };
        let parts: Vec<Vec<f64>> =
            (0..count).into_par_iter().step_by(PREDICT_ROWS).map(answer).collect::<Result<_>>()?;
        Ok(parts.concat())
    }
}

fn require_finite(is_finite: bool, epoch: usize) -> Result<()> {
    if is_finite {
        return Ok(());
    }
    let message = format!(
        "nn: the loss stopped being finite in epoch {epoch}. Lower learningRate, or use the \"adam\" optimizer."
    );
    Err(Error::new("BAD_OPTION", message))
}

/// Needs at least one row and one column.
pub fn fit(rows: Rows, options: &Options, cancel: &Cancel) -> Result<Network> {
    let (count, width, shape) = (rows.target.len(), rows.columns.len(), &options.shape);
    let mut random = fastrand::Rng::with_seed(options.seed);
    let layers = shape.layers(width);
    let (target_scale, biases) = shape.aim(rows);
    let scales = rows.columns.iter().map(|column| centre_and_spread(column)).chain([target_scale]);
    let (centres, spreads) = scales.unzip();
    let mut network = Network { parameters: Vec::new(), centres, spreads };
    let inputs = network.inputs(rows.columns, 0..count);
    let inputs = inputs.as_slice().expect("rows are contiguous");
    let target: Vec<f32> =
        rows.target.iter().map(|&value| network.standard(width, value)).collect();
    let mean_weight =
        rows.weights.iter().map(|&weight| f64::from(weight)).sum::<f64>() / count as f64;
    // The batch's mean loss, that loss's slopes by the outputs, and the layers' values.
    let run = |parameters: &[f32], batch: &[usize]| {
        let mut cells = Vec::with_capacity(batch.len() * width);
        batch.iter().for_each(|row| cells.extend_from_slice(&inputs[row * width..][..width]));
        let cells = Array2::from_shape_vec((batch.len(), width), cells).expect("whole rows");
        let passed = layers.forward(parameters, cells);
        let total = mean_weight * batch.len() as f64;
        let outcomes =
            batch.iter().map(|&row| (target[row], (f64::from(rows.weights[row]) / total) as f32));
        (measure(&passed.1, outcomes, options.loss, shape.classes), passed)
    };

    let mut order: Vec<usize> = (0..count).collect();
    if !options.validate_on_last {
        random.shuffle(&mut order);
    }
    let held = ((count as f64 * options.validation_share).round() as usize).min(count - 1);
    let (training, validation) = order.split_at_mut(count - held);
    let mut parameters = layers.start(&biases, &mut random);
    let mut gradients = vec![0.0; parameters.len()];
    let mut optimizer = Optimizer::new(options.optimizer, options.learning_rate, parameters.len());
    let (mut best_loss, mut best_epoch) = (f64::INFINITY, 0);
    for epoch in 1..=options.epochs {
        random.shuffle(training);
        for batch in training.chunks(options.batch_size) {
            cancel.check()?;
            let ((loss, slopes), passed) = run(&parameters, batch);
            require_finite(loss.is_finite(), epoch)?;
            layers.backward(&parameters, &passed, slopes, &mut gradients);
            optimizer.step(&mut parameters, &gradients);
        }
        let part = |batch: &[usize]| {
            cancel.check().map(|()| run(&parameters, batch).0.0 * batch.len() as f64)
        };
        let loss = validation.chunks(PREDICT_ROWS).map(part).sum::<Result<f64>>()?;
        require_finite(
            loss.is_finite() && parameters.iter().all(|value| value.is_finite()),
            epoch,
        )?;
        if held == 0 || loss < best_loss {
            (best_loss, best_epoch) = (loss, epoch);
            network.parameters.clone_from(&parameters);
        } else if epoch - best_epoch >= options.patience {
            break;
        }
    }
    Ok(network)
}
