//! The forward and backward passes through dense layers. Values are `[row, unit]`.

use super::activation::Activation;
use crate::Loss;
use crate::classes::{first_scored, log_loss, softmax};
use ndarray::linalg::general_mat_mul;
use ndarray::{Array2, ArrayView2, ArrayViewMut2};
use std::ops::Range;

#[derive(Debug, Clone, Copy, serde::Deserialize)]
pub struct Layer {
    pub size: usize,
    pub activation: Activation,
}

/// The parameters lie flat: for each layer its weights, `[input, unit]`, and then its biases.
pub struct Layers {
    inputs: usize,
    /// Each with the place of its parameters.
    layers: Vec<(Layer, Range<usize>)>,
}

fn weights_and_biases(own: &[f32], units: usize) -> (ArrayView2<'_, f32>, &[f32]) {
    let (weights, biases) = own.split_at(own.len() - units);
    let shape = (weights.len() / units, units);
    (ArrayView2::from_shape(shape, weights).expect("a weight for each input and unit"), biases)
}

impl Layers {
    pub fn new(inputs: usize, all: impl Iterator<Item = Layer>) -> Self {
        let (mut below, mut end) = (inputs, 0);
        let place = |layer: Layer| {
            let start = end;
            (below, end) = (layer.size, start + (below + 1) * layer.size);
            (layer, start..end)
        };
        Self { inputs, layers: all.map(place).collect() }
    }

    fn parameter_count(&self) -> usize {
        self.layers.last().map_or(0, |(_, place)| place.end)
    }

    /// Hidden weights are drawn as by Glorot and Bengio (2010). The last layer starts as a constant,
    /// its `biases`, so that outlying inputs cannot make the first losses huge.
    pub fn start(&self, biases: &[f64], random: &mut fastrand::Rng) -> Vec<f32> {
        let mut parameters = vec![0.0; self.parameter_count() - biases.len()];
        let mut below = self.inputs;
        for (layer, place) in &self.layers[..self.layers.len() - 1] {
            let limit = (6.0 / (below + layer.size) as f32).sqrt();
            parameters[place.start..place.end - layer.size]
                .fill_with(|| limit * (2.0 * random.f32() - 1.0));
            below = layer.size;
        }
        parameters.extend(biases.iter().map(|&bias| bias as f32));
        parameters
    }

    /// The values that enter each layer, and those that leave the last.
    pub fn forward(
        &self,
        parameters: &[f32],
        inputs: Array2<f32>,
    ) -> (Vec<Array2<f32>>, Array2<f32>) {
        let (mut entering, mut values) = (Vec::with_capacity(self.layers.len()), inputs);
        for (layer, place) in &self.layers {
            let (weights, biases) = weights_and_biases(&parameters[place.clone()], layer.size);
            let shape = (values.nrows(), layer.size);
            let mut sums =
                Array2::from_shape_vec(shape, biases.repeat(shape.0)).expect("a bias a cell");
            general_mat_mul(1.0, &values, &weights, 1.0, &mut sums);
            sums.mapv_inplace(|sum| layer.activation.apply(sum));
            entering.push(std::mem::replace(&mut values, sums));
        }
        (entering, values)
    }

    /// Writes the loss's slope by each parameter, given its `slopes` by the outputs.
    pub fn backward(
        &self,
        parameters: &[f32],
        (entering, outputs): &(Vec<Array2<f32>>, Array2<f32>),
        mut slopes: Array2<f32>,
        gradients: &mut [f32],
    ) {
        let mut leaving = outputs;
        for ((layer, place), inputs) in self.layers.iter().zip(entering).rev() {
            slopes.zip_mut_with(leaving, |slope, &value| *slope *= layer.activation.slope(value));
            let (by_weight, by_bias) =
                gradients[place.clone()].split_at_mut(place.len() - layer.size);
            let mut by_weight = ArrayViewMut2::from_shape((inputs.ncols(), layer.size), by_weight)
                .expect("a slope for each weight");
            general_mat_mul(1.0, &inputs.t(), &slopes, 0.0, &mut by_weight);
            by_bias.fill(0.0);
            for row in slopes.as_slice().expect("rows are contiguous").chunks_exact(layer.size) {
                by_bias.iter_mut().zip(row).for_each(|(sum, slope)| *sum += slope);
            }
            if place.start > 0 {
                let (weights, _) = weights_and_biases(&parameters[place.clone()], layer.size);
                let mut below = Array2::zeros(inputs.dim());
                general_mat_mul(1.0, &slopes, &weights.t(), 0.0, &mut below);
                slopes = below;
            }
            leaving = inputs;
        }
    }
}

/// The weighted sum of the losses on `(target, weight)` pairs, and its slope by each output.
pub fn measure(
    outputs: &Array2<f32>,
    outcomes: impl Iterator<Item = (f32, f32)>,
    loss: Loss,
    classes: Option<usize>,
) -> (f64, Array2<f32>) {
    let (mut total, mut slopes) = (0.0, Array2::zeros(outputs.dim()));
    let mut chances = vec![0.0; classes.unwrap_or(0)];
    for (row, (target, weight)) in outcomes.enumerate() {
        let own = if let Some(classes) = classes {
            let score = |place: usize| f64::from(outputs[[row, place]]);
            softmax(score, &mut chances);
            for (place, class) in (first_scored(classes)..classes).enumerate() {
                slopes[[row, place]] =
                    weight * (chances[class] as f32 - f32::from(class == target as usize));
            }
            log_loss(score, &chances, target as usize)
        } else {
            let miss = outputs[[row, 0]] - target;
            let (size, factor) =
                if loss == Loss::Squared { (miss * miss, 2.0) } else { (miss.abs(), 1.0) };
            slopes[[row, 0]] = weight * factor * loss.slope(miss);
            size.into()
        };
        total += f64::from(weight) * own;
    }
    (total, slopes)
}

#[cfg(test)]
mod tests {
    use super::{Activation::*, *};
    use crate::classes::score_count;

    #[test]
    fn a_forward_pass_matches_a_hand_calculation() {
        let layers = [Layer { size: 2, activation: Relu }, Layer { size: 1, activation: Linear }];
        // The hidden units are relu(1 + 6 + 1) and relu(2 - 8 + 0).
        let parameters = [1.0, 2.0, 3.0, -4.0, 1.0, 0.0, 0.5, 9.0, -1.0];
        let passed =
            Layers::new(2, layers.into_iter()).forward(&parameters, ndarray::array![[1.0, 2.0]]);
        assert_eq!(passed.1[[0, 0]], 3.0);
    }

    #[test]
    fn gradients_equal_finite_differences() {
        let mut random = fastrand::Rng::with_seed(1);
        let (squared, absolute) = (Loss::Squared, Loss::Absolute);
        let tasks = [(squared, None), (absolute, None), (squared, Some(2)), (squared, Some(3))];
        for activation in [Linear, Relu, Tanh, Sigmoid, Elu, Softplus, Exponential] {
            for (loss, classes) in tasks {
                let last = if classes.is_some() { Linear } else { activation };
                let all = [(4, activation), (3, Tanh), (score_count(classes), last)];
                let layers = Layers::new(
                    2,
                    all.into_iter().map(|(size, activation)| Layer { size, activation }),
                );
                let mut draw = || random.f32() - 0.5;
                let parameters: Vec<f32> = (0..layers.parameter_count()).map(|_| draw()).collect();
                let inputs = Array2::from_shape_simple_fn((3, 2), draw) * 4.0;
                let run = |parameters: &[f32]| {
                    let passed = layers.forward(parameters, inputs.clone());
                    let outcomes = [(0.0, 0.5), (1.0, 1.0), (1.0, 0.25)].into_iter();
                    (measure(&passed.1, outcomes, loss, classes), passed)
                };
                let ((_, slopes), passed) = run(&parameters);
                let mut gradients = vec![0.0; parameters.len()];
                layers.backward(&parameters, &passed, slopes, &mut gradients);
                for (at, &found) in gradients.iter().enumerate() {
                    let moved = |by: f32| {
                        let mut parameters = parameters.clone();
                        parameters[at] += by;
                        run(&parameters).0.0
                    };
                    let expected = (moved(1e-3) - moved(-1e-3)) / 2e-3;
                    assert!(
                        (f64::from(found) - expected).abs() < 2e-3,
                        "{activation:?} {classes:?} {at}"
                    );
                }
            }
        }
    }
}
