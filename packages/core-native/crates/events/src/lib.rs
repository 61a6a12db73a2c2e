//! Irregular records to regular windows of time, one sequence of windows per entity.
//!
//! All entities' windows lie end to end, and a *cell* is a window's place among them.

mod aggregate;
mod cells;
mod grid;
mod inputs;
mod rows;

pub use aggregate::{Bags, Summary, Variables, bags, counts, shares, summarise};
pub use cells::Cells;
pub use grid::{Extents, Grid, Records, check_times, locate, measure};
pub use inputs::{Channel, encode};
pub use rows::{Content, contents_by_code, rows_by_code};
