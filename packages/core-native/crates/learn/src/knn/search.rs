//! Finds the nearest rows exactly. Ties go to the earlier row.

use multiversion::{multiversion, target::target_cfg_f};

/// Training rows compared at once.
const LANES: usize = 64;

/// One feature of a block of rows. Aligned, so that no load straddles two cache lines.
#[repr(align(64))]
pub struct Lanes([f32; LANES]);

/// `[block][feature]`, padded with infinity.
pub fn pack(columns: &[&[f32]], rows: usize) -> Vec<Lanes> {
    let block = |start: usize| {
        columns.iter().map(move |column| {
            Lanes(std::array::from_fn(|lane| *column.get(start + lane).unwrap_or(&f32::INFINITY)))
        })
    };
    (0..rows).step_by(LANES).flat_map(block).collect()
}

/// Rows are ordered by a key that grows with their distance.
pub trait Metric: Copy + Sync {
    /// A lower bound on the key, cheap enough to work out for every row.
    type Bound: Copy + Default + PartialOrd + From<f32> + Into<f64>;
    fn narrow(key: f64, width: usize) -> Self::Bound;
    /// Whether a row with this bound can displace an earlier one.
    #[inline(always)]
    fn may_beat(bound: Self::Bound, limit: Self::Bound) -> bool {
        bound < limit
    }
    /// Takes one more feature into the bound.
    fn add(bound: Self::Bound, a: f32, b: f32) -> Self::Bound;
    /// The same on a CPU that multiplies and adds in one step, if no result depends on the rounding.
    #[inline(always)]
    fn add_fused(bound: Self::Bound, a: f32, b: f32) -> Self::Bound {
        Self::add(bound, a, b)
    }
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
    fn add_fused(bound: f32, a: f32, b: f32) -> f32 {
        (a - b).mul_add(a - b, bound)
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

#[inline(always)]
fn bounds_of<M: Metric>(block: &[Lanes], query: &[f32], fused: bool) -> [M::Bound; LANES] {
    let mut bounds = [M::Bound::default(); LANES];
    for (Lanes(values), &wanted) in block.iter().zip(query) {
        for lane in 0..LANES {
            let (bound, value) = (bounds[lane], values[lane]);
            bounds[lane] = if fused {
                M::add_fused(bound, value, wanted)
            } else {
                M::add(bound, value, wanted)
            };
        }
    }
    bounds
}

/// A value that at least `count` of the bounds are within, and as a rule not many more.
#[inline(always)]
fn cutoff<Bound: Copy + PartialOrd + From<f32>>(bounds: &[Bound], count: usize) -> Bound {
    // The bits of non-negative floats sort as the floats do.
    let (mut low, mut high) = (0, f32::INFINITY.to_bits());
    while low < high {
        let middle = low.midpoint(high);
        let value = Bound::from(f32::from_bits(middle));
        let within = bounds.iter().map(|&bound| u32::from(bound <= value)).sum::<u32>() as usize;
        match within.checked_sub(count) {
            None => low = middle + 1,
            Some(extra) if extra <= count / 16 => return value,
            Some(_) => high = middle,
        }
    }
    Bound::from(f32::from_bits(high))
}

/// One query, and the rows that may yet be among its nearest.
struct Search<'a, M: Metric> {
    metric: M,
    query: &'a [f32],
    neighbors: usize,
    /// A key's bits, above the row.
    found: Vec<u128>,
    limit: M::Bound,
}

fn key_of(entry: u128) -> f64 {
    f64::from_bits((entry >> 64) as u64)
}

impl<M: Metric> Search<'_, M> {
    /// Measures the rows of a block whose bounds are `wanted`.
    #[inline(always)]
    fn offer(
        &mut self,
        (index, block): (usize, &[Lanes]),
        bounds: &[M::Bound; LANES],
        wanted: impl Fn(M::Bound) -> bool,
    ) {
        let mut lanes =
            (0..LANES).fold(0u64, |mask, lane| mask | u64::from(wanted(bounds[lane])) << lane);
        while lanes != 0 {
            let lane = lanes.trailing_zeros() as usize;
            lanes &= lanes - 1;
            let gaps = block.iter().zip(self.query).map(|(values, &at)| gap(values.0[lane], at));
            let key = self.metric.key(bounds[lane], gaps);
            self.found.push(u128::from(key.to_bits()) << 64 | (index * LANES + lane) as u128);
        }
    }

    fn keep_nearest(&mut self) {
        if self.found.len() >= self.neighbors {
            let farthest = *self.found.select_nth_unstable(self.neighbors - 1).1;
            self.found.truncate(self.neighbors);
            self.limit = M::narrow(key_of(farthest), self.query.len());
        }
    }
}

/// For each query (`[query][feature]`), the nearest rows as `(distance, row)`, nearest first.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl", "x86_64+avx2+fma"))]
pub fn search<M: Metric>(
    metric: M,
    blocks: &[Lanes],
    queries: &[f32],
    width: usize,
    neighbors: usize,
) -> Vec<Vec<(f64, usize)>> {
    let fused = target_cfg_f!(any(target_feature = "fma", target_arch = "aarch64"));
    let blocks = blocks.chunks_exact(width).enumerate();
    let (mut searches, mut first_bounds) = (Vec::new(), Vec::new());
    // Taken in order, most of the first rows would be kept only to be displaced. So they go nearest first.
    let first = || blocks.clone().take(neighbors);
    for query in queries.chunks_exact(width) {
        let limit = M::narrow(f64::INFINITY, width);
        let found = Vec::with_capacity(2 * neighbors);
        let mut search = Search { metric, query, neighbors, found, limit };
        first_bounds.clear();
        for (_, block) in first() {
            first_bounds.push(bounds_of::<M>(block, query, fused));
        }
        let near = cutoff(first_bounds.as_flattened(), neighbors);
        for (block, bounds) in first().zip(&first_bounds) {
            search.offer(block, bounds, |bound| bound <= near);
        }
        search.keep_nearest();
        let limit = search.limit;
        for (block, bounds) in first().zip(&first_bounds).filter(|_| limit > near) {
            search.offer(block, bounds, |bound| (bound > near) & (bound <= limit));
        }
        searches.push(search);
    }
    for block in blocks.clone().skip(neighbors) {
        for search in &mut searches {
            let (bounds, limit) = (bounds_of::<M>(block.1, search.query, fused), search.limit);
            // Most blocks have no such row, and this is cheaper than finding which they are.
            if !bounds.iter().fold(false, |any, &bound| any | M::may_beat(bound, limit)) {
                continue;
            }
            search.offer(block, &bounds, |bound| M::may_beat(bound, limit));
            if search.found.len() >= 2 * neighbors {
                search.keep_nearest();
            }
        }
    }
    let in_order = |Search { mut found, .. }: Search<M>| {
        found.sort_unstable();
        let nearest = found.iter().take(neighbors);
        nearest.map(|&entry| (M::distance(key_of(entry)), entry as u32 as usize)).collect()
    };
    searches.into_iter().map(in_order).collect()
}
