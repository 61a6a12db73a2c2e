//! Statistical models that learn each series alone: exponential smoothing, Theta, ARIMA,
//! multi-seasonal decomposition and Croston's methods.
//!
//! A fit holds a form and its coefficients, but no state that is tied to a time. So it can forecast
//! from any later history of its series.

mod arima;
mod croston;
mod ets;
mod lanes;
mod method;
mod mstl;
mod optimize;
mod panel;
mod seasonal;
#[cfg(test)]
mod testing;
mod theta;

pub use arima::Arima;
pub use croston::Croston;
pub use ets::Ets;
pub use method::Method;
pub use mstl::{Mstl, common_long_season};
pub use panel::{Forecasts, Histories, Reading, fit, forecast};
pub use theta::Theta;
