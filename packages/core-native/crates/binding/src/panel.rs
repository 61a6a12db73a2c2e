use crate::runner::{Job, Runner, from_json, slices};
use foretide_base::Offsets;
use foretide_panel as panel;
use napi::bindgen_prelude::*;
use napi_derive::napi;

#[napi(object)]
pub struct Groups {
    pub codes: Int32Array,
    pub first_rows: Uint32Array,
    pub first_missing: Option<u32>,
}

impl From<panel::Groups> for Groups {
    fn from(groups: panel::Groups) -> Self {
        Self {
            codes: groups.codes.into(),
            first_rows: groups.first_rows.into(),
            first_missing: groups.first_missing,
        }
    }
}

#[napi(ts_return_type = "Promise<Groups>")]
pub fn factorize(runner: &Runner, values: Float64Array) -> AsyncTask<Job<Groups>> {
    runner.spawn(move |_| Ok(panel::factorize(&values).into()))
}

/// Like `factorize`, on the calling thread.
#[napi(catch_unwind)]
pub fn factorize_sync(values: Float64Array) -> Groups {
    panel::factorize(&values).into()
}

#[napi(ts_return_type = "Promise<Groups>")]
pub fn group_rows(runner: &Runner, columns: Vec<Int32Array>, rows: u32) -> AsyncTask<Job<Groups>> {
    runner.spawn(move |_| Ok(panel::group_rows(&slices(&columns), rows as usize).into()))
}

/// Where each series lies: in cells by `offsets`, and in ticks by `starts` and `step`.
#[napi(object)]
pub struct Layout {
    pub offsets: Uint32Array,
    pub starts: Float64Array,
    pub step: f64,
}

impl Layout {
    pub(crate) fn grid<'a>(&'a self, values: &'a [f64]) -> panel::Grid<'a> {
        panel::Grid {
            values,
            offsets: Offsets(&self.offsets),
            starts: &self.starts,
            step: self.step,
        }
    }
}

/// The series and the tick of each table row.
#[napi(object)]
pub struct Places {
    pub series: Int32Array,
    pub ticks: Float64Array,
}

#[napi(ts_return_type = "Promise<Layout>")]
pub fn lay_out(
    runner: &Runner,
    rows: Places,
    target: Float64Array,
    count: u32,
    step: f64,
    max_cells: u32,
    allows_strays: bool,
) -> AsyncTask<Job<Layout>> {
    runner.spawn(move |_| {
        let layout = panel::lay_out(
            &rows.series,
            &rows.ticks,
            &target,
            count as usize,
            step,
            max_cells,
            allows_strays,
        )?;
        Ok(Layout { offsets: layout.offsets.into(), starts: layout.starts.into(), step })
    })
}

#[napi(ts_return_type = "Promise<Int32Array>")]
pub fn locate(runner: &Runner, rows: Places, layout: Layout) -> AsyncTask<Job<Int32Array>> {
    runner.spawn(move |_| {
        Ok(panel::locate(&rows.series, &rows.ticks, &layout.offsets, &layout.starts, layout.step)
            .into())
    })
}

#[napi(object)]
pub struct Clash {
    pub first: u32,
    pub second: u32,
    pub count: u32,
}

fn clash(rows: [usize; 2], count: usize) -> Clash {
    Clash { first: rows[0] as u32, second: rows[1] as u32, count: count as u32 }
}

#[napi(ts_return_type = "Promise<Clash | null>")]
pub fn first_duplicate(
    runner: &Runner,
    cells: Int32Array,
    size: u32,
) -> AsyncTask<Job<Option<Clash>>> {
    runner.spawn(move |_| {
        Ok(panel::first_duplicate(&cells, size as usize).map(|(rows, count)| clash(rows, count)))
    })
}

#[napi(ts_return_type = "Promise<Clash | null>")]
pub fn first_conflict(
    runner: &Runner,
    values: Float64Array,
    cells: Int32Array,
    size: u32,
) -> AsyncTask<Job<Option<Clash>>> {
    runner.spawn(move |_| {
        Ok(panel::first_conflict(&values, &cells, size as usize).map(|rows| clash(rows, 1)))
    })
}

#[napi(ts_return_type = "Promise<Float64Array>")]
pub fn scatter(
    runner: &Runner,
    values: Float64Array,
    cells: Int32Array,
    size: u32,
    combine: String,
) -> AsyncTask<Job<Float64Array>> {
    runner.spawn(move |_| {
        Ok(panel::scatter(&values, &cells, size as usize, from_json(&combine)?).into())
    })
}

/// 0 where a value is missing, and otherwise 1.
#[napi(catch_unwind)]
pub fn observed_cells(values: Float64Array) -> Uint8Array {
    values.iter().map(|value| u8::from(!value.is_nan())).collect::<Vec<_>>().into()
}

#[napi(object)]
pub struct Filled {
    pub values: Float64Array,
    pub from_donors: u32,
    pub from_own_past: u32,
}

#[napi(ts_return_type = "Promise<Filled>")]
pub fn fill_gaps(
    runner: &Runner,
    values: Float64Array,
    layout: Layout,
    options: String,
) -> AsyncTask<Job<Filled>> {
    runner.spawn(move |cancel| {
        let grid = layout.grid(&values);
        let (values, counts) = panel::fill_gaps(&grid, from_json(&options)?, cancel)?;
        Ok(Filled {
            values: values.into(),
            from_donors: counts.from_donors as u32,
            from_own_past: counts.from_own_past as u32,
        })
    })
}

#[napi(ts_return_type = "Promise<number>")]
pub fn detect_season(
    runner: &Runner,
    values: Float64Array,
    offsets: Uint32Array,
) -> AsyncTask<Job<u32>> {
    runner.spawn(move |_| Ok(panel::detect_season(&values, Offsets(&offsets)) as u32))
}

#[napi(ts_return_type = "Promise<number | null>")]
pub fn detect_long_season(
    runner: &Runner,
    values: Float64Array,
    offsets: Uint32Array,
    season: u32,
) -> AsyncTask<Job<Option<u32>>> {
    runner.spawn(move |_| {
        Ok(panel::detect_long_season(&values, Offsets(&offsets), season as usize)
            .map(|long| long as u32))
    })
}
