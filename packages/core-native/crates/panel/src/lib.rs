//! Rows to series on a regular grid: grouping, layout, gap filling and season detection.

mod donors;
mod fill;
mod group;
mod layout;
mod season;

pub use fill::{FillCounts, FillOptions, Grid, fill_gaps};
pub use group::{Groups, factorize, group_rows};
pub use layout::{Combine, Layout, first_conflict, first_duplicate, lay_out, locate, scatter};
pub use season::{detect_long_season, detect_season};
