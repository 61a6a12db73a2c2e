use crate::panel::Layout;
use crate::runner::{Job, Runner, from_json};
use foretide_base::Offsets;
use foretide_calendar::Calendar;
use foretide_panel as panel;
use napi::bindgen_prelude::*;
use napi_derive::napi;
use rayon::prelude::*;

type Values = AsyncTask<Job<Float64Array>>;

#[napi(ts_return_type = "Promise<Float64Array>")]
pub fn fill_plainly(
    runner: &Runner,
    values: Float64Array,
    offsets: Uint32Array,
    options: String,
) -> Values {
    runner.spawn(move |cancel| {
        Ok(panel::fill_plainly(&values, Offsets(&offsets), from_json(&options)?, cancel)?.into())
    })
}

#[napi(ts_return_type = "Promise<Float64Array>")]
pub fn aggregate(
    runner: &Runner,
    values: Float64Array,
    cells: Int32Array,
    size: u32,
    rule: String,
) -> Values {
    runner.spawn(move |_| {
        Ok(panel::aggregate(&values, &cells, size as usize, from_json(&rule)?).into())
    })
}

#[napi(ts_return_type = "Promise<Float64Array>")]
pub fn trailing(runner: &Runner, values: Float64Array, offsets: Uint32Array, op: String) -> Values {
    runner.spawn(move |cancel| {
        Ok(panel::trailing(&values, Offsets(&offsets), from_json(&op)?, cancel)?.into())
    })
}

#[napi(ts_return_type = "Promise<Float64Array>")]
pub fn look_up(
    runner: &Runner,
    values: Float64Array,
    offsets: Uint32Array,
    series: Int32Array,
    steps: Int32Array,
    shift: i64,
) -> Values {
    runner.spawn(move |_| {
        Ok(panel::look_up(&values, Offsets(&offsets), &series, &steps, shift).into())
    })
}

#[napi(ts_return_type = "Promise<Float64Array>")]
pub fn layer_means(
    runner: &Runner,
    values: Float64Array,
    layout: Layout,
    edges: Uint32Array,
    hops: u32,
    strict: bool,
) -> Values {
    runner.spawn(move |cancel| {
        Ok(panel::layer_means(&layout.grid(&values), &edges, hops as usize, strict, cancel)?.into())
    })
}

#[napi(ts_return_type = "Promise<Float64Array>")]
pub fn period_ticks(runner: &Runner, ticks: Float64Array, fine: String, coarse: String) -> Values {
    runner.spawn(move |_| {
        let (fine, coarse): (Calendar, Calendar) = (from_json(&fine)?, from_json(&coarse)?);
        let period =
            |&tick: &f64| fine.period(tick as i64, &coarse).map_or(f64::NAN, |tick| tick as f64);
        Ok(ticks.par_iter().map(period).collect::<Vec<_>>().into())
    })
}
