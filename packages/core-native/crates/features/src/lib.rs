//! Panels to rows of features for learners, and the ranking of those features.

mod matrix;
mod mrmr;
mod rank;
mod sample;
mod spec;
mod window;

pub use matrix::{Covariate, Matrix, Source, build_matrix};
pub use mrmr::{Ranked, rank_mrmr};
pub use rank::{Method, rank_columns};
pub use sample::{Example, Sampling, forecast_examples, training_examples};
pub use spec::{Feature, Plan};
