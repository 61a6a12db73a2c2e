//! Rows to series on a regular grid: grouping, layout, gap filling, reshaping and season detection.

mod aggregate;
mod cells;
mod donors;
mod fill;
mod group;
mod layout;
mod neighbours;
mod plain_donors;
mod season;
mod trailing;

pub use aggregate::{Rule, aggregate};
pub use cells::{Combine, first_conflict, first_duplicate, scatter};
pub use fill::{FillCounts, FillOptions, Grid, fill_gaps};
pub use group::{Groups, factorize, group_rows};
pub use layout::{Layout, lay_out, locate};
pub use neighbours::layer_means;
pub use plain_donors::{PlainOptions, fill_plainly};
pub use season::{detect_long_season, detect_season};
pub use trailing::{Trailing, look_up, trailing};
