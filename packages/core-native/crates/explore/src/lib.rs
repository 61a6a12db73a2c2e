//! Statistics for looking at data before it is forecast: what each series is like, whether it has
//! a unit root, and how it moves with its covariates.

mod adf;
mod groups;
mod information;
mod least_squares;
mod links;
mod mackinnon;
mod profile;
mod serial;
mod stationary;

pub use adf::{Adf, adf};
pub use groups::Grouped;
pub use links::{Covariate, Link, LinkOptions, Omission, links};
pub use profile::{Profile, Timeline, profiles, timeline};
pub use serial::{autocorrelation, autoregression, level_means};
