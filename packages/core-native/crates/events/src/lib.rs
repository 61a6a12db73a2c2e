//! Irregular records to regular windows of time, one sequence of windows per entity.
//!
//! All entities' windows lie end to end, and a *cell* is a window's place among them.

mod aggregate;
mod blocks;
mod cells;
mod grid;
mod inputs;
mod rows;
mod summary;

pub use aggregate::{Bags, bags, counts, shares};
pub use cells::Cells;
pub use grid::{Extents, Grid, Records, check_times, locate, measure};
pub use inputs::{Channel, encode};
pub use rows::{Content, contents_by_code, rows_by_code};
pub use summary::{Summaries, Summary, Variables, summarise};
