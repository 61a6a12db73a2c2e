//! Fuses any network that treats each row alone: gated blocks, variable selection, embeddings.
//!
//! A program runs on one tile of rows at a time, which stays in cache from its inputs to its
//! outputs. A tile is stored by column, so vectors run across rows and any width is efficient. The
//! backward pass computes the tile again, and so nothing is kept between the passes.

mod backward;
mod forward;
mod program;
mod tile;

pub use program::Program;

use crate::math::{Dropout, add_to};
use crate::scratch::Scratch;
use crate::team::{Shard, Team, shard_size, shards};
use crate::transpose::{gather, scatter};
use foretide_base::vectorized;
use program::Op;
use tile::{ROWS, Tile};

/// The arguments of one run.
pub struct Call<'a> {
    pub samples: usize,
    /// Of the outputs. An input with more steps gives its last ones, and one with none repeats.
    pub steps: usize,
    /// `[samples, steps, width]` or `[samples, width]`, as the program declares.
    pub inputs: &'a [&'a [f32]],
    pub weights: &'a [&'a [f32]],
    /// Turns dropout on.
    pub seed: Option<u32>,
}

/// Fewer rows than this are not worth a thread, or a copy of the gradient.
const LEAST_ROWS: usize = 384;

impl Program {
    fn tiles<'a>(
        &'a self,
        call: &'a Call,
        shard: &Shard,
    ) -> impl Iterator<Item = Tile<'a>> + use<'a> {
        let [first, end] =
            [shard.samples.start, shard.samples.end].map(|sample| sample * call.steps);
        let origin = shard.samples.start;
        (first..end)
            .step_by(ROWS)
            .map(move |row| Tile::new(self, call, row..end.min(row + ROWS), origin))
    }

    /// Fills `outputs`, each `[samples, steps, width]`.
    pub fn forward(&self, team: &Team, call: &Call, outputs: Vec<&mut [f32]>) {
        let size = shard_size(call.samples, LEAST_ROWS.div_ceil(call.steps));
        team.map(shards(call.samples, size, outputs), |mut shard| {
            let mut values = Scratch::new(self.columns * ROWS);
            for tile in self.tiles(call, &shard) {
                for index in 0..self.nodes.len() {
                    tile.forward(index, &mut values);
                }
                for (&node, output) in self.outputs.iter().zip(&mut shard.parts) {
                    let node = &self.nodes[node];
                    scatter::<false>(&values[node.span()], output, &tile.output_starts(node.width));
                }
            }
        });
    }

    /// From the outputs' gradients, fills those of the inputs and weights. Empty ones are left out.
    pub fn backward(
        &self,
        team: &Team,
        call: &Call,
        output_gradients: &[&[f32]],
        input_gradients: Vec<&mut [f32]>,
        weight_gradients: &mut [&mut [f32]],
    ) {
        let size = shard_size(call.samples, LEAST_ROWS.div_ceil(call.steps));
        let sums = team.map(shards(call.samples, size, input_gradients), |mut shard| {
            let [mut values, mut gradients] = [(); 2].map(|()| Scratch::new(self.columns * ROWS));
            let mut sums = Scratch::new(self.sums);
            let mut spare = Scratch::new(self.widest * ROWS);
            shard.parts.iter_mut().for_each(|part| part.fill(0.0));
            for tile in self.tiles(call, &shard) {
                for index in (0..self.nodes.len()).filter(|&index| self.nodes[index].recomputed) {
                    tile.forward(index, &mut values);
                }
                for (&node, given) in self.outputs.iter().zip(output_gradients) {
                    let node = &self.nodes[node];
                    if given.is_empty() {
                        continue;
                    }
                    let turned = &mut spare[..node.width * ROWS];
                    gather(turned, tile.own(given), &tile.output_starts(node.width));
                    vectorized!(add_to(&mut gradients[node.span()], turned));
                }
                for index in (0..self.nodes.len()).rev() {
                    let into = backward::Sinks { sums: &mut sums, inputs: &mut shard.parts };
                    tile.backward(index, &values, &mut gradients, into, &mut spare);
                }
            }
            sums
        });
        weight_gradients.iter_mut().for_each(|gradient| gradient.fill(0.0));
        if let Some(total) = Scratch::total(sums) {
            self.nodes.iter().for_each(|node| node.hand_over(&total, weight_gradients));
        }
    }

    /// The `[rows, width]` factors of one dropout node, so that other backends can drop the same.
    pub fn dropout_factors(&self, index: usize, seed: u32, factors: &mut [f32]) {
        let node = &self.nodes[index];
        let Op::Dropout { rate } = node.op else { panic!("not a dropout node") };
        let dropout = Dropout::new(rate, seed, index);
        for (row, factors) in factors.chunks_exact_mut(node.width).enumerate() {
            for (column, factor) in factors.iter_mut().enumerate() {
                *factor = dropout.factor(row, column);
            }
        }
    }
}
