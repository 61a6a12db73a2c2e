//! Chooses the windows of a batch.

use crate::index::Index;
use crate::plan::{Data, Sampling};
use crate::random::{Purpose, key, log_uniform, permute};
use fastrand::Rng;

/// Which batch to cut: the `size` samples from position `first` of an epoch.
#[derive(Debug, Clone, Copy)]
pub struct Draw {
    pub first: u64,
    pub size: usize,
    pub seed: u64,
    pub epoch: u64,
    pub shuffle: bool,
    pub train: bool,
}

/// Series that have windows and a weight above 0.
#[derive(Default)]
struct Stratum {
    series: Vec<usize>,
    weights: Vec<f64>,
    /// The running sum of `weights`.
    ends: Vec<f64>,
}

impl Stratum {
    fn add(&mut self, series: usize, weight: f64) {
        self.series.push(series);
        self.weights.push(weight);
        self.ends.push(self.ends.last().unwrap_or(&0.0) + weight);
    }

    fn draw_one(&self, rng: &mut Rng) -> usize {
        let last = self.ends.len() - 1;
        let point = rng.f64() * self.ends[last];
        self.ends.partition_point(|&end| end <= point).min(last)
    }

    /// Places in `series`, by weight. They repeat only if there are too few.
    fn draw(&self, wanted: usize, rng: &mut Rng) -> Vec<usize> {
        if self.series.len() < wanted {
            return (0..wanted).map(|_| self.draw_one(rng)).collect();
        }
        let mut taken = vec![false; self.series.len()];
        let mut drawn: Vec<usize> = (0..4 * wanted)
            .map(|_| self.draw_one(rng))
            .filter(|&place| !std::mem::replace(&mut taken[place], true))
            .take(wanted)
            .collect();
        if drawn.len() < wanted {
            // Most draws were repeats. A race of exponential clocks picks the rest by the same law.
            let mut rest: Vec<(f64, usize)> = (0..taken.len())
                .filter(|&place| !taken[place])
                .map(|place| (-log_uniform(rng) / self.weights[place], place))
                .collect();
            rest.sort_by(|a, b| a.0.total_cmp(&b.0));
            drawn.extend(rest[..wanted - drawn.len()].iter().map(|&(_, place)| place));
        }
        drawn
    }
}

pub struct Order {
    sampling: Sampling,
    strata: Vec<Stratum>,
    /// The series of a full pass, and the running count of their windows.
    pass: Vec<usize>,
    ends: Vec<u64>,
}

fn mean_weight(data: &Data, series: usize) -> f64 {
    let (start, end) = (data.offsets.range(series).start, data.spans[3 * series + 2] as usize);
    data.weight.map_or(1.0, |weight| foretide_base::stats::mean(&weight[start..start + end]))
}

impl Order {
    pub fn new(sampling: Sampling, index: &Index, data: &Data) -> Self {
        let by_weight = matches!(sampling, Sampling::Stream | Sampling::Frozen { .. });
        let mut pass: Vec<usize> =
            (0..data.offsets.count()).filter(|&series| index.count(series) > 0).collect();
        let mut strata = Vec::new();
        strata.resize_with(
            data.strata.iter().max().map_or(0, |&last| last as usize + 1),
            Stratum::default,
        );
        for &series in &pass {
            let weight = if by_weight { mean_weight(data, series) } else { 1.0 };
            if weight > 0.0 {
                strata[data.strata[series] as usize].add(series, weight);
            }
        }
        strata.retain(|stratum| !stratum.series.is_empty());
        if sampling == Sampling::Balanced {
            let largest = strata.iter().map(|stratum| stratum.series.len()).max().unwrap_or(0);
            let cycled =
                strata.iter().flat_map(|stratum| stratum.series.iter().cycle().take(largest));
            pass = cycled.copied().collect();
        }
        let ends = pass.iter().scan(0, |total, &series| {
            *total += u64::from(index.count(series));
            Some(*total)
        });
        Self { sampling, strata, ends: ends.collect(), pass }
    }

    pub fn samples(&self) -> u64 {
        match self.sampling {
            _ if self.strata.is_empty() => 0,
            Sampling::Frozen { samples } => samples,
            _ => self.ends.last().copied().unwrap_or(0),
        }
    }

    pub fn strata(&self) -> usize {
        self.strata.len()
    }

    /// Each sample's series, and the number of its window there.
    pub fn draw(&self, draw: &Draw, index: &Index) -> Vec<(usize, u32)> {
        let Draw { first, size, seed, epoch, shuffle, .. } = *draw;
        let any_window = |series: usize, rng: &mut Rng| (series, rng.u32(..index.count(series)));
        if self.sampling == Sampling::Stream {
            let epoch = if shuffle { epoch } else { 0 };
            let mut rng = Rng::with_seed(key(Purpose::Draw, &[seed, epoch, first]));
            let mut drawn = Vec::with_capacity(size);
            for stratum in &self.strata {
                let places = stratum.draw(size / self.strata.len(), &mut rng);
                drawn.extend(
                    places.iter().map(|&place| any_window(stratum.series[place], &mut rng)),
                );
            }
            return drawn;
        }
        let (samples, shuffle_key) = (self.samples(), key(Purpose::Shuffle, &[seed, epoch]));
        let sample = |position: u64| {
            let number = if shuffle { permute(position, samples, shuffle_key) } else { position };
            if matches!(self.sampling, Sampling::Frozen { .. }) {
                let mut rng = Rng::with_seed(key(Purpose::Draw, &[seed, number]));
                let stratum = &self.strata[(number % self.strata.len() as u64) as usize];
                return any_window(stratum.series[stratum.draw_one(&mut rng)], &mut rng);
            }
            let place = self.ends.partition_point(|&end| end <= number);
            let series = self.pass[place];
            (series, index.count(series) - (self.ends[place] - number) as u32)
        };
        (first..samples.min(first + size as u64)).map(sample).collect()
    }
}
