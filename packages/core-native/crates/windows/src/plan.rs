//! What a dataset is made from.

use crate::scale::Estimator;
use foretide_base::Offsets;
use serde::Deserialize;

/// Columns come in this order: static ones, known ones, unknown ones.
#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Role {
    Static,
    Known,
    Unknown,
}

/// What a real column holds. `source` indexes `Data::sources`.
#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Content {
    /// The scaled value `lag` steps before; 0 if it is missing.
    Value {
        source: usize,
        lag: usize,
    },
    /// sin 2π(step / period + turn), with steps counted from the calendar's zero.
    Wave {
        period: f64,
        turn: f64,
    },
    /// (steps since the origin + shift) / divisor.
    Position {
        shift: f64,
        divisor: f64,
    },
    /// 2e / E - 1.
    EncoderLength,
    Center {
        source: usize,
        mean: f64,
        deviation: f64,
    },
    Scale {
        source: usize,
        mean: f64,
        deviation: f64,
    },
    /// ln(scale) / 2.
    LogScale {
        source: usize,
    },
}

#[derive(Debug, Clone, Copy, Deserialize)]
pub struct Real {
    pub role: Role,
    #[serde(flatten)]
    pub content: Content,
}

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Categorical {
    pub role: Role,
    /// Indexes `Data::codes`.
    pub source: usize,
    pub lag: usize,
    /// Whether code 0 stands for an unknown label.
    pub has_unknown: bool,
}

/// Which windows a series has.
#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Rule {
    pub max_encoder: u32,
    pub min_encoder: u32,
    pub max_decoder: u32,
    pub min_decoder: u32,
    /// Each row starts a window, and the first also every shorter one. Otherwise each origin has one.
    pub per_row: bool,
    /// Only the first origin has a window.
    pub single: bool,
    /// A series too short for any window gets one, if it has a step for each side.
    pub pad_short: bool,
    /// Leaves out windows with no target to score.
    pub needs_target: bool,
    /// The fewest values above 0 that the first target must have in the encoder.
    pub min_non_zero: u32,
    pub stride: u32,
    pub cap: Option<u32>,
}

#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Sampling {
    All,
    /// The series of smaller strata repeat, up to the number in the largest.
    Balanced,
    /// Each batch draws equally many series from every stratum, and a window of each.
    Stream,
    /// So many such draws, the same in every epoch.
    Frozen {
        samples: u64,
    },
}

#[derive(Debug, Clone, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Plan {
    pub rule: Rule,
    pub sampling: Sampling,
    pub reals: Vec<Real>,
    pub categoricals: Vec<Categorical>,
    /// For each source that is scaled anew in every window, how.
    pub estimators: Vec<Option<Estimator>>,
    /// The source of each target; none for classes.
    pub targets: Vec<Option<usize>>,
    /// In training, the Beta distribution of the share of the encoder's spare steps to keep.
    pub randomize_length: Option<(f64, f64)>,
    /// In training, the chance that a static label is given as unknown.
    pub unknown_rate: f64,
    /// Weighs samples by the size of the first target: by its centre if true, else by its scale.
    pub weigh_by_center: Option<bool>,
}

/// Arrays have a value per cell, except those of static columns, which have one per series.
pub struct Data<'a> {
    pub offsets: Offsets<'a>,
    /// The number of each series' first step, counted from the calendar's zero.
    pub starts: &'a [f64],
    /// `[series, 3]`: the first step that windows may hold, the first origin, and the step after the last.
    pub spans: &'a [u32],
    /// Transformed, but not yet centred or scaled. NaN is missing.
    pub sources: Vec<&'a [f64]>,
    /// For each source without an estimator, `[series, 2]`: the centre and the scale.
    pub scales: Vec<&'a [f64]>,
    pub codes: Vec<&'a [i32]>,
    /// In original units, or class codes.
    pub targets: Vec<&'a [f64]>,
    /// 0 where the targets were filled in, and may be read but not scored.
    pub observed: Option<&'a [u8]>,
    pub weight: Option<&'a [f64]>,
    /// The stratum of each series, from 0.
    pub strata: &'a [u32],
}
