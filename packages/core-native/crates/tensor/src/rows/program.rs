//! A program as it is described, and where its values lie in a tile.

use super::tile::ROWS;
use crate::math::add_to;
use crate::padded;
use serde::Deserialize;
use std::ops::Range;

/// Where a parameter starts among the weights.
#[derive(Clone, Copy, Deserialize)]
pub struct Parameter {
    pub tensor: usize,
    pub offset: usize,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Activation {
    Elu,
    Relu,
    Selu,
    Sigmoid,
    Softplus,
}

/// The TypeScript type of the same name documents each one.
#[derive(Deserialize)]
#[serde(tag = "op", rename_all = "camelCase")]
pub enum Op {
    Zeros,
    Input { input: usize, start: usize, lag: usize },
    Embed { input: usize, columns: Vec<usize>, table: Parameter, classes: usize, padded: bool },
    Columns { start: usize },
    Concat,
    Linear { weight: Parameter, bias: Option<Parameter> },
    Activation { kind: Activation },
    Dropout { rate: f32 },
    Glu,
    Sum { factor: f32 },
    Mix,
    Norm { gain: Parameter, bias: Parameter, epsilon: f32 },
    Resample { gate: Parameter },
    Softmax,
}

#[derive(Deserialize)]
pub struct Node {
    #[serde(flatten)]
    pub op: Op,
    pub width: usize,
    /// Earlier nodes.
    pub of: Vec<usize>,
    /// Its first column in a tile.
    #[serde(skip)]
    pub column: usize,
    /// Where the gradients of its parameters are summed.
    #[serde(skip)]
    pub sums: Range<usize>,
    /// Whether the backward pass needs its value.
    #[serde(skip)]
    pub recomputed: bool,
}

#[derive(Clone, Copy, Deserialize)]
pub struct Input {
    pub width: usize,
    /// Whether it has an axis of steps.
    pub timed: bool,
}

#[derive(Deserialize)]
pub struct Description {
    inputs: Vec<Input>,
    nodes: Vec<Node>,
    outputs: Vec<usize>,
}

#[derive(Deserialize)]
#[serde(from = "Description")]
pub struct Program {
    pub(super) inputs: Vec<Input>,
    pub(super) nodes: Vec<Node>,
    pub(super) outputs: Vec<usize>,
    /// Of a tile.
    pub(super) columns: usize,
    pub(super) widest: usize,
    pub(super) sums: usize,
}

impl From<Description> for Program {
    fn from(Description { inputs, mut nodes, outputs }: Description) -> Self {
        let (mut columns, mut sums) = (0, 0);
        for index in 0..nodes.len() {
            let (earlier, [node, ..]) = nodes.split_at_mut(index) else { unreachable!() };
            let source = node.of.first().map(|&of| &earlier[of]);
            if let (Op::Columns { start }, Some(source)) = (&node.op, source) {
                node.column = source.column + start;
            } else {
                node.column = columns;
                columns += node.width;
            }
            let size = match node.op {
                Op::Embed { classes, .. } => classes * node.width,
                // The last row is the bias.
                Op::Linear { .. } => (source.map_or(0, |of| of.width) + 1) * padded(node.width),
                Op::Norm { .. } => 2 * node.width,
                Op::Resample { .. } => node.width,
                _ => 0,
            };
            node.sums = sums..sums + size;
            sums += padded(size);
        }
        for index in (0..nodes.len()).rev() {
            let (earlier, [node, ..]) = nodes.split_at_mut(index) else { unreachable!() };
            node.recomputed |= matches!(node.op, Op::Activation { .. } | Op::Softmax);
            let reads_inputs = matches!(
                node.op,
                Op::Linear { .. } | Op::Glu | Op::Mix | Op::Norm { .. } | Op::Resample { .. }
            );
            for &of in &node.of {
                earlier[of].recomputed |= node.recomputed || reads_inputs;
            }
        }
        let widest = padded(nodes.iter().map(|node| node.width).max().unwrap_or(0));
        Self { inputs, nodes, outputs, columns, widest, sums }
    }
}

impl Node {
    /// Its part of a tile.
    pub fn span(&self) -> Range<usize> {
        self.column * ROWS..(self.column + self.width) * ROWS
    }

    /// Adds its sums to the gradients of its parameters, which other nodes may share.
    pub fn hand_over(&self, sums: &[f32], gradients: &mut [&mut [f32]]) {
        let (sums, width) = (&sums[self.sums.clone()], self.width);
        let mut add = |to: Parameter, at: usize, values: &[f32]| {
            add_to(&mut gradients[to.tensor][to.offset + at..][..values.len()], values);
        };
        match self.op {
            Op::Embed { table, padded, .. } => {
                let frozen = if padded { width } else { 0 };
                add(table, frozen, &sums[frozen..]);
            }
            Op::Linear { weight, bias } => {
                let (rows, last) = sums.split_at(sums.len() - padded(width));
                for (row, values) in rows.chunks_exact(padded(width)).enumerate() {
                    add(weight, row * width, &values[..width]);
                }
                if let Some(bias) = bias {
                    add(bias, 0, &last[..width]);
                }
            }
            Op::Norm { gain, bias, .. } => {
                add(gain, 0, &sums[..width]);
                add(bias, 0, &sums[width..]);
            }
            Op::Resample { gate } => add(gate, 0, sums),
            _ => {}
        }
    }
}
