//! Chooses the examples to learn from, or to forecast.

use foretide_base::Offsets;

/// A forecast of `series` from `origin` (steps from its start), `step` steps ahead.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Example {
    pub step: u32,
    pub series: u32,
    pub origin: u32,
}

/// The longest run, which keeps its buffers in cache.
pub const RUN_LENGTH: usize = 1024;

/// The examples of one series and step at consecutive origins.
#[derive(Debug, Clone, Copy)]
pub struct Run {
    pub first: Example,
    pub length: u32,
}

impl Run {
    pub fn at(self, place: usize) -> Example {
        Example { origin: self.first.origin + place as u32, ..self.first }
    }

    pub fn examples(self) -> impl Iterator<Item = Example> {
        (0..self.length as usize).map(move |place| self.at(place))
    }
}

#[derive(Debug, Clone, Copy, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Sampling {
    pub horizon: usize,
    pub max_examples: usize,
    /// Origins with less history are left out, unless that is over half of their series.
    pub min_history: usize,
    pub seed: u64,
}

/// Every example whose target lies in the panel or, if there are too many, one drawn from each of
/// `max_examples` equal stretches of them. Ordered by step.
pub fn training_examples(offsets: Offsets, sampling: &Sampling) -> Vec<Run> {
    let origins = |step: usize, series: usize| {
        let length = offsets.range(series).len();
        sampling.min_history.min(length / 2).max(2) - 1..length.saturating_sub(step)
    };
    let groups = || {
        (1..=sampling.horizon)
            .flat_map(|step| (0..offsets.count()).map(move |series| (step, series)))
    };
    let total: usize = groups().map(|(step, series)| origins(step, series).len()).sum();
    let wanted = total.min(sampling.max_examples);
    let mut random = fastrand::Rng::with_seed(sampling.seed);
    let edge = |stretch: usize| (stretch as u128 * total as u128 / wanted as u128) as u64;
    let mut picks =
        (0..wanted).map(|stretch| random.u64(edge(stretch)..edge(stretch + 1)) as usize).peekable();
    let (mut runs, mut passed) = (Vec::new(), 0);
    for (step, series) in groups() {
        let origins = origins(step, series);
        let run = |origin: usize, length: usize| Run {
            first: Example { step: step as u32, series: series as u32, origin: origin as u32 },
            length: length as u32,
        };
        if wanted == total {
            let firsts = origins.clone().step_by(RUN_LENGTH);
            runs.extend(firsts.map(|first| run(first, RUN_LENGTH.min(origins.end - first))));
            continue;
        }
        while let Some(pick) = picks.next_if(|&pick| pick < passed + origins.len()) {
            runs.push(run(origins.start + pick - passed, 1));
        }
        passed += origins.len();
    }
    runs
}

/// Steps 1 to `horizon` from the end of every series. Ordered by step.
pub fn forecast_examples(offsets: Offsets, horizon: usize) -> Vec<Run> {
    let at_step = |step: u32| {
        let origin = move |series: usize| offsets.range(series).len() as u32 - 1;
        (0..offsets.count()).map(move |series| Run {
            first: Example { step, series: series as u32, origin: origin(series) },
            length: 1,
        })
    };
    (1..=horizon as u32).flat_map(at_step).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    fn training_examples(offsets: Offsets, sampling: &Sampling) -> Vec<Example> {
        super::training_examples(offsets, sampling).into_iter().flat_map(Run::examples).collect()
    }

    #[test]
    fn a_small_panel_gives_every_example() {
        let sampling = Sampling { horizon: 2, max_examples: 99, min_history: 2, seed: 0 };
        let examples = training_examples(Offsets(&[0, 1, 5]), &sampling);
        let found: Vec<_> =
            examples.iter().map(|example| (example.step, example.series, example.origin)).collect();
        assert_eq!(found, [(1, 1, 1), (1, 1, 2), (2, 1, 1)]);
    }

    proptest! {
        #[test]
        fn examples_are_distinct_and_inside_their_series(
            a in 1u32..60, b in 1u32..60, horizon in 1usize..9, max_examples in 1usize..200, seed: u64,
        ) {
            let sampling = Sampling { horizon, max_examples, min_history: 5, seed };
            let examples = training_examples(Offsets(&[0, a, a + b]), &sampling);
            prop_assert!(examples.len() <= max_examples);
            prop_assert!(examples.is_sorted_by(|a, b| a < b));
            prop_assert!(examples.iter().all(|e| e.origin + e.step < [a, b][e.series as usize]));
        }
    }
}
