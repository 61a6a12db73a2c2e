//! The kernels of the native TensorFlow.js backend. Unlike the others they run on the calling
//! thread, as TensorFlow.js requires, and write into arrays that the backend hands them.

use crate::runner::{from_json, silence_panics, slices, threads_error, to_js};
use foretide_tensor::attention::Attention;
use foretide_tensor::lstm::Lstm;
use foretide_tensor::{general, optimizer, rows};
use napi::bindgen_prelude::*;
use napi_derive::napi;

fn writable(arrays: &mut [Float32Array]) -> Vec<&mut [f32]> {
    // SAFETY: the backend passes distinct arrays that it has just taken for this call, and no
    // JavaScript runs until the call returns.
    #[allow(unsafe_code)]
    arrays.iter_mut().map(|array| unsafe { array.as_mut() }).collect()
}

fn exactly<T, const N: usize>(items: Vec<T>) -> [T; N] {
    items.try_into().unwrap_or_else(|_| panic!("expected {N} arrays"))
}

#[napi]
pub fn simd_level() -> &'static str {
    foretide_tensor::simd_level()
}

#[napi]
pub struct Team(foretide_tensor::Team);

#[napi]
impl Team {
    #[napi(constructor)]
    pub fn new(threads: u32) -> Result<Self> {
        silence_panics();
        let team = foretide_tensor::Team::new(threads as usize);
        team.map(Self).map_err(|cause| to_js(threads_error(threads, cause)))
    }
}

#[napi(object)]
pub struct RowCall {
    pub samples: u32,
    pub steps: u32,
    pub inputs: Vec<Float32Array>,
    pub weights: Vec<Float32Array>,
    pub seed: Option<u32>,
}

impl RowCall {
    fn with(&self, work: impl FnOnce(&rows::Call)) {
        work(&rows::Call {
            samples: self.samples as usize,
            steps: self.steps as usize,
            inputs: &slices(&self.inputs),
            weights: &slices(&self.weights),
            seed: self.seed,
        });
    }
}

#[napi]
pub struct RowProgram(rows::Program);

#[napi]
impl RowProgram {
    #[napi(constructor, catch_unwind)]
    pub fn new(description: String) -> Result<Self> {
        from_json(&description).map(Self).map_err(to_js)
    }

    #[napi(catch_unwind)]
    pub fn forward(&self, team: &Team, call: RowCall, mut outputs: Vec<Float32Array>) {
        call.with(|call| self.0.forward(&team.0, call, writable(&mut outputs)));
    }

    /// `gradients` are those of the inputs, and then of the weights.
    #[napi(catch_unwind)]
    pub fn backward(
        &self,
        team: &Team,
        call: RowCall,
        given: Vec<Float32Array>,
        mut gradients: Vec<Float32Array>,
    ) {
        let mut inputs = writable(&mut gradients);
        let mut weights = inputs.split_off(call.inputs.len());
        call.with(|call| self.0.backward(&team.0, call, &slices(&given), inputs, &mut weights));
    }

    #[napi(catch_unwind)]
    pub fn dropout_factors(&self, node: u32, seed: u32, len: u32) -> Float32Array {
        let mut factors = vec![0.0; len as usize];
        self.0.dropout_factors(node as usize, seed, &mut factors);
        factors.into()
    }
}

#[napi(object)]
pub struct LstmCall {
    pub steps: u32,
    pub input_width: u32,
    pub width: u32,
    pub lengths: Float32Array,
    pub weights: Float32Array,
    pub hard_gates: bool,
}

impl LstmCall {
    fn layer(&self) -> Lstm<'_> {
        Lstm {
            samples: self.lengths.len(),
            steps: self.steps as usize,
            input_width: self.input_width as usize,
            width: self.width as usize,
            lengths: &self.lengths,
            weights: &self.weights,
            hard_gates: self.hard_gates,
        }
    }
}

#[napi(catch_unwind)]
pub fn lstm_record_size(call: LstmCall) -> f64 {
    call.layer().record_size() as f64
}

#[napi(catch_unwind)]
pub fn lstm_forward(
    team: &Team,
    call: LstmCall,
    inputs: Vec<Float32Array>,
    mut results: Vec<Float32Array>,
) {
    call.layer().forward(&team.0, exactly(slices(&inputs)), exactly(writable(&mut results)));
}

#[napi(catch_unwind)]
pub fn lstm_backward(
    team: &Team,
    call: LstmCall,
    record: &[f32],
    given: Vec<Float32Array>,
    mut gradients: Vec<Float32Array>,
) {
    let gradients = exactly(writable(&mut gradients));
    call.layer().backward(&team.0, record, exactly(slices(&given)), gradients);
}

#[napi(object)]
pub struct AttentionCall {
    pub samples: u32,
    pub queries: u32,
    pub keys: u32,
    pub heads: u32,
    pub key_width: u32,
    pub value_width: u32,
    pub shared_values: bool,
    pub reach: Option<i32>,
    pub visible: Float32Array,
    pub inputs: Vec<Float32Array>,
}

impl AttentionCall {
    fn kernel(&self) -> Attention<'_> {
        Attention {
            samples: self.samples as usize,
            queries: self.queries as usize,
            keys: self.keys as usize,
            heads: self.heads as usize,
            key_width: self.key_width as usize,
            value_width: self.value_width as usize,
            shared_values: self.shared_values,
            reach: self.reach.map(|reach| reach as isize),
            visible: &self.visible,
            inputs: exactly(slices(&self.inputs)),
        }
    }
}

#[napi(catch_unwind)]
pub fn attention_forward(team: &Team, call: AttentionCall, mut results: Vec<Float32Array>) {
    let [output, weights] = exactly(writable(&mut results));
    call.kernel().forward(&team.0, output, weights);
}

#[napi(catch_unwind)]
pub fn attention_backward(
    team: &Team,
    call: AttentionCall,
    given: &[f32],
    mut gradients: Vec<Float32Array>,
) {
    call.kernel().backward(&team.0, given, exactly(writable(&mut gradients)));
}

/// `coefficients` are the fields of `Update`, in order.
#[napi(catch_unwind)]
pub fn update_weights(
    coefficients: &[f32],
    weights: &[f32],
    gradient: &[f32],
    mut results: Vec<Float32Array>,
) {
    let [
        clip,
        penalty,
        shrink,
        first_decay,
        first_gain,
        second_decay,
        second_scale,
        epsilon,
        moment_rate,
        gradient_rate,
    ] = exactly(coefficients.to_vec());
    optimizer::Update {
        clip,
        penalty,
        shrink,
        first_decay,
        first_gain,
        second_decay,
        second_scale,
        epsilon,
        moment_rate,
        gradient_rate,
    }
    .apply([weights, gradient], exactly(writable(&mut results)));
}

#[napi(catch_unwind)]
pub fn sum_of_squares(values: &[f32]) -> f64 {
    optimizer::sum_of_squares(values)
}

#[napi(catch_unwind)]
pub fn add_floats(a: &[f32], b: &[f32], sum: Float32Array) {
    general::add(a, b, writable(&mut [sum])[0]);
}

/// `axes` holds each axis's length, and its strides in `from` and `to`.
#[napi(catch_unwind)]
pub fn copy_floats(from: &[f32], to: Float32Array, axes: Vec<u32>) {
    let axes: Vec<_> =
        axes.as_chunks::<3>().0.iter().map(|axis| axis.map(|n| n as usize)).collect();
    general::copy(from, writable(&mut [to])[0], &axes);
}

#[napi(catch_unwind)]
pub fn multiply_matrices(
    team: &Team,
    sides: Vec<Float32Array>,
    transposed: Vec<bool>,
    size: Vec<u32>,
    out: Float32Array,
) {
    let sides = exactly(slices(&sides).into_iter().zip(transposed).collect());
    general::multiply(&team.0, sides, exactly(size).map(|n| n as usize), writable(&mut [out])[0]);
}
