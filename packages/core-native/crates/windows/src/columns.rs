//! Holds the encoded values row by row, so that a step of a window is one copy.

use crate::plan::{Content, Data, Plan, Role};
use crate::scale::Scale;
use foretide_base::{Cancel, Result};
use std::f64::consts::TAU;

/// The real or the categorical columns.
pub struct Matrix<T> {
    /// The number of columns: the static ones, those and the known ones, and all.
    static_end: usize,
    known_end: usize,
    pub width: usize,
    /// `[series, static columns]`.
    statics: Vec<T>,
    /// `[cells, other columns]`.
    steps: Vec<T>,
}

impl<T: Copy + Default> Matrix<T> {
    /// `value` takes a column, a series and a step.
    fn new(
        roles: &[Role],
        data: &Data,
        cancel: &Cancel,
        value: impl Fn(usize, usize, usize) -> T,
    ) -> Result<Self> {
        let static_end = roles.partition_point(|&role| role == Role::Static);
        let known_end = roles.partition_point(|&role| role != Role::Unknown);
        let (width, cells) = (roles.len(), data.offsets.0.last().map_or(0, |&end| end as usize));
        let mut statics = Vec::with_capacity(data.offsets.count() * static_end);
        let mut steps = Vec::with_capacity(cells * (width - static_end));
        for series in 0..data.offsets.count() {
            cancel.check()?;
            statics.extend((0..static_end).map(|column| value(column, series, 0)));
            for step in 0..data.offsets.range(series).len() {
                steps.extend((static_end..width).map(|column| value(column, series, step)));
            }
        }
        Ok(Self { static_end, known_end, width, statics, steps })
    }

    pub fn copy_statics(&self, series: usize, row: &mut [T]) {
        let count = self.static_end;
        row[..count].copy_from_slice(&self.statics[series * count..][..count]);
    }

    /// Fills whole rows from `cell` on. Unknown columns are left as they are unless `is_past`.
    pub fn copy_steps(&self, cell: usize, is_past: bool, rows: &mut [T]) {
        let (start, end) = (self.static_end, if is_past { self.width } else { self.known_end });
        if start == end {
            return;
        }
        let stored = self.steps[cell * (self.width - start)..].chunks_exact(self.width - start);
        for (row, stored) in rows.chunks_exact_mut(self.width).zip(stored) {
            row[start..end].copy_from_slice(&stored[..end - start]);
        }
    }
}

pub enum Source {
    /// `[series, 2]`: the centre and the scale. The values are in the matrix.
    Fixed(Vec<f64>),
    /// The values, which each window scales anew.
    PerWindow(Vec<f64>),
}

pub struct Columns {
    pub offsets: Vec<u32>,
    /// Columns that depend on the window hold 0.
    pub reals: Matrix<f32>,
    pub codes: Matrix<i32>,
    pub sources: Vec<Source>,
    pub targets: Vec<Vec<f64>>,
    pub observed: Option<Vec<u8>>,
    pub weight: Option<Vec<f64>>,
}

impl Columns {
    pub fn new(plan: &Plan, data: &Data, cancel: &Cancel) -> Result<Self> {
        let place = |role: Role, series: usize, step: usize, lag: usize| match role {
            Role::Static => Some(series),
            _ => Some(data.offsets.0[series] as usize + step.checked_sub(lag)?),
        };
        let real = |column: usize, series: usize, step: usize| match plan.reals[column].content {
            Content::Value { source, lag } if plan.estimators[source].is_none() => {
                let scales = &data.scales[source][2 * series..];
                place(plan.reals[column].role, series, step, lag).map_or(0.0, |at| {
                    Scale::new(scales[0], scales[1]).apply(data.sources[source][at])
                })
            }
            Content::Wave { period, turn } => {
                let phase = (data.starts[series] + step as f64).rem_euclid(period) / period;
                (TAU * (phase + turn)).sin() as f32
            }
            _ => 0.0,
        };
        let code = |column: usize, series: usize, step: usize| {
            let column = plan.categoricals[column];
            place(column.role, series, step, column.lag)
                .map_or(0, |at| data.codes[column.source][at])
        };
        let source = |source: usize| match plan.estimators[source] {
            Some(_) => Source::PerWindow(data.sources[source].to_vec()),
            None => Source::Fixed(data.scales[source].to_vec()),
        };
        let real_roles: Vec<Role> = plan.reals.iter().map(|column| column.role).collect();
        let code_roles: Vec<Role> = plan.categoricals.iter().map(|column| column.role).collect();
        Ok(Self {
            offsets: data.offsets.0.to_vec(),
            reals: Matrix::new(&real_roles, data, cancel, real)?,
            codes: Matrix::new(&code_roles, data, cancel, code)?,
            sources: (0..data.sources.len()).map(source).collect(),
            targets: data.targets.iter().map(|target| target.to_vec()).collect(),
            observed: data.observed.map(<[u8]>::to_vec),
            weight: data.weight.map(<[f64]>::to_vec),
        })
    }
}
