//! A covariate as features read it. Values are coded as they are read, so a panel is never copied.

/// Where a covariate's values lie.
#[derive(Clone, Copy)]
pub enum Timing<'a> {
    /// One per series.
    Static,
    /// One per cell.
    Past,
    /// One per cell, and `[series, steps]` beyond the ends.
    Known { future: &'a [f64] },
}

#[derive(Clone, Copy)]
pub enum Coding<'a> {
    Number {
        center: f64,
        scale: f64,
    },
    /// The code of each level.
    Label(&'a [f64]),
}

/// It has no gaps after a series' first value.
#[derive(Clone, Copy)]
pub struct Covariate<'a> {
    pub values: &'a [f64],
    pub timing: Timing<'a>,
    pub coding: Coding<'a>,
}

impl Coding<'_> {
    /// A missing value gets 0: the mean, or the code of unknown labels.
    #[inline]
    pub fn code(self, value: f64) -> f64 {
        match self {
            _ if value.is_nan() => 0.0,
            Self::Number { center, scale } => (value - center) / scale,
            Self::Label(codes) => codes.get(value as usize).copied().unwrap_or(0.0),
        }
    }
}
