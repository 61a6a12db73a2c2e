//! Evaluates a plan's features for many examples.

use crate::sample::{Example, RUN_LENGTH, Run};
use crate::slide::{ORIGINS, Statistic};
use crate::source::Source;
use crate::spec::{Estimate, Feature, Plan, Wave};
use crate::window::Window;
use foretide_base::stats::{deviation, mean};
use foretide_base::{Cancel, Offsets, Result};
use multiversion::multiversion;
use rayon::prelude::*;
use std::f64::consts::TAU;

/// One entry per example in each field.
#[derive(Debug, Default)]
pub struct Matrix {
    pub columns: Vec<Vec<f32>>,
    /// `(actual - base) / scale`; 0 beyond the series' end.
    pub target: Vec<f32>,
    pub weights: Vec<f32>,
    /// These two turn a learner's answers into forecasts, so they are empty for training.
    pub base: Vec<f64>,
    pub scale: Vec<f64>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Purpose {
    Training,
    Forecast,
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

impl Row<'_> {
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
                source.departure(column, from, example, plan, scratch)
            }
        }
    }
}

#[inline(always)]
fn bounded(value: f64, clip: f64) -> f32 {
    let capped = if value > clip { clip } else { value };
    if value.is_nan() {
        0.0
    } else if capped < -clip {
        -clip as f32
    } else {
        capped as f32
    }
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn write_scaled(out: &mut [f32], values: &[f64], base: &[f64], scale: &[f64], clip: f64) {
    for (((out, value), base), scale) in out.iter_mut().zip(values).zip(base).zip(scale) {
        *out = bounded((value - base) / scale, clip);
    }
}

/// The rows of a matrix that one task writes.
struct Part<'a> {
    runs: &'a [Run],
    /// The features, then the target, then the weights.
    columns: Vec<&'a mut [f32]>,
    /// Base and scale, if they are kept.
    units: Option<(&'a mut [f64], &'a mut [f64])>,
}

impl Part<'_> {
    /// A run's features are made together, while its history is in cache.
    fn fill(mut self, source: &Source, plan: &Plan) {
        let (scratch, mut slid, mut start) = (&mut Vec::new(), [0.0; RUN_LENGTH], 0);
        let mut spare = [[0.0; RUN_LENGTH]; 2];
        let [features @ .., target, weights] = &mut self.columns[..] else { return };
        for &run in self.runs {
            let rows = start..start + run.length as usize;
            start = rows.end;
            let [base, scale] = match &mut self.units {
                Some((base, scale)) => [&mut base[rows.clone()], &mut scale[rows.clone()]],
                None => spare.each_mut().map(|values| &mut values[..rows.len()]),
            };
            let window = |place: usize| source.window(source.target, run.at(place));
            source.scales(run, plan, scale);
            let left = source.slide(Statistic::Of(plan.base), run, base);
            // A history that repeats exactly is continued exactly.
            let repeat = Estimate::SeasonLag { period: plan.season, cycle: 1, shift: 0 };
            for (place, (base, &scale)) in base.iter_mut().zip(&*scale).enumerate() {
                if place < left || scale == 0.0 {
                    *base = window(place)
                        .estimate(if scale > 0.0 { plan.base } else { repeat }, scratch);
                }
            }
            for (&feature, column) in plan.features.iter().zip(&mut *features) {
                let (out, slid) = (&mut column[rows.clone()], &mut slid[..rows.len()]);
                let sliding = match feature {
                    _ if rows.len() < ORIGINS => None,
                    Feature::Target { of } => Some((Statistic::Of(of), &*base)),
                    Feature::Deviation { window } => {
                        Some((Statistic::Deviation { window }, &ZEROS[..]))
                    }
                    Feature::Roughness { window, lag } => {
                        Some((Statistic::Roughness { window, lag }, &ZEROS[..]))
                    }
                    _ => None,
                };
                let left = sliding.map_or(out.len(), |(statistic, base)| {
                    let left = source.slide(statistic, run, slid);
                    write_scaled(
                        &mut out[left..],
                        &slid[left..],
                        &base[left..],
                        &scale[left..],
                        plan.clip,
                    );
                    left
                });
                for (place, out) in out[..left].iter_mut().enumerate() {
                    let row = Row {
                        example: run.at(place),
                        window: window(place),
                        base: base[place],
                        scale: scale[place],
                    };
                    *out = bounded(row.feature(feature, source, plan, scratch), plan.clip);
                }
            }
            let cells = source.target_cells(run);
            write_scaled(
                &mut target[rows.clone()],
                &source.target[cells.clone()],
                base,
                scale,
                plan.clip,
            );
            let given = source.weight.map_or(&[][..], |weights| &weights[cells]);
            weights[rows.clone()].fill(1.0);
            weights[rows].iter_mut().zip(given).for_each(|(out, &weight)| *out = weight as f32);
        }
    }
}

static ZEROS: [f64; RUN_LENGTH] = [0.0; RUN_LENGTH];

pub fn build_matrix(
    source: &Source,
    plan: &Plan,
    runs: &[Run],
    purpose: Purpose,
    cancel: &Cancel,
) -> Result<Matrix> {
    let (mut tasks, mut ends, mut first, mut count) = (Vec::new(), vec![0], 0, 0);
    for (at, run) in runs.iter().enumerate() {
        count += run.length;
        if at + 1 == runs.len() || (count - ends[tasks.len()]) as usize >= RUN_LENGTH {
            tasks.push(&runs[first..=at]);
            ends.push(count);
            first = at + 1;
        }
    }
    let (ends, count) = (Offsets(&ends), count as usize);
    let mut columns: Vec<_> = (0..plan.features.len() + 2).map(|_| vec![0.0; count]).collect();
    let keeps_units = purpose == Purpose::Forecast;
    let [mut base, mut scale] = [(); 2].map(|()| vec![0.0; if keeps_units { count } else { 0 }]);
    let mut units =
        keeps_units.then(|| ends.split(&mut base).into_iter().zip(ends.split(&mut scale)));
    let mut pieces: Vec<_> =
        columns.iter_mut().map(|column| ends.split(column).into_iter()).collect();
    let part = |runs| Part {
        runs,
        columns: pieces.iter_mut().filter_map(Iterator::next).collect(),
        units: units.as_mut().and_then(Iterator::next),
    };
    let parts: Vec<Part> = tasks.into_iter().map(part).collect();
    parts.into_par_iter().try_for_each(|part| cancel.check().map(|()| part.fill(source, plan)))?;
    let (weights, target) = (columns.pop().unwrap_or_default(), columns.pop().unwrap_or_default());
    Ok(Matrix { columns, target, weights, base, scale })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::spec::{Scale, TimeField};
    use crate::{Coding, Covariate, Timing};
    use foretide_calendar::{Calendar, Clock, Frequency};
    use proptest::prelude::*;

    #[test]
    fn features_are_scaled_distances_from_the_base() {
        let price = [1.0, 2.0, 3.0, 4.0, 5.0];
        let coding = Coding::Number { center: 0.0, scale: 1.0 };
        let source = Source {
            target: &[99.0, 10.0, 12.0, 16.0, 25.0],
            observed: None,
            weight: None,
            offsets: Offsets(&[0, 1, 5]),
            starts: &[0.0, 0.0],
            calendar: Calendar::new(Frequency::new(Clock::Day, 1)),
            covariates: vec![
                Covariate { values: &price, timing: Timing::Past, coding },
                Covariate {
                    values: &price,
                    timing: Timing::Known { future: &[6.0, 7.0, 8.0, 9.0] },
                    coding,
                },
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
            [Example { series: 1, origin: 2, step: 1 }, Example { series: 1, origin: 3, step: 2 }]
                .map(|first| Run { first, length: 1 });
        let matrix =
            build_matrix(&source, &plan, &examples, Purpose::Forecast, &Cancel::default()).unwrap();
        assert_eq!((matrix.base, matrix.scale), (vec![16.0, 25.0], vec![3.0, 6.5]));
        assert_eq!(matrix.target, [3.0, 0.0]);
        // Day ticks count from a Monday.
        assert_eq!(
            matrix.columns,
            [[-2.0, -15.0 / 6.5], [4.0, 5.0], [5.0, 9.0], [3.0 / 7.0, 5.0 / 7.0]]
        );
    }

    proptest! {
        #[test]
        fn a_run_gives_what_its_examples_give_alone(
            // Stretches of one value leave windows without a scale.
            stretches in prop::collection::vec((0u8..4, 1usize..12), 40..60),
            window in 1usize..12,
            scale in prop::sample::select(vec![Scale::Change, Scale::Level, Scale::Fixed { unit: 3.0 }]),
        ) {
            let target: Vec<f64> = stretches.iter().flat_map(|&(value, length)| vec![f64::from(value) / 7.0; length]).collect();
            let source = Source {
                target: &target,
                observed: None,
                weight: Some(&target),
                offsets: Offsets(&[0, target.len() as u32]),
                starts: &[0.0],
                calendar: Calendar::new(Frequency::new(Clock::Integer, 1)),
                covariates: Vec::new(),
                forecast_cells: 0,
            };
            let features = vec![
                Feature::Target { of: Estimate::Lag { lag: window } },
                Feature::Target { of: Estimate::Median { window } },
                Feature::Deviation { window },
                Feature::Roughness { window, lag: 2 },
            ];
            let plan = Plan { season: 3, base: Estimate::Mean { window }, scale, scale_window: 4, clip: 2.0, features };
            let run = Run { first: Example { series: 0, origin: 1, step: 2 }, length: target.len() as u32 - 1 };
            let alone: Vec<Run> = run.examples().map(|first| Run { first, length: 1 }).collect();
            let matrix = |runs: &[Run], purpose| build_matrix(&source, &plan, runs, purpose, &Cancel::default()).unwrap();
            let build = |runs: &[Run]| format!("{:?}", matrix(runs, Purpose::Forecast));
            let [training, forecast] = [Purpose::Training, Purpose::Forecast].map(|purpose| matrix(&[run], purpose));
            prop_assert_eq!((training.columns, training.target), (forecast.columns, forecast.target));
            prop_assert_eq!(build(&[run]), build(&alone));
            prop_assert_eq!(build(&source.informative(&[run], &plan)), build(&source.informative(&alone, &plan)));
        }
    }
}
