use serde::{Deserialize, Serialize};

pub const HOUR: i64 = 3_600_000;
pub const DAY: i64 = 24 * HOUR;
pub const EVERY_DAY: u8 = 0b111_1111;
pub const MONDAY_TO_FRIDAY: u8 = 0b1_1111;

const DAY_NAMES: [&str; 7] = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
/// The name of one unit as a frequency, its noun, its clock and its ticks. Coarsest first.
const UNITS: [(&str, &str, Clock, i64); 10] = [
    ("yearly", "year", Clock::Month, 12),
    ("quarterly", "quarter", Clock::Month, 3),
    ("monthly", "month", Clock::Month, 1),
    ("weekly", "week", Clock::Day, 7),
    ("daily", "day", Clock::Day, 1),
    ("hourly", "hour", Clock::Millisecond, HOUR),
    ("every minute", "minute", Clock::Millisecond, 60_000),
    ("every second", "second", Clock::Millisecond, 1000),
    ("every millisecond", "millisecond", Clock::Millisecond, 1),
    ("integer", "step", Clock::Integer, 1),
];

/// What one tick is.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Clock {
    Integer,
    Millisecond,
    /// Counted from Monday 29 December 1969.
    Day,
    Month,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Frequency {
    pub clock: Clock,
    /// Ticks from one row to the next.
    pub step: i64,
    /// The days that the day clock counts, Monday in the lowest bit.
    pub weekdays: u8,
}

impl Frequency {
    pub fn new(clock: Clock, step: i64) -> Self {
        Self { clock, step, weekdays: EVERY_DAY }
    }

    /// Such as "monthly", "every 15 minutes" or "daily on mon,wed". [`Self::parse`] reads it back.
    pub fn name(&self) -> String {
        if self.weekdays == MONDAY_TO_FRIDAY {
            return "business-daily".to_owned();
        }
        if self.weekdays != EVERY_DAY {
            let days = (0..7).filter(|day| self.weekdays >> day & 1 == 1).map(|day| DAY_NAMES[day]);
            return format!("daily on {}", days.collect::<Vec<_>>().join(","));
        }
        let fits = |unit: &&(_, _, Clock, i64)| unit.2 == self.clock && self.step % unit.3 == 0;
        let &(name, noun, _, ticks) =
            UNITS.iter().find(fits).expect("each clock has a one-tick unit");
        if self.step == ticks {
            name.to_owned()
        } else {
            format!("every {} {noun}s", self.step / ticks)
        }
    }

    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim().to_lowercase();
        let on = |weekdays| Self { weekdays, ..Self::new(Clock::Day, 1) };
        if text == "business-daily" {
            return Some(on(MONDAY_TO_FRIDAY));
        }
        if let Some(days) = text.strip_prefix("daily on ") {
            let bit = |day: &str| DAY_NAMES.iter().position(|&name| name == day.trim());
            return days.split(',').try_fold(0, |mask, day| Some(mask | 1 << bit(day)?)).map(on);
        }
        let amount = text.strip_prefix("every ").unwrap_or(&text);
        let noun = amount.trim_start_matches(|c: char| c.is_ascii_digit());
        let count = match &amount[..amount.len() - noun.len()] {
            "" => 1,
            digits => digits.parse::<i64>().ok().filter(|&count| count > 0)?,
        };
        let noun = noun.trim().trim_end_matches('s');
        let &(_, _, clock, ticks) = UNITS.iter().find(|unit| unit.0 == text || unit.1 == noun)?;
        Some(Self::new(clock, ticks.checked_mul(count)?))
    }

    /// The natural cycles in steps, shortest first: `[24, 168]` for hourly data.
    pub fn seasons(&self) -> Vec<u32> {
        let week = i64::from(self.weekdays.count_ones());
        let cycles = match self.clock {
            Clock::Integer => vec![],
            // A day of very short steps is too long a season to look back over.
            Clock::Millisecond if self.step < 1000 * 10 => vec![60_000, HOUR],
            Clock::Millisecond if self.step < 60_000 * 5 => vec![HOUR, DAY],
            Clock::Millisecond => vec![DAY, 7 * DAY],
            Clock::Day => vec![week, 52 * week],
            Clock::Month => vec![12],
        };
        let whole = cycles.into_iter().filter(|cycle| cycle % self.step == 0 && *cycle > self.step);
        whole.map(|cycle| (cycle / self.step) as u32).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    #[test]
    fn seasons_follow_the_calendar() {
        for (name, seasons) in [
            ("15 minutes", vec![96, 672]),
            ("hourly", vec![24, 168]),
            ("business-daily", vec![5, 260]),
            ("weekly", vec![52]),
            ("quarterly", vec![4]),
            ("yearly", vec![]),
        ] {
            assert_eq!(Frequency::parse(name).unwrap().seasons(), seasons, "{name}");
        }
    }

    proptest! {
        #[test]
        fn a_name_reads_back(unit in 0..UNITS.len(), count in 1i64..100, weekdays in 1u8..128) {
            let regular = Frequency::new(UNITS[unit].2, UNITS[unit].3 * count);
            for frequency in [regular, Frequency { clock: Clock::Day, step: 1, weekdays }] {
                prop_assert_eq!(Frequency::parse(&frequency.name()), Some(frequency));
            }
        }
    }
}
