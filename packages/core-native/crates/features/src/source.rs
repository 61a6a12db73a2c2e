//! A panel as examples read it.

use crate::covariate::{Covariate, Timing};
use crate::sample::{Example, Run};
use crate::slide::{ORIGINS, Statistic, slide};
use crate::spec::{Estimate, Plan, Scale, TimeField};
use crate::window::Window;
use foretide_base::Offsets;
use foretide_calendar::Calendar;
use rayon::prelude::*;

pub struct Source<'a> {
    /// Without gaps.
    pub target: &'a [f64],
    /// 0 where the target was filled in.
    pub observed: Option<&'a [u8]>,
    pub weight: Option<&'a [f64]>,
    pub offsets: Offsets<'a>,
    pub starts: &'a [f64],
    pub calendar: Calendar,
    pub covariates: Vec<Covariate<'a>>,
    /// So many last cells of each series hold forecasts. They are too smooth to measure a scale on.
    pub forecast_cells: usize,
}

impl Source<'_> {
    pub(crate) fn window<'v>(&self, values: &'v [f64], example: Example) -> Window<'v> {
        let start = self.offsets.range(example.series as usize).start;
        Window {
            past: &values[start..=start + example.origin as usize],
            step: example.step as usize,
        }
    }

    /// Fills the last cells of `out`, one per example, if the run is long. Gives how many it left.
    pub(crate) fn slide(&self, statistic: Statistic, run: Run, out: &mut [f64]) -> usize {
        if out.len() < ORIGINS {
            return out.len();
        }
        slide(statistic, self.window(self.target, run.at(out.len() - 1)).past, out)
    }

    fn scale(&self, example: Example, plan: &Plan) -> f64 {
        let real = self.offsets.range(example.series as usize).len() - self.forecast_cells;
        let origin = example.origin.min(real as u32 - 1);
        let window = self.window(self.target, Example { origin, ..example });
        let change = window.scale(plan.season, plan.scale_window);
        match plan.scale {
            Scale::Level if change > 0.0 => window.level(plan.scale_window),
            Scale::Fixed { unit } if change > 0.0 => unit,
            _ => change,
        }
    }

    pub(crate) fn scales(&self, run: Run, plan: &Plan, out: &mut [f64]) {
        let change = Statistic::Roughness { window: plan.scale_window, lag: plan.season };
        let left = if self.forecast_cells == 0 { self.slide(change, run, out) } else { out.len() };
        for (place, out) in out.iter_mut().enumerate() {
            match plan.scale {
                Scale::Change if place >= left && *out > 0.0 => {}
                Scale::Fixed { unit } if place >= left && *out > 0.0 => *out = unit,
                _ => *out = self.scale(run.at(place), plan),
            }
        }
    }

    pub(crate) fn tick(&self, example: Example) -> i64 {
        self.starts[example.series as usize] as i64
            + i64::from(example.origin + example.step) * self.calendar.frequency.step
    }

    /// The cells of a run's targets. Those beyond the series' end are left out.
    pub(crate) fn target_cells(&self, Run { first, length }: Run) -> std::ops::Range<usize> {
        let all = self.offsets.range(first.series as usize);
        let start = all.start + (first.origin + first.step) as usize;
        start.min(all.end)..all.end.min(start + length as usize)
    }

    /// The examples that teach something: their target is real, and their history has a scale.
    pub fn informative(&self, runs: &[Run], plan: &Plan) -> Vec<Run> {
        let sift = |runs: &[Run]| {
            let (mut kept, mut scales) = (Vec::new(), Vec::new());
            for &run in runs {
                let cells = self.target_cells(run);
                scales.resize(run.length as usize, 0.0);
                self.scales(run, plan, &mut scales);
                let teaches = |&place: &usize| {
                    let cell = cells.start + place;
                    scales[place].is_normal()
                        && self.observed.is_none_or(|seen| seen[cell] != 0)
                        && self.weight.is_none_or(|weights| weights[cell] > 0.0)
                };
                let mut start = 0;
                for end in (0..cells.len()).filter(|place| !teaches(place)).chain([cells.len()]) {
                    if end > start {
                        kept.push(Run { first: run.at(start), length: (end - start) as u32 });
                    }
                    start = end + 1;
                }
            }
            kept
        };
        runs.par_chunks(256).flat_map_iter(sift).collect()
    }

    pub(crate) fn covariate_value(&self, column: usize, example: Example) -> f64 {
        let Covariate { values, timing, coding } = self.covariates[column];
        let series = example.series as usize;
        let (range, ahead) = (self.offsets.range(series), (example.origin + example.step) as usize);
        coding.code(match timing {
            Timing::Static => values[series],
            Timing::Past => values[range.start + example.origin as usize],
            Timing::Known { .. } if ahead < range.len() => values[range.start + ahead],
            Timing::Known { future } => {
                let steps = future.len() / self.offsets.count();
                future[series * steps..][..steps][ahead - range.len()]
            }
        })
    }

    /// A covariate's value less an estimate from its past, over its recent deviation.
    pub(crate) fn departure(
        &self,
        column: usize,
        from: Estimate,
        example: Example,
        plan: &Plan,
        scratch: &mut Vec<f64>,
    ) -> f64 {
        let Covariate { values, timing, coding } = self.covariates[column];
        if let Timing::Static = timing {
            return 0.0;
        }
        let raw = self.window(values, example);
        scratch.clear();
        let read = raw.span(from.reach().max(plan.scale_window), 0);
        scratch.extend(read.iter().map(|&value| coding.code(value)));
        let (own, spare) = (Window { past: scratch, ..raw }, &mut Vec::new());
        // The floor, a tenth of the panel's deviation, serves a covariate that has not moved lately.
        let spread =
            own.statistic(Statistic::Deviation { window: plan.scale_window }, spare).max(0.1);
        (self.covariate_value(column, example) - own.estimate(from, spare)) / spread
    }

    /// From 0 to 1.
    pub(crate) fn cycle_position(&self, field: TimeField, example: Example, season: usize) -> f64 {
        let (step, tick) = (self.calendar.frequency.step, self.tick(example));
        let Some(time) =
            self.calendar.date_time(tick).filter(|_| !matches!(field, TimeField::SeasonPhase))
        else {
            return tick.div_euclid(step).rem_euclid(season as i64) as f64 / season as f64;
        };
        match field {
            TimeField::HourOfDay => {
                (f64::from(time.hour()) + f64::from(time.minute()) / 60.0) / 24.0
            }
            TimeField::DayOfWeek => f64::from(time.weekday().to_monday_zero_offset()) / 7.0,
            TimeField::DayOfMonth => f64::from(time.day() - 1) / f64::from(time.days_in_month()),
            _ => f64::from(time.day_of_year() - 1) / f64::from(time.days_in_year()),
        }
    }
}
