use crate::runner::{Job, Runner, from_json, to_js, to_json};
use foretide_calendar::{Calendar, Frequency, TimeValues};
use napi::bindgen_prelude::*;
use napi_derive::napi;

/// A dictionary-coded time column, whose distinct values are `labels` or `numbers`.
#[napi(object)]
pub struct TimeColumn {
    pub codes: Int32Array,
    pub labels: Option<Vec<String>>,
    pub numbers: Option<Float64Array>,
    /// Set when `numbers` are milliseconds since 1970: whether they are in UTC.
    pub zoned: Option<bool>,
}

impl TimeColumn {
    fn values(&self) -> TimeValues<'_> {
        match (&self.numbers, self.zoned) {
            (Some(values), Some(zoned)) => TimeValues::Millis { values, zoned },
            (Some(values), None) => TimeValues::Numbers(values),
            (None, _) => TimeValues::Text(self.labels.as_deref().unwrap_or_default()),
        }
    }
}

#[napi(object)]
pub struct Timeline {
    pub calendar: String,
    pub ticks: Float64Array,
    pub date_order: String,
    pub snapped: bool,
}

#[napi(ts_return_type = "Promise<Timeline>")]
pub fn build_timeline(
    runner: &Runner,
    time: TimeColumn,
    series: Int32Array,
    options: String,
) -> AsyncTask<Job<Timeline>> {
    runner.spawn(move |_| {
        let found = foretide_calendar::build_timeline(
            &time.values(),
            &time.codes,
            &series,
            &from_json(&options)?,
        )?;
        Ok(Timeline {
            calendar: to_json(&found.calendar),
            ticks: found.ticks.into(),
            snapped: found.snapped,
            date_order: to_json(&found.date_order),
        })
    })
}

#[napi(ts_return_type = "Promise<Float64Array>")]
pub fn place_times(
    runner: &Runner,
    time: TimeColumn,
    calendar: String,
    date_order: String,
) -> AsyncTask<Job<Float64Array>> {
    runner.spawn(move |_| {
        Ok(foretide_calendar::place_times(
            &time.values(),
            &time.codes,
            &from_json(&calendar)?,
            from_json(&date_order)?,
        )?
        .into())
    })
}

#[napi(catch_unwind)]
pub fn count_dates(texts: Vec<String>) -> u32 {
    texts.iter().filter(|text| foretide_calendar::is_date(text)).count() as u32
}

#[napi(catch_unwind)]
pub fn label_ticks(calendar: String, ticks: Float64Array) -> Result<Vec<String>> {
    let calendar: Calendar = from_json(&calendar).map_err(to_js)?;
    Ok(ticks.iter().map(|&tick| calendar.label(tick as i64)).collect())
}

#[napi(catch_unwind)]
pub fn parse_frequency(name: String) -> Option<String> {
    Frequency::parse(&name).as_ref().map(to_json)
}

#[napi(object)]
pub struct FrequencyFacts {
    pub name: String,
    pub seasons: Vec<u32>,
}

#[napi(catch_unwind)]
pub fn describe_frequency(frequency: String) -> Result<FrequencyFacts> {
    let frequency: Frequency = from_json(&frequency).map_err(to_js)?;
    Ok(FrequencyFacts { name: frequency.name(), seasons: frequency.seasons() })
}
