//! Evaluates a plan's features for many examples.

use crate::sample::Example;
use crate::spec::{Estimate, Feature, Plan, Scale, TimeField, Wave};
use crate::window::Window;
use foretide_base::stats::{deviation, mean};
use foretide_base::{Cancel, Offsets, Result};
use foretide_calendar::Calendar;
use rayon::prelude::*;
use std::f64::consts::TAU;

const CHUNK: usize = 1024;

/// Values without gaps. Numbers are standardised; categories are codes.
pub enum Covariate<'a> {
    /// One per series.
    Static(&'a [f64]),
    /// One per cell.
    Past(&'a [f64]),
    /// One per cell, and `[series, steps]` beyond the ends.
    Known { values: &'a [f64], future: &'a [f64] },
}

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

/// One entry per example in each field.
#[derive(Debug, Default)]
pub struct Matrix {
    pub columns: Vec<Vec<f32>>,
    /// `(actual - base) / scale`; 0 beyond the series' end.
    pub target: Vec<f32>,
    pub weights: Vec<f32>,
    pub base: Vec<f64>,
    pub scale: Vec<f64>,
}

impl Source<'_> {
    fn window<'v>(&self, values: &'v [f64], example: Example) -> Window<'v> {
        let start = self.offsets.range(example.series as usize).start;
        Window {
            past: &values[start..=start + example.origin as usize],
            step: example.step as usize,
        }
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

    fn tick(&self, example: Example) -> i64 {
        self.starts[example.series as usize] as i64
            + i64::from(example.origin + example.step) * self.calendar.frequency.step
    }

    fn target_cell(&self, example: Example) -> Option<usize> {
        self.offsets.range(example.series as usize).nth((example.origin + example.step) as usize)
    }

    fn weight_of(&self, example: Example) -> f64 {
        self.weight.zip(self.target_cell(example)).map_or(1.0, |(weights, cell)| weights[cell])
    }

    /// Whether an example teaches anything: its target is real and its history has a scale.
    pub fn is_informative(&self, example: Example, plan: &Plan) -> bool {
        let observed = self
            .target_cell(example)
            .is_some_and(|cell| self.observed.is_none_or(|seen| seen[cell] != 0));
        observed && self.weight_of(example) > 0.0 && self.scale(example, plan).is_normal()
    }

    fn covariate_value(&self, column: usize, example: Example) -> f64 {
        let series = example.series as usize;
        let range = self.offsets.range(series);
        match (&self.covariates[column], self.target_cell(example)) {
            (Covariate::Static(values), _) => values[series],
            (Covariate::Past(values), _) => values[range.start + example.origin as usize],
            (Covariate::Known { values, .. }, Some(cell)) => values[cell],
            (Covariate::Known { future, .. }, None) => {
                let steps = future.len() / self.offsets.count();
                future[series * steps..][..steps]
                    [(example.origin + example.step) as usize - range.len()]
            }
        }
    }

    /// From 0 to 1.
    fn cycle_position(&self, field: TimeField, example: Example, season: usize) -> f64 {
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

fn shaped(wave: Wave, position: f64) -> f64 {
    match wave {
        Wave::Ramp => position,
        Wave::Sine => (TAU * position).sin(),
        Wave::Cosine => (TAU * position).cos(),
    }
}

/// One example with the base and scale that its features are measured against.
struct Row<'a> {
    example: Example,
    window: Window<'a>,
    base: f64,
    scale: f64,
}

impl<'a> Row<'a> {
    fn new(source: &Source<'a>, plan: &Plan, example: Example, scratch: &mut Vec<f64>) -> Self {
        let window = source.window(source.target, example);
        let scale = source.scale(example, plan);
        // A history that repeats exactly is continued exactly.
        let repeat = Estimate::SeasonLag { period: plan.season, cycle: 1, shift: 0 };
        let base = window.estimate(if scale > 0.0 { plan.base } else { repeat }, scratch);
        Self { example, window, base, scale }
    }

    fn feature(
        &self,
        feature: Feature,
        source: &Source,
        plan: &Plan,
        scratch: &mut Vec<f64>,
    ) -> f64 {
        let Self { example, window: past, base, scale } = *self;
        match feature {
            Feature::Target { of } => (past.estimate(of, scratch) - base) / scale,
            Feature::Change { window, lag } => past.change(window, lag) / scale,
            Feature::Drift { window, lag } => {
                let ahead = past.step.next_multiple_of(plan.season);
                past.change(window, lag) / lag as f64 * ahead as f64 / scale
            }
            Feature::Deviation { window } => deviation(past.span(window, 0)) / scale,
            Feature::Roughness { window, lag } => past.roughness(window, lag) / scale,
            Feature::ZeroShare { window } => {
                let values = past.span(window, 0);
                values.iter().filter(|&&value| value == 0.0).count() as f64 / values.len() as f64
            }
            Feature::Smoothness => (mean(past.span(plan.scale_window, 0)).abs() / scale).ln_1p(),
            Feature::Age { limit } => (past.past.len().min(limit) as f64).ln(),
            Feature::Step => (past.step as f64).ln(),
            Feature::Time { field, wave } => {
                shaped(wave, source.cycle_position(field, example, plan.season))
            }
            Feature::Phase { period, wave } => {
                let steps = source.tick(example).div_euclid(source.calendar.frequency.step);
                shaped(wave, (steps as f64).rem_euclid(period) / period)
            }
            Feature::Value { column } => source.covariate_value(column, example),
            Feature::Equals { column, code } => {
                f64::from(source.covariate_value(column, example) == code)
            }
            Feature::Departure { column, from } => {
                let (Covariate::Past(values) | Covariate::Known { values, .. }) =
                    source.covariates[column]
                else {
                    return 0.0;
                };
                let own = source.window(values, example);
                // The floor, a tenth of the panel's deviation, serves a covariate that has not moved lately.
                let spread = deviation(own.span(plan.scale_window, 0)).max(0.1);
                (source.covariate_value(column, example) - own.estimate(from, scratch)) / spread
            }
        }
    }
}

pub fn build_matrix(
    source: &Source,
    plan: &Plan,
    examples: &[Example],
    cancel: &Cancel,
) -> Result<Matrix> {
    let bounded =
        |value: f64| if value.is_nan() { 0.0 } else { value.clamp(-plan.clip, plan.clip) as f32 };
    let rows: Vec<Row> = examples
        .par_iter()
        .map_init(Vec::new, |scratch, &example| Row::new(source, plan, example, scratch))
        .collect();
    let column = |&feature: &Feature| {
        let mut values = vec![0.0; rows.len()];
        values.par_chunks_mut(CHUNK).zip(rows.par_chunks(CHUNK)).try_for_each_init(
            Vec::new,
            |scratch, (values, rows)| {
                for (value, row) in values.iter_mut().zip(rows) {
                    *value = bounded(row.feature(feature, source, plan, scratch));
                }
                cancel.check()
            },
        )?;
        Ok(values)
    };
    let scaled_target = |row: &Row| {
        source
            .target_cell(row.example)
            .map_or(0.0, |cell| bounded((source.target[cell] - row.base) / row.scale))
    };
    Ok(Matrix {
        columns: plan.features.iter().map(column).collect::<Result<_>>()?,
        target: rows.iter().map(scaled_target).collect(),
        weights: examples.iter().map(|&example| source.weight_of(example) as f32).collect(),
        base: rows.iter().map(|row| row.base).collect(),
        scale: rows.iter().map(|row| row.scale).collect(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use foretide_calendar::{Clock, Frequency};

    #[test]
    fn features_are_scaled_distances_from_the_base() {
        let price = [1.0, 2.0, 3.0, 4.0, 5.0];
        let source = Source {
            target: &[99.0, 10.0, 12.0, 16.0, 25.0],
            observed: None,
            weight: None,
            offsets: Offsets(&[0, 1, 5]),
            starts: &[0.0, 0.0],
            calendar: Calendar::new(Frequency::new(Clock::Day, 1)),
            covariates: vec![
                Covariate::Past(&price),
                Covariate::Known { values: &price, future: &[6.0, 7.0, 8.0, 9.0] },
            ],
            forecast_cells: 0,
        };
        let features = vec![
            Feature::Target { of: Estimate::Lag { lag: 9 } },
            Feature::Value { column: 0 },
            Feature::Value { column: 1 },
            Feature::Time { field: TimeField::DayOfWeek, wave: Wave::Ramp },
        ];
        let plan = Plan {
            season: 1,
            base: Estimate::Lag { lag: 0 },
            scale: Scale::Change,
            scale_window: 2,
            clip: 50.0,
            features,
        };
        let examples =
            [Example { series: 1, origin: 2, step: 1 }, Example { series: 1, origin: 3, step: 2 }];
        let matrix = build_matrix(&source, &plan, &examples, &Cancel::default()).unwrap();
        assert_eq!((matrix.base, matrix.scale), (vec![16.0, 25.0], vec![3.0, 6.5]));
        assert_eq!(matrix.target, [3.0, 0.0]);
        // Day ticks count from a Monday.
        assert_eq!(
            matrix.columns,
            [[-2.0, -15.0 / 6.5], [4.0, 5.0], [5.0, 9.0], [3.0 / 7.0, 5.0 / 7.0]]
        );
    }
}
