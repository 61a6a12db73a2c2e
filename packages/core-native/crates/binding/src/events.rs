//! Aggregates event records into windows of time.

use crate::runner::{Job, Runner, from_json, slices};
use foretide_base::Offsets;
use foretide_events as events;
use napi::bindgen_prelude::*;
use napi_derive::napi;

/// The kernels' types of the same names, less `Event`, document each field.
#[napi(object)]
pub struct EventRecords {
    pub ids: Int32Array,
    pub entities: Int32Array,
    pub start: Float64Array,
    pub end: Option<Float64Array>,
}

impl EventRecords {
    fn view(&self) -> events::Records<'_> {
        let Self { ids, entities, start, end } = self;
        events::Records { ids, entities, start, end: end.as_deref() }
    }
}

#[napi(object)]
pub struct EventExtents {
    pub origins: Float64Array,
    pub firsts: Float64Array,
    pub lengths: Float64Array,
}

#[napi(object)]
pub struct EventGrid {
    pub dt: f64,
    pub origins: Float64Array,
    pub firsts: Float64Array,
    pub offsets: Uint32Array,
}

#[napi(object)]
pub struct EventCells {
    pub size: u32,
    pub first: Uint32Array,
    pub last: Option<Uint32Array>,
    pub rows: Option<Uint32Array>,
}

impl EventCells {
    fn view(&self) -> events::Cells<'_> {
        let Self { size, first, last, rows } = self;
        events::Cells { size: *size as usize, first, last: last.as_deref(), rows: rows.as_deref() }
    }
}

#[napi(object)]
pub struct EventVariables {
    pub codes: Int32Array,
    pub wanted: Int32Array,
}

#[napi(object)]
pub struct EventSummary {
    pub avg: Float64Array,
    pub min: Float64Array,
    pub max: Float64Array,
}

#[napi(object)]
pub struct EventSummaries {
    pub each: Vec<EventSummary>,
    pub counts: Option<Float64Array>,
}

#[napi(object)]
pub struct EventBags {
    pub offsets: Uint32Array,
    pub tokens: Int32Array,
}

#[napi(ts_return_type = "Promise<void>")]
pub fn check_event_times(
    runner: &Runner,
    start: Float64Array,
    end: Option<Float64Array>,
) -> AsyncTask<Job<()>> {
    runner.spawn(move |_| events::check_times(&start, end.as_deref()))
}

#[napi(ts_return_type = "Promise<EventExtents>")]
pub fn measure_events(
    runner: &Runner,
    tables: Vec<EventRecords>,
    entities: u32,
    dt: f64,
    origin: Option<f64>,
) -> AsyncTask<Job<EventExtents>> {
    runner.spawn(move |_| {
        let tables: Vec<_> = tables.iter().map(EventRecords::view).collect();
        let events::Extents { origins, firsts, lengths } =
            events::measure(&tables, entities as usize, dt, origin);
        Ok(EventExtents { origins: origins.into(), firsts: firsts.into(), lengths: lengths.into() })
    })
}

#[napi(ts_return_type = "Promise<EventCells>")]
pub fn locate_events(
    runner: &Runner,
    table: EventRecords,
    grid: EventGrid,
) -> AsyncTask<Job<EventCells>> {
    runner.spawn(move |_| {
        let EventGrid { dt, origins, firsts, offsets } = &grid;
        let (first, last) =
            events::locate(&table.view(), &events::Grid { dt: *dt, origins, firsts, offsets });
        let size = offsets.last().copied().unwrap_or(0);
        Ok(EventCells { size, first: first.into(), last: last.map(Into::into), rows: None })
    })
}

#[napi(ts_return_type = "Promise<EventSummaries>")]
pub fn summarise_events(
    runner: &Runner,
    cells: EventCells,
    values: Float64Array,
    variables: Option<EventVariables>,
) -> AsyncTask<Job<EventSummaries>> {
    runner.spawn(move |cancel| {
        let variables = variables
            .as_ref()
            .map(|EventVariables { codes, wanted }| events::Variables { codes, wanted });
        let events::Summaries { each, counts } =
            events::summarise(&cells.view(), &values, variables, cancel)?;
        let convert = |events::Summary { mean, min, max }| EventSummary {
            avg: mean.into(),
            min: min.into(),
            max: max.into(),
        };
        Ok(EventSummaries {
            each: each.into_iter().map(convert).collect(),
            counts: counts.map(Into::into),
        })
    })
}

#[napi(ts_return_type = "Promise<Float64Array>")]
pub fn count_events(runner: &Runner, cells: EventCells) -> AsyncTask<Job<Float64Array>> {
    runner.spawn(move |cancel| Ok(events::counts(&cells.view(), cancel)?.into()))
}

#[napi(ts_return_type = "Promise<Float64Array[]>")]
pub fn share_events(
    runner: &Runner,
    cells: EventCells,
    codes: Int32Array,
    levels: u32,
) -> AsyncTask<Job<Vec<Float64Array>>> {
    runner.spawn(move |cancel| {
        let shares = events::shares(&cells.view(), &codes, levels as usize, cancel)?;
        Ok(shares.into_iter().map(Into::into).collect())
    })
}

#[napi(ts_return_type = "Promise<EventBags>")]
pub fn bag_events(
    runner: &Runner,
    cells: EventCells,
    codes: Int32Array,
) -> AsyncTask<Job<EventBags>> {
    runner.spawn(move |cancel| {
        let events::Bags { offsets, tokens } = events::bags(&cells.view(), &codes, cancel)?;
        Ok(EventBags { offsets: offsets.into(), tokens: tokens.into() })
    })
}

#[napi(ts_return_type = "Promise<Uint32Array[]>")]
pub fn rows_by_code(
    runner: &Runner,
    codes: Int32Array,
    levels: u32,
) -> AsyncTask<Job<Vec<Uint32Array>>> {
    runner.spawn(move |_| {
        Ok(events::rows_by_code(&codes, levels as usize).into_iter().map(Into::into).collect())
    })
}

/// Each `Content` as its place in that list.
#[napi(ts_return_type = "Promise<Uint8Array>")]
pub fn contents_by_code(
    runner: &Runner,
    codes: Int32Array,
    levels: u32,
    values: Option<Float64Array>,
) -> AsyncTask<Job<Uint8Array>> {
    runner.spawn(move |_| {
        let contents = events::contents_by_code(&codes, values.as_deref(), levels as usize);
        Ok(contents.into_iter().map(|content| content as u8).collect::<Vec<_>>().into())
    })
}

#[napi(ts_return_type = "Promise<Float32Array>")]
pub fn encode_events(
    runner: &Runner,
    columns: Vec<Float64Array>,
    channels: String,
    offsets: Uint32Array,
) -> AsyncTask<Job<Float32Array>> {
    runner.spawn(move |cancel| {
        let channels: Vec<events::Channel> = from_json(&channels)?;
        Ok(events::encode(&slices(&columns), &channels, Offsets(&offsets), cancel)?.into())
    })
}
