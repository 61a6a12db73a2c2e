//! Finds the nearest rows exactly. Ties go to the earlier row.

use multiversion::multiversion;
use std::collections::BinaryHeap;

/// Training rows compared at once.
const LANES: usize = 64;

/// `[block][feature]`, padded with infinity.
pub fn pack(columns: &[&[f32]], rows: usize) -> Vec<[f32; LANES]> {
    let block = |start: usize| {
        columns.iter().map(move |column| {
            std::array::from_fn(|lane| *column.get(start + lane).unwrap_or(&f32::INFINITY))
        })
    };
    (0..rows).step_by(LANES).flat_map(block).collect()
}

/// Rows are ordered by a key that grows with their distance.
pub trait Metric: Copy + Sync {
    /// A lower bound on the key, cheap enough to work out for every row.
    type Bound: Copy + Default + PartialOrd + Into<f64>;
    fn narrow(key: f64, width: usize) -> Self::Bound;
    #[inline(always)]
    fn may_beat(bound: Self::Bound, limit: Self::Bound) -> bool {
        bound < limit
    }
    /// Takes one more feature into the bound.
    fn add(bound: Self::Bound, a: f32, b: f32) -> Self::Bound;
    fn key(self, bound: Self::Bound, _gaps: impl Iterator<Item = f64>) -> f64 {
        bound.into()
    }
    fn distance(key: f64) -> f64 {
        key
    }
}

#[inline(always)]
fn gap(a: f32, b: f32) -> f64 {
    (f64::from(a) - f64::from(b)).abs()
}

/// In single precision, which is enough for features of like size.
#[derive(Clone, Copy)]
pub struct ScaledEuclidean;

impl Metric for ScaledEuclidean {
    type Bound = f32;
    fn narrow(key: f64, _: usize) -> f32 {
        key as f32
    }
    #[inline(always)]
    fn add(bound: f32, a: f32, b: f32) -> f32 {
        bound + (a - b) * (a - b)
    }
    fn distance(key: f64) -> f64 {
        key.sqrt()
    }
}

/// In double precision, for the few rows that single precision cannot rule out.
#[derive(Clone, Copy)]
pub struct Euclidean;

impl Metric for Euclidean {
    type Bound = f32;
    fn narrow(key: f64, width: usize) -> f32 {
        // Wide enough for the rounding of every term. If that overflows, no row is ruled out.
        (key * (1.0 + f64::from(f32::EPSILON) * (width + 4) as f64) + 1e-36) as f32
    }
    #[inline(always)]
    fn add(bound: f32, a: f32, b: f32) -> f32 {
        ScaledEuclidean::add(bound, a, b)
    }
    #[inline(always)]
    fn may_beat(bound: f32, limit: f32) -> bool {
        bound <= limit
    }
    fn key(self, _: f32, gaps: impl Iterator<Item = f64>) -> f64 {
        gaps.map(|gap| gap * gap).sum()
    }
    fn distance(key: f64) -> f64 {
        key.sqrt()
    }
}

#[derive(Clone, Copy)]
pub struct Manhattan;

impl Metric for Manhattan {
    type Bound = f64;
    fn narrow(key: f64, _: usize) -> f64 {
        key
    }
    #[inline(always)]
    fn add(bound: f64, a: f32, b: f32) -> f64 {
        bound + gap(a, b)
    }
}

/// Any power. The widest gap rules out most rows, and dividing by it keeps the powers in range.
#[derive(Clone, Copy)]
pub struct Minkowski(pub f64);

impl Metric for Minkowski {
    type Bound = f64;
    fn narrow(key: f64, _: usize) -> f64 {
        key
    }
    #[inline(always)]
    fn add(bound: f64, a: f32, b: f32) -> f64 {
        if gap(a, b) > bound { gap(a, b) } else { bound }
    }
    fn key(self, widest: f64, gaps: impl Iterator<Item = f64>) -> f64 {
        if widest == 0.0 {
            return 0.0;
        }
        widest * gaps.map(|gap| (gap / widest).powf(self.0)).sum::<f64>().powf(self.0.recip())
    }
}

/// For each query (`[query][feature]`), the nearest rows as `(distance, row)`, nearest first.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl", "x86_64+avx2"))]
pub fn search<M: Metric>(
    metric: M,
    blocks: &[[f32; LANES]],
    queries: &[f32],
    width: usize,
    neighbors: usize,
) -> Vec<Vec<(f64, usize)>> {
    // A key's bits, above the row. The bits of non-negative floats sort as the floats do.
    let mut nearest = vec![BinaryHeap::<u128>::new(); queries.len() / width];
    let key_of = |entry: u128| f64::from_bits((entry >> 64) as u64);
    let mut limits = vec![M::narrow(f64::INFINITY, width); nearest.len()];
    for (index, block) in blocks.chunks_exact(width).enumerate() {
        for ((query, nearest), limit) in
            queries.chunks_exact(width).zip(&mut nearest).zip(&mut limits)
        {
            let mut bounds = [M::Bound::default(); LANES];
            for (values, &wanted) in block.iter().zip(query) {
                for lane in 0..LANES {
                    bounds[lane] = M::add(bounds[lane], values[lane], wanted);
                }
            }
            let mut closer = (0..LANES).fold(0u64, |mask, lane| {
                mask | u64::from(M::may_beat(bounds[lane], *limit)) << lane
            });
            if closer == 0 {
                continue;
            }
            while closer != 0 {
                let lane = closer.trailing_zeros() as usize;
                closer &= closer - 1;
                let gaps = block.iter().zip(query).map(|(values, &at)| gap(values[lane], at));
                let key = metric.key(bounds[lane], gaps);
                let found = u128::from(key.to_bits()) << 64 | (index * LANES + lane) as u128;
                if nearest.len() < neighbors {
                    nearest.push(found);
                } else if let Some(mut farthest) =
                    nearest.peek_mut().filter(|farthest| found < **farthest)
                {
                    *farthest = found;
                }
            }
            if let Some(&farthest) = nearest.peek().filter(|_| nearest.len() == neighbors) {
                *limit = M::narrow(key_of(farthest), width);
            }
        }
    }
    let in_order = |heap: BinaryHeap<u128>| {
        let mut entries = heap.into_vec();
        entries.sort_unstable();
        entries.iter().map(|&entry| (M::distance(key_of(entry)), entry as u32 as usize)).collect()
    };
    nearest.into_iter().map(in_order).collect()
}
