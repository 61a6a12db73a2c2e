//! Panels to rows of features for learners, and the ranking of those features.

mod covariate;
mod matrix;
mod mrmr;
mod rank;
mod sample;
mod slide;
mod source;
mod spec;
mod window;

pub use covariate::{Coding, Covariate, Timing};
pub use matrix::{Matrix, Purpose, build_matrix};
pub use mrmr::{Ranked, rank_mrmr};
pub use rank::{Method, rank_columns};
pub use sample::{Run, Sampling, forecast_examples, training_examples};
pub use source::Source;
pub use spec::{Feature, Plan};
