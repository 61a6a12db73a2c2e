//! Dates as text, and the regular grid of times that a table's rows lie on.
//! Nothing here reads the host's time zone or locale.

mod calendar;
mod dates;
mod frequency;
mod infer;
mod timeline;

pub use calendar::Calendar;
pub use dates::{DateOrder, is_date};
pub use frequency::{Clock, Frequency};
pub use timeline::{TimeValues, Timeline, TimelineOptions, build_timeline, place_times};
