//! Finds the calendar that some times lie on, from the spacing within each series.

use crate::calendar::{Calendar, Moment, civil, weekday};
use crate::frequency::{Clock, DAY, EVERY_DAY, Frequency, HOUR, MONDAY_TO_FRIDAY};
use foldhash::{HashMap, HashSet};
use foretide_base::sort_by_series;

/// Two distinct times that follow each other in some series.
#[derive(Debug, Clone, Copy)]
pub struct Pair {
    pub earlier: usize,
    pub later: usize,
    /// How many series have this pair.
    pub count: usize,
    /// A row that holds `later`.
    pub row: usize,
}

/// The distinct times of a column, and how they follow each other.
pub struct Spacing {
    pub moments: Vec<Moment>,
    pub pairs: Vec<Pair>,
}

fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// The commonest key; the least one on a tie.
fn commonest(items: impl Iterator<Item = (i64, usize)>) -> Option<i64> {
    let mut counts: HashMap<i64, usize> = HashMap::default();
    items.for_each(|(key, count)| *counts.entry(key).or_default() += count);
    counts.into_iter().max_by_key(|&(key, count)| (count, -key)).map(|(key, _)| key)
}

/// In the order of their rows. `None` if some series goes back in time within `rows`.
fn find_pairs(
    instants: &[i64],
    codes: &[i32],
    series: &[i32],
    rows: impl Iterator<Item = usize>,
) -> Option<Vec<Pair>> {
    const NONE: u32 = u32::MAX;
    // Each series' latest time, and the first pair that each time started, which is nearly always its only one.
    let (mut latest, mut usual) = (Vec::new(), vec![NONE; instants.len()]);
    let mut others: HashMap<(usize, usize), usize> = HashMap::default();
    let mut pairs: Vec<Pair> = Vec::new();
    // The latest time stays in a register while the rows are of one series.
    let (mut current, mut last) = (0, NONE);
    for row in rows {
        let (own, later) = (series[row] as usize, codes[row] as usize);
        if own != current {
            latest.resize(latest.len().max(own + 1), NONE);
            latest[current] = last;
            (current, last) = (own, latest[own]);
        }
        let earlier = std::mem::replace(&mut last, later as u32) as usize;
        match instants.get(earlier) {
            Some(&then) if then > instants[later] => return None,
            Some(&then) if then < instants[later] => {}
            _ => continue,
        }
        if usual[earlier] == NONE {
            usual[earlier] = pairs.len() as u32;
        }
        let mut at = usual[earlier] as usize;
        if pairs.get(at).is_some_and(|pair| pair.later != later) {
            at = *others.entry((earlier, later)).or_insert(pairs.len());
        }
        match pairs.get_mut(at) {
            Some(pair) => pair.count += 1,
            None => pairs.push(Pair { earlier, later, count: 1, row }),
        }
    }
    pairs.sort_by_key(|pair| pair.row);
    Some(pairs)
}

impl Spacing {
    pub fn new(moments: Vec<Moment>, codes: &[i32], series: &[i32]) -> Self {
        let instants: Vec<i64> = moments.iter().map(Moment::instant).collect();
        let pairs = find_pairs(&instants, codes, series, 0..codes.len()).unwrap_or_else(|| {
            let order = sort_by_series(series, |row| instants[codes[row] as usize]);
            let rows = order.into_iter().map(|row| row as usize);
            find_pairs(&instants, codes, series, rows).expect("the rows are in order of time")
        });
        Self { moments, pairs }
    }

    /// Ticks between the times of each pair. 0 where a time is not on the calendar.
    pub fn distances(&self, calendar: &Calendar) -> Vec<i64> {
        let ticks: Vec<Option<i64>> =
            self.moments.iter().map(|&moment| calendar.tick(moment)).collect();
        let distance = |pair: &Pair| Some(ticks[pair.later]? - ticks[pair.earlier]?);
        self.pairs.iter().map(|pair| distance(pair).unwrap_or(0)).collect()
    }

    /// The share of the grid that the rows fill, from 0 to 1; 0 if some lie off it.
    pub fn density(&self, calendar: &Calendar) -> f64 {
        let step = calendar.frequency.step;
        let (mut rows, mut cells) = (0.0, 0.0);
        for (pair, distance) in self.pairs.iter().zip(self.distances(calendar)) {
            if distance <= 0 || distance % step != 0 {
                return 0.0;
            }
            rows += pair.count as f64;
            cells += pair.count as f64 * (distance / step) as f64;
        }
        if cells > 0.0 { rows / cells } else { 1.0 }
    }

    /// The commonest distance, or a finer one that explains sparse data. A few stray times
    /// never make the grid finer: the caller finds them off the grid and names them.
    fn with_step(&self, mut calendar: Calendar) -> Calendar {
        let distances = self.distances(&calendar);
        let counted =
            || distances.iter().zip(&self.pairs).map(|(&distance, pair)| (distance, pair.count));
        let usual = commonest(counted().filter(|&(distance, _)| distance > 0)).unwrap_or(1);
        let total: usize = counted().map(|(_, count)| count).sum();
        let strays: usize =
            counted().filter(|(distance, _)| distance % usual != 0).map(|(_, count)| count).sum();
        calendar.frequency.step =
            distances.iter().fold(usual, |common, &distance| gcd(common, distance.abs()));
        if strays * 10 <= total || self.density(&calendar) < 0.2 {
            calendar.frequency.step = usual;
        }
        calendar
    }

    fn latest(&self) -> Moment {
        self.moments
            .iter()
            .copied()
            .max_by_key(Moment::instant)
            .unwrap_or(Moment { wall: 0, offset: None })
    }

    fn times_of_day(&self) -> Vec<i64> {
        let distinct: HashSet<i64> =
            self.moments.iter().map(|moment| moment.wall.rem_euclid(DAY)).collect();
        let mut times: Vec<i64> = distinct.into_iter().collect();
        times.sort_unstable();
        times
    }

    /// The earliest time of day and the spread after it, going round midnight if that is shorter.
    fn time_window(&self) -> (i64, i64) {
        let times = self.times_of_day();
        let spread_from =
            |i: usize| (times[(i + times.len() - 1) % times.len()] - times[i]).rem_euclid(DAY);
        (0..times.len())
            .map(|i| (times[i], spread_from(i)))
            .min_by_key(|window| window.1)
            .unwrap_or((0, 0))
    }

    fn is_daily_or_coarser(&self) -> bool {
        let apart = |pair: &Pair| self.moments[pair.later].wall - self.moments[pair.earlier].wall;
        self.time_window().1 <= 3 * HOUR && self.pairs.iter().all(|pair| apart(pair) >= 20 * HOUR)
    }

    /// Fits what a frequency leaves open: the time of day, the offset and the day of the month.
    pub fn anchor(&self, frequency: Frequency) -> Calendar {
        let latest = self.latest();
        let mut calendar = Calendar::new(frequency);
        match frequency.clock {
            Clock::Integer => return calendar,
            Clock::Millisecond => return self.with_zone(calendar, |calendar| calendar),
            Clock::Day | Clock::Month => {}
        }
        let (earliest, spread) = self.time_window();
        // A time of day that moves with the seasons is a local midnight, written in UTC.
        let moving = spread > 0 && latest.offset == Some(0);
        let shifted = Calendar { day_shift: DAY - earliest, ..calendar };
        let firsts =
            || self.moments.iter().all(|&moment| civil(shifted.day(moment) * DAY).day() == 1);
        if earliest + spread >= DAY
            || (moving && (earliest >= 21 * HOUR || (earliest >= 11 * HOUR && firsts())))
        {
            calendar = shifted;
        } else if !moving || earliest >= 11 * HOUR {
            calendar.time_of_day = latest.wall.rem_euclid(DAY);
            calendar.utc_offset = latest.offset;
        }
        let dates = || self.moments.iter().map(|&moment| civil(calendar.day(moment) * DAY));
        let highest = dates().map(|date| date.day()).max().unwrap_or(1);
        let on = |anchor: i8| dates().all(|date| date.day() == anchor.min(date.days_in_month()));
        let near_end = || dates().all(|date| date.days_in_month() - date.day() < 4);
        calendar.day_of_month = if on(31) || (!on(highest) && near_end()) {
            31
        } else if on(highest) {
            highest
        } else {
            commonest(dates().map(|date| (date.day().into(), 1))).unwrap_or(1) as i8
        };
        calendar
    }

    /// Counts instants, unless only the local clock is regular, as with six-hourly local times.
    fn with_zone(&self, local: Calendar, finish: impl Fn(Calendar) -> Calendar) -> Calendar {
        let zoned = finish(Calendar { utc_offset: self.latest().offset, ..local });
        let local = finish(local);
        if self.density(&local) > self.density(&zoned) { local } else { zoned }
    }

    /// Whether every date is on a monthly calendar's day of the month.
    pub fn is_anchored(&self, months: &Calendar) -> bool {
        self.moments.iter().all(|&moment| {
            let date = civil(months.day(moment) * DAY);
            date.day() == months.day_of_month.min(date.days_in_month())
        })
    }

    fn monthly(&self, days: &Calendar) -> Option<Calendar> {
        let months = self.anchor(Frequency::new(Clock::Month, 1));
        let mut distances = self.distances(&months).into_iter().zip(self.distances(days));
        let whole_months = distances
            .all(|(months, days)| months > 0 && (days as f64 - months as f64 * 30.44).abs() < 7.0);
        // Every 28 days is close to monthly, but is exact in days.
        let exact_in_days = days.frequency.step > 1 && self.density(days) > 0.5;
        (whole_months && (self.is_anchored(&months) || !exact_in_days))
            .then(|| self.with_step(months))
    }

    /// The weekdays that occur, once there are enough days to tell that the others never do.
    fn weekdays(&self, days: &Calendar) -> u8 {
        let dates: HashSet<i64> = self.moments.iter().map(|&moment| days.day(moment)).collect();
        let seen = dates.iter().fold(0u8, |seen, &day| seen | 1 << weekday(day));
        let over_a_weekend =
            dates.iter().any(|&day| weekday(day) == 4 && dates.contains(&(day + 3)));
        if dates.len() >= 28 {
            seen
        } else if seen == MONDAY_TO_FRIDAY && over_a_weekend {
            MONDAY_TO_FRIDAY
        } else {
            EVERY_DAY
        }
    }

    pub fn infer_integer(&self) -> Calendar {
        self.with_step(Calendar::new(Frequency::new(Clock::Integer, 1)))
    }

    pub fn infer_dated(&self) -> Calendar {
        if !self.is_daily_or_coarser() {
            let local = Calendar::new(Frequency::new(Clock::Millisecond, 1));
            return self.with_zone(local, |calendar| self.with_step(calendar));
        }
        let mut days = self.with_step(self.anchor(Frequency::new(Clock::Day, 1)));
        if let Some(months) = self.monthly(&days) {
            return months;
        }
        if days.frequency.step == 1 {
            days.frequency.weekdays = self.weekdays(&days);
        }
        days
    }
}
