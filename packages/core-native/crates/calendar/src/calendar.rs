use crate::frequency::{Clock, DAY, Frequency};
use jiff::civil::{Date, DateTime};
use jiff::{Timestamp, tz::Offset};
use serde::{Deserialize, Serialize};

/// Maps times to whole ticks and back. The rows of a series are `step` ticks apart.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Calendar {
    #[serde(flatten)]
    pub frequency: Frequency,
    /// The month clock's day; 31 is the end of every month.
    pub day_of_month: i8,
    /// Milliseconds after midnight, for the day and month clocks.
    pub time_of_day: i64,
    /// Milliseconds added before taking a date, for local midnights written in UTC.
    pub day_shift: i64,
    /// Minutes east of UTC that times are written in. `None`: clock times with no zone.
    pub utc_offset: Option<i32>,
}

/// A reading of the clock, in milliseconds since 1970, and its minutes east of UTC if known.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Moment {
    pub wall: i64,
    pub offset: Option<i32>,
}

impl Moment {
    pub fn instant(&self) -> i64 {
        self.wall - i64::from(self.offset.unwrap_or(0)) * 60_000
    }
}

/// Saturates outside the years -9999 to 9999.
pub fn civil(wall: i64) -> DateTime {
    let limit = if wall < 0 { Timestamp::MIN } else { Timestamp::MAX };
    Offset::UTC.to_datetime(Timestamp::from_millisecond(wall).unwrap_or(limit))
}

pub fn midnight(date: Date) -> i64 {
    date.duration_since(Date::constant(1970, 1, 1)).as_secs() * 1000
}

/// 0 for Monday. 1970 began on a Thursday.
pub fn weekday(day: i64) -> u32 {
    (day + 3).rem_euclid(7) as u32
}

impl Calendar {
    pub fn new(frequency: Frequency) -> Self {
        Self { frequency, day_of_month: 1, time_of_day: 0, day_shift: 0, utc_offset: None }
    }

    fn offset_millis(&self) -> i64 {
        i64::from(self.utc_offset.unwrap_or(0)) * 60_000
    }

    pub(crate) fn day(&self, moment: Moment) -> i64 {
        (moment.wall + self.day_shift).div_euclid(DAY)
    }

    /// `None` on a weekday that the calendar leaves out.
    pub(crate) fn tick(&self, moment: Moment) -> Option<i64> {
        let Frequency { clock, weekdays, .. } = self.frequency;
        match clock {
            Clock::Integer => Some(moment.wall),
            Clock::Millisecond if self.utc_offset.is_some() && moment.offset.is_some() => {
                Some(moment.instant())
            }
            Clock::Millisecond => Some(moment.wall - self.offset_millis()),
            Clock::Day => {
                let day = self.day(moment);
                let bit = 1u8 << weekday(day);
                let earlier = i64::from((weekdays & (bit - 1)).count_ones());
                (weekdays & bit != 0)
                    .then(|| (day + 3).div_euclid(7) * i64::from(weekdays.count_ones()) + earlier)
            }
            Clock::Month => {
                let date = civil(self.day(moment) * DAY);
                Some(i64::from(date.year()) * 12 + i64::from(date.month()) - 1)
            }
        }
    }

    /// The local date and time of a tick; `None` for integer steps.
    pub fn date_time(&self, tick: i64) -> Option<DateTime> {
        let Frequency { clock, weekdays, .. } = self.frequency;
        let wall = match clock {
            Clock::Integer => return None,
            Clock::Millisecond => tick + self.offset_millis(),
            Clock::Day => {
                let per_week = i64::from(weekdays.count_ones());
                let mut counted = (0..7).filter(|day| weekdays >> day & 1 == 1);
                let day = counted.nth(tick.rem_euclid(per_week) as usize)?;
                (tick.div_euclid(per_week) * 7 + day - 3) * DAY + self.time_of_day
            }
            Clock::Month => {
                let year = tick.div_euclid(12).clamp(-9998, 9998) as i16;
                let first = Date::new(year, tick.rem_euclid(12) as i8 + 1, 1).ok()?;
                let day = self.day_of_month.min(first.days_in_month());
                midnight(first) + i64::from(day - 1) * DAY + self.time_of_day
            }
        };
        Some(civil(wall))
    }

    /// The first tick of the period of `coarse` that holds `tick`. Periods count from tick 0, so
    /// weeks start on Monday, and quarters and years in January.
    pub fn period(&self, tick: i64, coarse: &Calendar) -> Option<i64> {
        let floor = |tick: i64| tick - tick.rem_euclid(coarse.frequency.step);
        let Some(time) = self.date_time(tick) else { return Some(floor(tick)) };
        let wall = Offset::UTC.to_timestamp(time).ok()?.as_millisecond();
        match coarse.frequency.clock {
            Clock::Millisecond => coarse.tick(Moment { wall: floor(wall), offset: None }),
            _ => coarse.tick(Moment { wall, offset: None }).map(floor),
        }
    }

    /// ISO 8601, with a time only where the data has one.
    pub fn label(&self, tick: i64) -> String {
        let Some(time) = self.date_time(tick) else { return tick.to_string() };
        if self.frequency.clock != Clock::Millisecond && self.time_of_day == 0 {
            return time.date().to_string();
        }
        match self.utc_offset {
            None => time.to_string(),
            Some(0) => format!("{time}Z"),
            Some(east) => {
                let sign = if east < 0 { '-' } else { '+' };
                format!("{time}{sign}{:02}:{:02}", east.abs() / 60, east.abs() % 60)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #[test]
        fn a_tick_survives_the_trip_through_its_date(
            tick in 12_000i64..30_000,
            clock in prop::sample::select(vec![Clock::Millisecond, Clock::Day, Clock::Month]),
            weekdays in 1u8..128,
            day_of_month in 1i8..32,
        ) {
            let calendar = Calendar { day_of_month, ..Calendar::new(Frequency { clock, step: 1, weekdays }) };
            let time = calendar.date_time(tick).unwrap();
            let wall = Offset::UTC.to_timestamp(time).unwrap().as_millisecond();
            prop_assert_eq!(calendar.tick(Moment { wall, offset: None }), Some(tick));
        }
    }
}
