//! Mutual information in nats, from nearest neighbours: Kraskov, Stögbauer and Grassberger (2004)
//! for two quantities, and Ross (2014) for a quantity and a label.

use crate::serial::standardize;
use foretide_base::stats::dot;

const NEIGHBOURS: usize = 3;
/// Parts equal values, whose neighbours would be at distance 0. In standard deviations.
const JITTER: f64 = 1e-6;

/// The places of `values`, from the least value to the greatest.
pub fn ascending(values: &[f64]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..values.len()).collect();
    order.sort_unstable_by(|&a, &b| values[a].total_cmp(&values[b]));
    order
}

/// Points in the order of one coordinate.
struct Axis {
    sorted: Vec<f64>,
    /// The other coordinate, in the same order.
    other: Vec<f64>,
    /// Where each point went.
    place: Vec<usize>,
}

impl Axis {
    fn new(own: &[f64], other: &[f64]) -> Self {
        let order = ascending(own);
        let mut place = vec![0; own.len()];
        order.iter().enumerate().for_each(|(at, &point)| place[point] = at);
        let pick = |values: &[f64]| order.iter().map(|&point| values[point]).collect();
        Self { sorted: pick(own), other: pick(other), place }
    }

    /// How far apart the points lie around this one.
    fn spacing(&self, point: usize) -> f64 {
        let at = self.place[point];
        self.sorted[(at + NEIGHBOURS).min(self.sorted.len() - 1)]
            - self.sorted[at.saturating_sub(NEIGHBOURS)]
    }

    /// The distance, in the maximum norm, to the `k`th nearest other point.
    fn radius(&self, point: usize, k: usize) -> f64 {
        let at = self.place[point];
        let mut nearest = [f64::INFINITY; NEIGHBOURS];
        // Outwards on both sides, until the distance along this axis alone is too great.
        for reach in 1.. {
            let mut open = false;
            for near in [at.wrapping_sub(reach), at + reach] {
                let Some(value) = self.sorted.get(near) else { continue };
                let along = (value - self.sorted[at]).abs();
                open |= along < nearest[k - 1];
                let mut distance = larger(along, (self.other[near] - self.other[at]).abs());
                for kept in &mut nearest {
                    let least = if distance < *kept { distance } else { *kept };
                    distance = larger(distance, *kept);
                    *kept = least;
                }
            }
            if !open {
                break;
            }
        }
        nearest[k - 1]
    }
}

/// One instruction, where `f64::max` needs several to look for NaN.
#[inline]
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// How many of `sorted` are nearer to `center` than `radius`, itself included.
fn within(sorted: &[f64], center: f64, radius: f64) -> usize {
    let start = sorted.partition_point(|value| center - value >= radius);
    let end = sorted.partition_point(|value| value - center < radius);
    end.saturating_sub(start).max(1)
}

/// Tables that all series share. An entry depends only on its place, so a series' result does not
/// depend on the others.
pub struct Estimator {
    jitter: Vec<[f64; 2]>,
    /// ψ(n), at n.
    digamma: Vec<f64>,
}

impl Estimator {
    pub fn new(longest: usize) -> Self {
        let mut random = fastrand::Rng::with_seed(0);
        let normal_pair = |_| {
            let length = JITTER * (-2.0 * (1.0 - random.f64()).ln()).sqrt();
            let (sin, cos) = (std::f64::consts::TAU * random.f64()).sin_cos();
            [length * sin, length * cos]
        };
        let mut digamma = vec![f64::NAN, -0.577_215_664_901_532_9];
        (1..longest).for_each(|n| digamma.push(digamma[n] + 1.0 / n as f64));
        Self { jitter: (0..longest).map(normal_pair).collect(), digamma }
    }

    /// With unit variance and the jitter of one of the two coordinates.
    fn prepare(&self, values: &[f64], coordinate: usize) -> Vec<f64> {
        let values = standardize(values).values;
        let deviation = (dot(&values, &values) / values.len() as f64).sqrt();
        values
            .iter()
            .zip(&self.jitter)
            .map(|(v, jitter)| v / deviation + jitter[coordinate])
            .collect()
    }

    /// Both must vary, and have more than three values. Never below 0.
    pub fn kraskov(&self, x: &[f64], y: &[f64]) -> f64 {
        let (x, y) = (self.prepare(x, 0), self.prepare(y, 1));
        let (by_x, by_y) = (Axis::new(&x, &y), Axis::new(&y, &x));
        let crowding = (0..x.len()).map(|point| {
            // Along a flag, half of all points would have to be looked at.
            let axis = if by_x.spacing(point) > by_y.spacing(point) { &by_x } else { &by_y };
            let radius = axis.radius(point, NEIGHBOURS);
            self.digamma[within(&by_x.sorted, x[point], radius)]
                + self.digamma[within(&by_y.sorted, y[point], radius)]
        });
        let crowding = crowding.sum::<f64>() / x.len() as f64;
        (self.digamma[x.len()] + self.digamma[NEIGHBOURS] - crowding).max(0.0)
    }

    /// A label that occurs once has no neighbour, and is left out. None if all are such.
    pub fn ross(&self, labels: &[f64], y: &[f64]) -> Option<f64> {
        let y = self.prepare(y, 1);
        let classes: Vec<Vec<f64>> = ascending(labels)
            .chunk_by(|&a, &b| labels[a] == labels[b])
            .filter(|rows| rows.len() > 1)
            .map(|rows| rows.iter().map(|&row| y[row]).collect())
            .collect();
        let mut all = classes.concat();
        all.sort_unstable_by(f64::total_cmp);
        let mut sum = 0.0;
        for class in &classes {
            let (axis, k) = (Axis::new(class, class), NEIGHBOURS.min(class.len() - 1));
            for (point, &value) in class.iter().enumerate() {
                let near = within(&all, value, axis.radius(point, k));
                sum += self.digamma[k] - self.digamma[class.len()] - self.digamma[near];
            }
        }
        (!all.is_empty()).then(|| (self.digamma[all.len()] + sum / all.len() as f64).max(0.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    #[test]
    fn a_label_that_settles_the_value_gives_its_entropy() {
        let labels: Vec<f64> = (0..2000).map(|row| f64::from(row % 2)).collect();
        let found = Estimator::new(2000).ross(&labels, &labels).unwrap();
        assert!((found - std::f64::consts::LN_2).abs() < 1e-3);
        assert_eq!(Estimator::new(3).ross(&[0.0, 1.0, 2.0], &[1.0, 5.0, 2.0]), None);
    }

    proptest! {
        #[test]
        fn the_search_finds_what_sorting_all_distances_does(
            points in prop::collection::vec((-9i8..9, -9i8..9), 4..40),
        ) {
            let (x, y): (Vec<f64>, Vec<f64>) =
                points.iter().map(|&(x, y)| (f64::from(x), f64::from(y))).unzip();
            let axis = Axis::new(&x, &y);
            for point in 0..x.len() {
                let mut distances: Vec<f64> = (0..x.len())
                    .map(|other| (x[other] - x[point]).abs().max((y[other] - y[point]).abs()))
                    .collect();
                distances.sort_by(f64::total_cmp);
                let found: Vec<f64> = (1..=NEIGHBOURS).map(|k| axis.radius(point, k)).collect();
                prop_assert_eq!(&found[..], &distances[1..=NEIGHBOURS]);
            }
        }
    }
}
