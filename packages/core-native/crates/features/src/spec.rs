//! What can be computed for one example: a forecast of one series, from one origin, some steps ahead.
//! Saved models hold these, so a variant's meaning must never change.

use serde::Deserialize;

#[derive(Debug, Clone, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Plan {
    pub season: usize,
    /// A simple forecast. Learners predict the target's distance from it, in units of the scale.
    pub base: Estimate,
    #[serde(default)]
    pub scale: Scale,
    /// The scale is measured over this many recent steps.
    pub scale_window: usize,
    /// Scaled values are limited to ± this, so that one outlier cannot steer a fit.
    pub clip: f64,
    pub features: Vec<Feature>,
}

/// What a series is divided by. Each is 0 for a history that repeats exactly.
#[derive(Debug, Clone, Copy, Default, Deserialize)]
#[serde(tag = "by", rename_all = "camelCase")]
pub enum Scale {
    /// The mean seasonal change.
    #[default]
    Change,
    /// The mean absolute value.
    Level,
    /// One unit for all series.
    Fixed { unit: f64 },
}

/// A value in a series' own units. Histories that are too short lend their oldest suitable value.
#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(tag = "op", rename_all = "camelCase")]
pub enum Estimate {
    Zero,
    /// The value `lag` steps before the origin.
    Lag {
        lag: usize,
    },
    Mean {
        window: usize,
    },
    Median {
        window: usize,
    },
    Min {
        window: usize,
    },
    Max {
        window: usize,
    },
    /// The target's phase, moved by `shift` steps, in the `cycle`-th latest cycle (from 1).
    SeasonLag {
        period: usize,
        cycle: usize,
        shift: i64,
    },
    SeasonMean {
        period: usize,
        cycles: usize,
    },
    SeasonMedian {
        period: usize,
        cycles: usize,
    },
    /// The target's phase in each of the last cycles, moved to the level of the last `window` steps.
    Profile {
        period: usize,
        cycles: usize,
        window: usize,
    },
}

impl Estimate {
    /// The most values that it reads, counted back from the origin.
    pub fn reach(self) -> usize {
        match self {
            Self::Zero => 1,
            Self::Lag { lag } => lag.saturating_add(1),
            Self::Mean { window }
            | Self::Median { window }
            | Self::Min { window }
            | Self::Max { window } => window,
            Self::SeasonLag { period, cycle: cycles, .. }
            | Self::SeasonMean { period, cycles }
            | Self::SeasonMedian { period, cycles } => period.saturating_mul(cycles),
            Self::Profile { .. } => usize::MAX,
        }
    }
}

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum TimeField {
    HourOfDay,
    DayOfWeek,
    DayOfMonth,
    DayOfYear,
    SeasonPhase,
}

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Wave {
    Ramp,
    Sine,
    Cosine,
}

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Feature {
    /// `(estimate - base) / scale`.
    Target {
        of: Estimate,
    },
    /// The last `window` steps' mean less that of `lag` steps before, over the scale.
    Change {
        window: usize,
        lag: usize,
    },
    /// That change, continued over the whole seasons between the origin and the target.
    Drift {
        window: usize,
        lag: usize,
    },
    /// The standard deviation of the last `window` steps, over the scale.
    Deviation {
        window: usize,
    },
    /// The mean change over `lag` steps within the last `window` such pairs, over the scale.
    Roughness {
        window: usize,
        lag: usize,
    },
    ZeroShare {
        window: usize,
    },
    /// The log of the level over the scale: how smooth the series is.
    Smoothness,
    /// The log of the history's length, up to `limit`.
    Age {
        limit: usize,
    },
    Step,
    /// Where the target falls in a calendar cycle.
    Time {
        field: TimeField,
        wave: Wave,
    },
    /// Where the target falls in a cycle of `period` steps, which need not be whole.
    Phase {
        period: f64,
        wave: Wave,
    },
    /// A covariate's value: at the target's time if it is known, else at the origin.
    Value {
        column: usize,
    },
    /// 1 where that value is `code`.
    Equals {
        column: usize,
        code: f64,
    },
    /// That value less an estimate from the covariate's past, over the covariate's recent deviation.
    Departure {
        column: usize,
        from: Estimate,
    },
}
