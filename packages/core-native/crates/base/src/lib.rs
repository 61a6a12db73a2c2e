//! What every kernel shares: errors, cancellation, series offsets and summary statistics.

mod cache;
mod covariance;
mod error;
mod series;
pub mod simd;
pub mod stats;

pub use cache::prefetch;
pub use covariance::Covariance;
pub use error::{Cancel, Error, Result};
pub use series::{Offsets, sort_by_series};
