//! Numbers the windows of each series, oldest first, and finds one from its number.

use crate::plan::{Data, Rule};
use foretide_base::{Cancel, Result};

/// Steps count from the start of the series.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Window {
    /// The decoder's first step.
    pub origin: u32,
    pub encoder: u32,
    pub decoder: u32,
}

/// Windows lie in `first..end`, and no decoder starts before `earliest`.
#[derive(Debug, Clone, Copy)]
struct Span {
    first: u32,
    earliest: u32,
    end: u32,
}

impl Span {
    fn new(rule: &Rule, [first, earliest, end]: [u32; 3]) -> Self {
        let first = first.max(earliest.saturating_sub(rule.max_encoder));
        Self { first, earliest: earliest.max(first), end }
    }

    fn first_origin(&self, rule: &Rule) -> u32 {
        self.earliest.max(self.first + rule.min_encoder)
    }

    /// One for each step that can end a decoder of the least length.
    fn origins(&self, rule: &Rule) -> u32 {
        let origins = (self.end + 1).saturating_sub(self.first_origin(rule) + rule.min_decoder);
        if rule.single { origins.min(1) } else { origins }
    }

    fn short_window(&self, rule: &Rule) -> Option<Window> {
        let origin =
            self.earliest.max(self.first + 1).max(self.end.saturating_sub(rule.max_decoder));
        (rule.pad_short && origin < self.end).then(|| self.window_from(rule, origin))
    }

    fn window_from(&self, rule: &Rule, origin: u32) -> Window {
        Window {
            origin,
            encoder: rule.max_encoder.min(origin - self.first),
            decoder: rule.max_decoder.min(self.end - origin),
        }
    }

    fn count(&self, rule: &Rule) -> u32 {
        match self.origins(rule) {
            0 => u32::from(self.short_window(rule).is_some()),
            // After one window for each last step come those that shrink towards the series' end.
            origins if rule.per_row => {
                let longest = (rule.max_encoder + rule.max_decoder).min(self.end - self.first);
                origins + longest - (rule.min_encoder + rule.min_decoder)
            }
            origins => origins,
        }
    }

    fn window(&self, rule: &Rule, number: u32) -> Window {
        let origins = self.origins(rule);
        if origins == 0 {
            return self.short_window(rule).expect("only a short window is counted");
        }
        if !rule.per_row {
            return self.window_from(rule, self.first_origin(rule) + number);
        }
        let end = self.end.min(self.first_origin(rule) + rule.min_decoder + number);
        let longest = (rule.max_encoder + rule.max_decoder).min(end - self.first);
        let length = longest - number.saturating_sub(origins - 1);
        let decoder = rule.max_decoder.min(length - rule.min_encoder).min(end - self.earliest);
        Window { origin: end - decoder, encoder: length - decoder, decoder }
    }
}

/// Consecutive windows that all pass the filters.
struct Run {
    number: u32,
    /// How many passed before it.
    rank: u32,
}

/// The windows of one series: every `stride`th of those that pass, back from the newest.
struct Series {
    span: Span,
    runs: Vec<Run>,
    passed: u32,
    stride: u32,
    count: u32,
}

pub struct Index {
    rule: Rule,
    series: Vec<Series>,
}

/// How many steps before each one pass `test`.
fn running_count(steps: std::ops::Range<usize>, test: impl Fn(usize) -> bool) -> Vec<u32> {
    let counts = steps.scan(0, |count, cell| {
        *count += u32::from(test(cell));
        Some(*count)
    });
    std::iter::once(0).chain(counts).collect()
}

impl Series {
    fn new(rule: &Rule, data: &Data, series: usize) -> Self {
        let span = Span::new(rule, data.spans.as_chunks().0[series]);
        let cells = data.offsets.range(series);
        let positive = running_count(cells.clone(), |cell| data.targets[0][cell] > 0.0);
        let scored = running_count(cells, |cell| {
            data.observed.is_none_or(|observed| observed[cell] != 0)
                && data.targets.iter().any(|target| !target[cell].is_nan())
        });
        let passes = |Window { origin, encoder, decoder }| {
            let among =
                |counts: &[u32], from: u32, to: u32| counts[to as usize] - counts[from as usize];
            among(&positive, origin - encoder, origin) >= rule.min_non_zero
                && (!rule.needs_target || among(&scored, origin, origin + decoder) > 0)
        };
        let (mut runs, mut passed, mut next) = (Vec::new(), 0, None);
        for number in (0..span.count(rule)).filter(|&number| passes(span.window(rule, number))) {
            if next != Some(number) {
                runs.push(Run { number, rank: passed });
            }
            (passed, next) = (passed + 1, Some(number + 1));
        }
        let cap = rule.cap.unwrap_or(u32::MAX);
        let stride = rule.stride.max(passed / cap);
        Self { span, runs, passed, stride, count: passed.div_ceil(stride).min(cap) }
    }
}

impl Index {
    pub fn new(rule: Rule, data: &Data, cancel: &Cancel) -> Result<Self> {
        let series = (0..data.offsets.count())
            .map(|series| cancel.check().map(|()| Series::new(&rule, data, series)))
            .collect::<Result<_>>()?;
        Ok(Self { rule, series })
    }

    pub fn count(&self, series: usize) -> u32 {
        self.series[series].count
    }

    pub fn counts(&self) -> impl Iterator<Item = u32> {
        self.series.iter().map(|series| series.count)
    }

    /// `number` is below `count(series)`.
    pub fn window(&self, series: usize, number: u32) -> Window {
        let Series { span, runs, passed, stride, count } = &self.series[series];
        let rank = passed - 1 - (count - 1 - number) * stride;
        let run = &runs[runs.partition_point(|run| run.rank <= rank) - 1];
        span.window(&self.rule, run.number + rank - run.rank)
    }
}
