//! Masked scaled dot-product attention. It takes a few queries at a time, with only the keys that
//! they can see, so its memory is linear in the length and causal attention costs half.

use crate::math::{dot, exp, fold};
use crate::product::{Base, Left, multiply};
use crate::scratch::Scratch;
use crate::team::{Shard, Team, shard_size, shards};
use crate::transpose::{gather, regular, scatter};
use crate::{VECTOR, padded};
use foretide_base::vectorized;
use std::ops::Range;

/// Queries scored together.
const QUERIES: usize = 24;
/// Fewer scores than this are not worth a thread.
const LEAST_SCORES: usize = 4096;

pub struct Attention<'a> {
    pub samples: usize,
    pub queries: usize,
    pub keys: usize,
    pub heads: usize,
    /// Per head.
    pub key_width: usize,
    pub value_width: usize,
    /// Whether all heads read one set of values.
    pub shared_values: bool,
    /// Query i sees key j only if j <= i + reach.
    pub reach: Option<isize>,
    /// `[samples, keys]`; 0 hides a key. A query that sees none gives zeros.
    pub visible: &'a [f32],
    /// Queries, keys and values: `[samples, steps, heads * width]`.
    pub inputs: [&'a [f32]; 3],
}

/// Some queries of one head, and the whole vectors of keys that cover what they see.
struct Patch {
    head: usize,
    queries: Range<usize>,
    keys: usize,
}

/// A sample's keys or values by row and by column, with zeros past the last step.
struct Both {
    width: usize,
    starts: Vec<usize>,
    rows: Scratch,
    columns: Scratch,
}

impl Both {
    fn new(steps: usize, width: usize) -> Self {
        let (starts, len) = (regular(steps, width, padded(steps)), padded(steps) * width);
        // A product may read up to a vector past a head's own columns.
        Self { width, starts, rows: Scratch::new(len + VECTOR), columns: Scratch::new(len) }
    }

    fn load(&mut self, values: &[f32]) {
        self.rows[..values.len()].copy_from_slice(values);
        gather(&mut self.columns, values, &self.starts);
    }

    /// `out[queries, width] = weights × rows`, for the columns from `first`.
    fn mix(
        &self,
        patch: &Patch,
        weights: &[f32],
        [first, width]: [usize; 2],
        spare: &mut [f32],
        (out, stride): (&mut [f32], usize),
    ) {
        let (m, k, n) = (patch.queries.len(), patch.keys, padded(width));
        let right = (&self.rows[first..], self.width);
        multiply((spare, n), Base::Zero, Left::plain(weights, k), right, [m, k, n]);
        for (query, row) in patch.queries.clone().zip(spare.chunks_exact(n)) {
            out[query * stride + patch.head * width..][..width].copy_from_slice(&row[..width]);
        }
    }

    /// `scores[queries, keys] = left × columns`, for the columns from `first`.
    fn score(&self, patch: &Patch, left: Left, [first, width]: [usize; 2], scores: &mut [f32]) {
        let (m, n, stride) = (patch.queries.len(), patch.keys, self.starts.len());
        multiply(
            (scores, n),
            Base::Zero,
            left,
            (&self.columns[first * stride..], stride),
            [m, width, n],
        );
    }
}

/// One thread's working memory.
struct Work {
    keys: Both,
    values: Both,
    visible: Scratch,
    weights: Scratch,
    spare: Scratch,
}

impl Attention<'_> {
    /// How many keys, from the first, are within a query's reach.
    fn seen(&self, query: usize) -> usize {
        self.reach.map_or(self.keys, |reach| query.saturating_add_signed(reach + 1).min(self.keys))
    }

    fn patches(&self) -> Vec<Patch> {
        let runs = (0..self.queries)
            .step_by(QUERIES)
            .map(|first| first..self.queries.min(first + QUERIES));
        let patch = |head, queries: Range<usize>| Patch {
            head,
            keys: padded(self.seen(queries.end - 1).max(1)),
            queries,
        };
        (0..self.heads).flat_map(|head| runs.clone().map(move |run| patch(head, run))).collect()
    }

    fn work(&self) -> Work {
        let value_heads = if self.shared_values { 1 } else { self.heads };
        Work {
            keys: Both::new(self.keys, self.heads * self.key_width),
            values: Both::new(self.keys, value_heads * self.value_width),
            visible: Scratch::new(padded(self.keys)),
            weights: Scratch::new(QUERIES * padded(self.keys)),
            spare: Scratch::new(QUERIES * padded(self.key_width.max(self.value_width))),
        }
    }

    fn of<'b>(&self, array: &'b [f32], sample: usize) -> &'b [f32] {
        let len = array.len() / self.samples;
        &array[sample * len..][..len]
    }

    fn load(&self, work: &mut Work, sample: usize) {
        work.keys.load(self.of(self.inputs[1], sample));
        work.values.load(self.of(self.inputs[2], sample));
        work.visible[..self.keys].copy_from_slice(self.of(self.visible, sample));
    }

    /// The first column and the width of a head's keys, and of its values.
    fn columns(&self, head: usize) -> [[usize; 2]; 2] {
        let value_head = if self.shared_values { 0 } else { head };
        [[head * self.key_width, self.key_width], [value_head * self.value_width, self.value_width]]
    }

    /// A patch's part of an array with a row per query and `width` columns per head.
    fn part<'b>(&self, rows: &'b [f32], patch: &Patch, width: usize) -> (&'b [f32], usize) {
        (&rows[(patch.queries.start * self.heads + patch.head) * width..], self.heads * width)
    }

    fn scale(&self) -> f32 {
        1.0 / (self.key_width as f32).sqrt()
    }

    fn weigh(&self, work: &mut Work, sample: usize, patch: &Patch) {
        let (queries, stride) = self.part(self.of(self.inputs[0], sample), patch, self.key_width);
        work.keys.score(
            patch,
            Left::plain(queries, stride),
            self.columns(patch.head)[0],
            &mut work.weights,
        );
        let visible = &work.visible[..patch.keys];
        let rows = work.weights.chunks_exact_mut(patch.keys);
        vectorized!(for (query, row) in patch.queries.clone().zip(rows) {
            softmax(row, visible, self.seen(query), self.scale());
        });
    }

    fn shard_size(&self) -> usize {
        shard_size(self.samples, LEAST_SCORES / (self.heads * self.queries * self.keys).max(1))
    }

    /// Fills `[samples, queries, heads * value_width]` and, unless empty, `[samples, queries, heads, keys]`.
    pub fn forward(&self, team: &Team, output: &mut [f32], weights: &mut [f32]) {
        let (patches, stride) = (self.patches(), self.heads * self.value_width);
        team.map(
            shards(self.samples, self.shard_size(), [output, weights]),
            |Shard { samples, mut parts }| {
                let [output, weights] = &mut parts[..] else { unreachable!() };
                let mut work = self.work();
                weights.fill(0.0);
                for (s, sample) in samples.enumerate() {
                    self.load(&mut work, sample);
                    for patch in &patches {
                        self.weigh(&mut work, sample, patch);
                        let out = (&mut output[s * self.queries * stride..], stride);
                        work.values.mix(
                            patch,
                            &work.weights,
                            self.columns(patch.head)[1],
                            &mut work.spare,
                            out,
                        );
                        for (row, query) in patch.queries.clone().enumerate() {
                            let at =
                                ((s * self.queries + query) * self.heads + patch.head) * self.keys;
                            let Some(to) = weights.get_mut(at..at + self.keys) else { break };
                            let to = &mut to[..patch.keys.min(self.keys)];
                            to.copy_from_slice(&work.weights[row * patch.keys..][..to.len()]);
                        }
                    }
                }
            },
        );
    }

    /// From the output's gradient, fills those of the queries, keys and values.
    pub fn backward(&self, team: &Team, d_output: &[f32], gradients: [&mut [f32]; 3]) {
        let (patches, steps) = (self.patches(), padded(self.keys));
        team.map(
            shards(self.samples, self.shard_size(), gradients),
            |Shard { samples, mut parts }| {
                let [d_queries, d_keys, d_values] = &mut parts[..] else { unreachable!() };
                let mut work = self.work();
                let mut d_scores = Scratch::new(work.weights.len());
                let mut sums =
                    [&work.keys, &work.values].map(|both| Scratch::new(both.columns.len()));
                for (s, sample) in samples.enumerate() {
                    self.load(&mut work, sample);
                    for patch in &patches {
                        self.weigh(&mut work, sample, patch);
                        let ([key, value], m, n) =
                            (self.columns(patch.head), patch.queries.len(), patch.keys);
                        let (d_out, d_stride) =
                            self.part(self.of(d_output, sample), patch, self.value_width);
                        work.values.score(
                            patch,
                            Left::plain(d_out, d_stride),
                            value,
                            &mut d_scores,
                        );
                        let rows =
                            d_scores[..m * n].chunks_exact_mut(n).zip(work.weights.chunks_exact(n));
                        vectorized!(for (d_row, row) in rows {
                            let (mean, scale) = (dot(d_row, row), self.scale());
                            for (d, weight) in d_row.iter_mut().zip(row) {
                                *d = weight * (*d - mean) * scale;
                            }
                        });
                        let (queries, stride) =
                            self.part(self.of(self.inputs[0], sample), patch, self.key_width);
                        let out = (&mut d_queries[s * self.queries * stride..], stride);
                        work.keys.mix(patch, &d_scores, key, &mut work.spare, out);
                        let lefts =
                            [Left::transposed(queries, stride), Left::transposed(d_out, d_stride)];
                        for (side, ([first, width], right)) in
                            [(key, &d_scores), (value, &work.weights)].into_iter().enumerate()
                        {
                            let out = (&mut sums[side][first * steps..], steps);
                            multiply(out, Base::Out, lefts[side], (right, n), [width, m, n]);
                        }
                    }
                    for (sums, (both, out)) in sums
                        .iter_mut()
                        .zip([(&work.keys, &mut *d_keys), (&work.values, &mut *d_values)])
                    {
                        scatter::<false>(
                            sums,
                            &mut out[s * self.keys * both.width..],
                            &both.starts,
                        );
                        sums.fill(0.0);
                    }
                }
            },
        );
    }
}

/// Over the visible scores among the first `seen`; the others become 0. The row is whole vectors.
#[inline(always)]
fn softmax(row: &mut [f32], visible: &[f32], seen: usize, scale: f32) {
    let larger = |a: f32, b: f32| if a > b { a } else { b };
    let (row, mut tops) = (row.as_chunks_mut::<VECTOR>().0, [f32::MIN; VECTOR]);
    for (at, (scores, &visible)) in row.iter_mut().zip(visible.as_chunks::<VECTOR>().0).enumerate()
    {
        for i in 0..VECTOR {
            let inside = (at * VECTOR) as u32 + (i as u32) < seen as u32;
            scores[i] =
                if inside & (visible[i] > 0.0) { scores[i] * scale } else { f32::NEG_INFINITY };
            tops[i] = larger(scores[i], tops[i]);
        }
    }
    let (top, mut totals) = (fold(tops, larger), [0.0; VECTOR]);
    for scores in row.iter_mut() {
        for i in 0..VECTOR {
            scores[i] = exp(scores[i] - top);
            totals[i] += scores[i];
        }
    }
    let total = fold(totals, |a, b| a + b);
    let inverse = if total == 0.0 { 0.0 } else { 1.0 / total };
    for score in row.as_flattened_mut() {
        *score *= inverse;
    }
}
