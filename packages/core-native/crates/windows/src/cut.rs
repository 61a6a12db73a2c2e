//! Copies the windows of one batch into its buffers.

use crate::Windows;
use crate::columns::Source;
use crate::index::Window;
use crate::order::Draw;
use crate::plan::{Content, Role};
use crate::random::{Purpose, beta, key};
use crate::scale::Scale;
use fastrand::Rng;

/// `[samples, steps, columns]`.
pub struct PartBuffers<'a> {
    pub reals: &'a mut [f32],
    pub codes: &'a mut [i32],
}

/// All zero, and large enough for the longest windows. Each is filled from its start, for the `Steps`
/// that the batch turns out to have.
pub struct Buffers<'a> {
    pub statics: PartBuffers<'a>,
    pub encoder: PartBuffers<'a>,
    pub decoder: PartBuffers<'a>,
    /// `[4, samples]`: series, origins, encoder lengths and decoder lengths.
    pub places: &'a mut [i32],
    /// `[targets, samples, steps]`.
    pub encoder_targets: &'a mut [f64],
    pub decoder_targets: &'a mut [f64],
    /// `[targets, samples, 2]`.
    pub scales: &'a mut [f64],
    /// `[samples, decoder steps]`, or empty if there are no weights.
    pub weight: &'a mut [f64],
}

/// The longest encoder, but at least 1, and the longest decoder.
#[derive(Debug, Clone, Copy)]
pub struct Steps {
    pub encoder: usize,
    pub decoder: usize,
}

/// A window in which a source has no scale above 0.
#[derive(Debug)]
pub struct BadScale {
    pub sample: usize,
    pub source: usize,
}

struct Sample {
    series: usize,
    /// The series' first cell.
    start: usize,
    origin: usize,
    encoder: usize,
    decoder: usize,
    /// Set in training.
    rng: Option<Rng>,
}

/// The first `length` of the `steps` rows that belong to sample `at`.
fn rows<T>(buffer: &mut [T], at: usize, steps: usize, length: usize, width: usize) -> &mut [T] {
    &mut buffer[at * steps * width..][..length * width]
}

impl Windows {
    pub fn cut(&self, draw: &Draw, out: &mut Buffers) -> Result<Steps, BadScale> {
        let drawn = self.order.draw(draw, &self.index).into_iter().zip(draw.first..);
        let mut samples: Vec<Sample> = drawn
            .map(|((series, number), position)| self.sample(draw, position, series, number))
            .collect();
        let longest = |length: fn(&Sample) -> usize| samples.iter().map(length).fold(1, usize::max);
        let steps = Steps { encoder: longest(|s| s.encoder), decoder: longest(|s| s.decoder) };
        let size = samples.len();
        let (mut scales, mut scratch) = (Vec::new(), Vec::new());
        for (at, sample) in samples.iter_mut().enumerate() {
            let place = [sample.series, sample.origin, sample.encoder, sample.decoder];
            for (field, value) in place.into_iter().enumerate() {
                out.places[field * size + at] = value as i32;
            }
            self.fit_scales(sample, &mut scales, &mut scratch);
            if let Some(source) = scales.iter().position(|scale| !scale.is_usable()) {
                return Err(BadScale { sample: at, source });
            }
            self.write_reals(sample, &scales, at, steps, out);
            self.write_codes(sample, at, steps, out);
            for target in 0..self.plan.targets.len() {
                self.write_target(sample, &scales, target, target * size + at, steps, out);
            }
            if !out.weight.is_empty() {
                self.write_weights(
                    sample,
                    &scales,
                    rows(out.weight, at, steps.decoder, sample.decoder, 1),
                );
            }
        }
        Ok(steps)
    }

    fn sample(&self, draw: &Draw, position: u64, series: usize, number: u32) -> Sample {
        let Window { origin, mut encoder, decoder } = self.index.window(series, number);
        let mut rng = draw
            .train
            .then(|| Rng::with_seed(key(Purpose::Vary, &[draw.seed, draw.epoch, position])));
        if let (Some(shape), Some(rng)) = (self.plan.randomize_length, &mut rng) {
            let spare = encoder.saturating_sub(self.plan.rule.min_encoder);
            encoder -= spare - (beta(shape, rng) * f64::from(spare)).round() as u32;
        }
        let start = self.columns.offsets[series] as usize;
        let [origin, encoder, decoder] = [origin, encoder, decoder].map(|steps| steps as usize);
        Sample { series, start, origin, encoder, decoder, rng }
    }

    fn fit_scales(&self, sample: &Sample, scales: &mut Vec<Scale>, scratch: &mut Vec<f64>) {
        let origin = sample.start + sample.origin;
        let sources = self.columns.sources.iter().zip(&self.plan.estimators);
        scales.clear();
        scales.extend(sources.map(|pair| match pair {
            (Source::Fixed(fixed), _) => {
                Scale::new(fixed[2 * sample.series], fixed[2 * sample.series + 1])
            }
            (Source::PerWindow(values), Some(estimator)) => {
                let end = if estimator.whole_window { origin + sample.decoder } else { origin };
                estimator.fit(&values[origin - sample.encoder..end], scratch)
            }
            (Source::PerWindow(_), None) => Scale::NONE,
        }));
    }

    fn write_reals(
        &self,
        sample: &Sample,
        scales: &[Scale],
        at: usize,
        steps: Steps,
        out: &mut Buffers,
    ) {
        let (matrix, width) = (&self.columns.reals, self.columns.reals.width);
        let Sample { start, origin, .. } = *sample;
        let first = origin - sample.encoder;
        let statics = rows(out.statics.reals, at, 1, 1, width);
        let past = rows(out.encoder.reals, at, steps.encoder, sample.encoder, width);
        let future = rows(out.decoder.reals, at, steps.decoder, sample.decoder, width);
        matrix.copy_statics(sample.series, statics);
        matrix.copy_steps(start + first, true, past);
        matrix.copy_steps(start + origin, false, future);

        for (column, real) in self.plan.reals.iter().enumerate() {
            let future: &mut [f32] = if real.role == Role::Known { future } else { &mut [] };
            let all =
                past.chunks_exact_mut(width).chain(future.chunks_exact_mut(width)).zip(first..);
            match real.content {
                Content::Value { source, lag } => {
                    if let Source::PerWindow(values) = &self.columns.sources[source] {
                        all.filter(|&(_, step)| step >= lag).for_each(|(row, step)| {
                            row[column] = scales[source].apply(values[start + step - lag]);
                        });
                    }
                }
                Content::Wave { .. } => {}
                Content::Position { shift, divisor } => all.for_each(|(row, step)| {
                    row[column] = ((step as f64 - origin as f64 + shift) / divisor) as f32;
                }),
                Content::EncoderLength => {
                    let longest = self.plan.rule.max_encoder.max(1) as f32;
                    statics[column] = 2.0 * sample.encoder as f32 / longest - 1.0;
                }
                Content::Center { source, mean, deviation } => {
                    statics[column] = Scale::new(mean, deviation).apply(scales[source].center);
                }
                Content::Scale { source, mean, deviation } => {
                    statics[column] = Scale::new(mean, deviation).apply(scales[source].scale);
                }
                Content::LogScale { source } => {
                    statics[column] = (scales[source].scale.ln() / 2.0) as f32
                }
            }
        }
    }

    fn write_codes(&self, sample: &mut Sample, at: usize, steps: Steps, out: &mut Buffers) {
        let (matrix, width) = (&self.columns.codes, self.columns.codes.width);
        let origin = sample.start + sample.origin;
        let statics = rows(out.statics.codes, at, 1, 1, width);
        let past = rows(out.encoder.codes, at, steps.encoder, sample.encoder, width);
        let future = rows(out.decoder.codes, at, steps.decoder, sample.decoder, width);
        matrix.copy_statics(sample.series, statics);
        matrix.copy_steps(origin - sample.encoder, true, past);
        matrix.copy_steps(origin, false, future);

        // Hiding labels in training teaches the network what to do with new ones.
        let Some(rng) = &mut sample.rng else { return };
        let is_cold = sample.encoder == 0 && self.plan.randomize_length.is_some();
        for (column, categorical) in self.plan.categoricals.iter().enumerate() {
            if !categorical.has_unknown {
                continue;
            }
            if is_cold {
                future.chunks_exact_mut(width).for_each(|row| row[column] = 0);
            }
            if is_cold || rng.f64() < self.plan.unknown_rate {
                statics[column] = 0;
            }
        }
    }

    fn write_target(
        &self,
        sample: &Sample,
        scales: &[Scale],
        target: usize,
        at: usize,
        steps: Steps,
        out: &mut Buffers,
    ) {
        let scale = self.plan.targets[target].map_or(Scale::new(0.0, 0.0), |source| scales[source]);
        out.scales[2 * at..][..2].copy_from_slice(&[scale.center, scale.scale]);
        let (values, origin) = (&self.columns.targets[target], sample.start + sample.origin);

        let past = rows(out.encoder_targets, at, steps.encoder, steps.encoder, 1);
        past[sample.encoder..].fill(f64::NAN);
        for (slot, &value) in past.iter_mut().zip(&values[origin - sample.encoder..origin]) {
            *slot = scale.clip(value);
        }

        // Only training labels are clipped: scores must see what really happened.
        let bounds = if sample.rng.is_some() { scale } else { Scale::NONE };
        let future = rows(out.decoder_targets, at, steps.decoder, steps.decoder, 1);
        future.fill(f64::NAN);
        for (slot, cell) in future.iter_mut().zip(origin..origin + sample.decoder) {
            if self.columns.observed.as_ref().is_none_or(|observed| observed[cell] != 0) {
                *slot = bounds.clip(values[cell]);
            }
        }
    }

    fn write_weights(&self, sample: &Sample, scales: &[Scale], weights: &mut [f64]) {
        let factor = match (self.plan.weigh_by_center, self.plan.targets[0]) {
            (Some(by_center), Some(source)) => {
                let size = if by_center { scales[source].center } else { scales[source].scale };
                (((size.max(0.0) + 10.0).log10() * 100.0).round() / 100.0).min(2.0)
            }
            _ => 1.0,
        };
        for (slot, cell) in weights.iter_mut().zip(sample.start + sample.origin..) {
            *slot = factor * self.columns.weight.as_ref().map_or(1.0, |weight| weight[cell]);
        }
    }
}
