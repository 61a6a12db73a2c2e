use crate::runner::{Job, Runner, from_json, slices};
use foretide_base::Offsets;
use foretide_windows::{self as windows, Buffers, Data, Draw, PartBuffers};
use napi::bindgen_prelude::*;
use napi_derive::napi;

/// `foretide_windows::Data` documents the fields.
#[napi(object)]
pub struct WindowData {
    pub offsets: Uint32Array,
    pub starts: Float64Array,
    pub spans: Uint32Array,
    pub sources: Vec<Float64Array>,
    pub scales: Vec<Float64Array>,
    pub codes: Vec<Int32Array>,
    pub targets: Vec<Float64Array>,
    pub observed: Option<Uint8Array>,
    pub weight: Option<Float64Array>,
    pub strata: Uint32Array,
}

#[napi(object)]
pub struct WindowDraw {
    pub first: i64,
    pub size: u32,
    pub seed: i64,
    pub epoch: i64,
    pub shuffle: bool,
    pub train: bool,
}

/// A typed array, for the length of a call. The napi macro takes it only under a name.
type Lent<'a, T> = &'a mut [T];

#[napi(object, object_to_js = false)]
pub struct WindowPart<'a> {
    #[napi(ts_type = "Float32Array")]
    pub reals: Lent<'a, f32>,
    #[napi(ts_type = "Int32Array")]
    pub codes: Lent<'a, i32>,
}

impl<'a> From<WindowPart<'a>> for PartBuffers<'a> {
    fn from(WindowPart { reals, codes }: WindowPart<'a>) -> Self {
        Self { reals, codes }
    }
}

/// `foretide_windows::Buffers` has the shapes.
#[napi(object, object_to_js = false)]
pub struct WindowBuffers<'a> {
    pub statics: WindowPart<'a>,
    pub encoder: WindowPart<'a>,
    pub decoder: WindowPart<'a>,
    #[napi(ts_type = "Int32Array")]
    pub places: Lent<'a, i32>,
    #[napi(ts_type = "Float64Array")]
    pub encoder_targets: Lent<'a, f64>,
    #[napi(ts_type = "Float64Array")]
    pub decoder_targets: Lent<'a, f64>,
    #[napi(ts_type = "Float64Array")]
    pub scales: Lent<'a, f64>,
    #[napi(ts_type = "Float64Array")]
    pub weight: Lent<'a, f64>,
}

#[napi(object)]
pub struct WindowCut {
    pub encoder_steps: u32,
    pub decoder_steps: u32,
    /// Set if the batch could not be cut: a sample, and the source that has no scale there.
    pub unscalable: Option<Vec<u32>>,
}

#[napi]
pub struct Windows(windows::Windows);

#[napi]
impl Windows {
    #[napi(getter)]
    pub fn samples(&self) -> f64 {
        self.0.samples() as f64
    }

    #[napi(getter)]
    pub fn strata(&self) -> u32 {
        self.0.strata() as u32
    }

    #[napi]
    pub fn counts(&self) -> Vec<u32> {
        self.0.counts()
    }

    /// Fills distinct arrays that JavaScript made: memory that Rust hands over is freed only once the
    /// event loop turns, and a training loop may not let it.
    #[napi(catch_unwind)]
    pub fn cut(&self, draw: WindowDraw, out: WindowBuffers) -> WindowCut {
        let draw = Draw {
            first: draw.first as u64,
            size: draw.size as usize,
            seed: draw.seed as u64,
            epoch: draw.epoch as u64,
            shuffle: draw.shuffle,
            train: draw.train,
        };
        let mut buffers = Buffers {
            statics: out.statics.into(),
            encoder: out.encoder.into(),
            decoder: out.decoder.into(),
            places: out.places,
            encoder_targets: out.encoder_targets,
            decoder_targets: out.decoder_targets,
            scales: out.scales,
            weight: out.weight,
        };
        match self.0.cut(&draw, &mut buffers) {
            Ok(steps) => WindowCut {
                encoder_steps: steps.encoder as u32,
                decoder_steps: steps.decoder as u32,
                unscalable: None,
            },
            Err(fault) => WindowCut {
                encoder_steps: 0,
                decoder_steps: 0,
                unscalable: Some(vec![fault.sample as u32, fault.source as u32]),
            },
        }
    }
}

#[napi(ts_return_type = "Promise<Windows>")]
pub fn build_windows(runner: &Runner, plan: String, data: WindowData) -> AsyncTask<Job<Windows>> {
    runner.spawn(move |cancel| {
        let data = Data {
            offsets: Offsets(&data.offsets),
            starts: &data.starts,
            spans: &data.spans,
            sources: slices(&data.sources),
            scales: slices(&data.scales),
            codes: slices(&data.codes),
            targets: slices(&data.targets),
            observed: data.observed.as_deref(),
            weight: data.weight.as_deref(),
            strata: &data.strata,
        };
        Ok(Windows(windows::Windows::new(from_json(&plan)?, &data, cancel)?))
    })
}
