use super::program::{Activation, Op};
use super::tile::{
    Column, ROWS, SELU_ALPHA, SELU_SCALE, Tile, columns, columns_mut, moments, neighbours,
};
use crate::math::{Dropout, add_to, dot, exp, sigmoid};
use crate::padded;
use crate::product::{Base, Left, multiply};
use crate::transpose::{scatter, to_rows};
use foretide_base::vectorized;

/// Where gradients leave a tile: the sums for the weights, and the shard's part of the inputs'.
pub struct Sinks<'a, 'b> {
    pub sums: &'a mut [f32],
    pub inputs: &'a mut [&'b mut [f32]],
}

const ONES: Column = [1.0; ROWS];

/// `slope` gets the function's result.
#[inline(always)]
fn chain(dx: &mut [f32], dy: &[f32], y: &[f32], slope: impl Fn(f32) -> f32) {
    for (dx, (dy, &y)) in dx.iter_mut().zip(dy.iter().zip(y)) {
        *dx += dy * slope(y);
    }
}

fn through_activation(kind: Activation, dx: &mut [f32], dy: &[f32], y: &[f32]) {
    let (gain, floor) = match kind {
        Activation::Elu => (1.0, 1.0),
        Activation::Selu => (SELU_SCALE, SELU_SCALE * SELU_ALPHA),
        Activation::Relu => (1.0, 0.0),
        Activation::Sigmoid => return vectorized!(chain(dx, dy, y, |y| y * (1.0 - y))),
        Activation::Softplus => return chain(dx, dy, y, |y| 1.0 - exp(-y)),
    };
    vectorized!(chain(dx, dy, y, |y| if y > 0.0 { gain } else { y + floor }))
}

/// `sums` holds the gains' gradient, and then the biases'.
#[inline(always)]
fn through_norm(
    dx: &mut [Column],
    dy: &[Column],
    x: &[Column],
    gain: &[f32],
    epsilon: f32,
    sums: &mut [f32],
) {
    let (mean, inverse) = moments(x, epsilon);
    let (mut level, mut tilt, width) = ([0.0; ROWS], [0.0; ROWS], x.len());
    for j in 0..width {
        let (mut z, dy, gain) = (x[j], dy[j], gain[j] / width as f32);
        for r in 0..ROWS {
            z[r] = (z[r] - mean[r]) * inverse[r];
            level[r] += dy[r] * gain;
            tilt[r] += dy[r] * gain * z[r];
        }
        sums[j] += dot(&dy, &z);
        sums[width + j] += dot(&dy, &ONES);
    }
    for j in 0..width {
        let (x, dy, dx, gain) = (x[j], dy[j], &mut dx[j], gain[j]);
        for r in 0..ROWS {
            let z = (x[r] - mean[r]) * inverse[r];
            dx[r] += (dy[r] * gain - level[r] - z * tilt[r]) * inverse[r];
        }
    }
}

impl Tile<'_> {
    /// Passes one node's gradient on to the earlier ones, and clears it for the next tile.
    pub fn backward(
        &self,
        index: usize,
        values: &[f32],
        gradients: &mut [f32],
        into: Sinks,
        spare: &mut [f32],
    ) {
        let node = &self.program.nodes[index];
        if matches!(node.op, Op::Columns { .. }) {
            return;
        }
        let (width, sums) = (node.width, &mut into.sums[node.sums.clone()]);
        let (earlier, rest) = gradients.split_at_mut(node.column * ROWS);
        let (dy, y) = (&rest[..width * ROWS], &values[node.span()]);
        let of = |at: usize| self.program.nodes[node.of[at]].span();
        match node.op {
            Op::Columns { .. } | Op::Zeros => {}
            Op::Input { input, start, lag } => {
                if !into.inputs[input].is_empty() {
                    let starts = self.input_starts(input, lag);
                    scatter::<true>(dy, &mut into.inputs[input][start..], &*starts);
                }
            }
            Op::Embed { input, columns: ref members, classes, .. } => {
                for &member in members {
                    scatter::<true>(dy, sums, &self.table_starts(input, member, [classes, width]));
                }
            }
            Op::Concat => vectorized! {
                let mut at = 0;
                for part in (0..node.of.len()).map(of) {
                    add_to(&mut earlier[part.clone()], &dy[at..]);
                    at += part.len();
                }
            },
            Op::Linear { weight, .. } => {
                let (depth, stride) = (of(0).len() / ROWS, padded(width));
                let weight = Left::plain(self.parameter(weight, depth * width), width);
                multiply(
                    (&mut earlier[of(0)], ROWS),
                    Base::Out,
                    weight,
                    (dy, ROWS),
                    [depth, width, ROWS],
                );
                // What lies in the padding of `spare` reaches only the padding of `sums`.
                to_rows(columns(dy), spare, stride);
                let x = Left::plain(&values[of(0)], ROWS);
                multiply(
                    (sums, stride),
                    Base::Out,
                    x,
                    (spare, stride),
                    [depth, self.rows.len(), stride],
                );
                vectorized!(for (sum, dy) in sums[depth * stride..].iter_mut().zip(columns(dy)) {
                    *sum += dot(dy, &ONES);
                });
            }
            Op::Activation { kind } => through_activation(kind, &mut earlier[of(0)], dy, y),
            Op::Dropout { rate } => vectorized! {
                let rate = if self.call.seed.is_some() { rate } else { 0.0 };
                let dropout = Dropout::new(rate, self.call.seed.unwrap_or(0), index);
                let (dx, first) = (columns_mut(&mut earlier[of(0)]), self.rows.start);
                for (j, (dx, &dy)) in dx.iter_mut().zip(columns(dy)).enumerate() {
                    for r in 0..ROWS {
                        dx[r] += dy[r] * dropout.factor(first + r, j);
                    }
                }
            },
            Op::Glu => vectorized! {
                let (x, gates) = values[of(0)].split_at(dy.len());
                let (dx, dgates) = earlier[of(0)].split_at_mut(dy.len());
                let sides = dx.iter_mut().zip(dgates).zip(x.iter().zip(gates));
                for (((dx, dgate), (x, &gate)), dy) in sides.zip(dy) {
                    let open = sigmoid(gate);
                    *dx += dy * open;
                    *dgate += dy * x * open * (1.0 - open);
                }
            },
            Op::Sum { factor } => vectorized!(for part in 0..node.of.len() {
                chain(&mut earlier[of(part)], dy, dy, |_| factor);
            }),
            Op::Mix => {
                vectorized!(for (part, &weight) in columns(&values[of(0)]).iter().enumerate() {
                    let (x, dx) =
                        (columns(&values[of(part + 1)]), columns_mut(&mut earlier[of(part + 1)]));
                    let mut dweight = [0.0; ROWS];
                    for ((dx, &x), &dy) in dx.iter_mut().zip(x).zip(columns(dy)) {
                        for r in 0..ROWS {
                            dx[r] += dy[r] * weight[r];
                            dweight[r] += dy[r] * x[r];
                        }
                    }
                    add_to(&mut columns_mut(&mut earlier[of(0)])[part], &dweight);
                })
            }
            Op::Norm { gain, epsilon, .. } => vectorized! {
                let (x, dx) = (columns(&values[of(0)]), columns_mut(&mut earlier[of(0)]));
                through_norm(dx, columns(dy), x, self.parameter(gain, width), epsilon, sums);
            },
            Op::Resample { gate } => vectorized! {
                let (x, dx) = (columns(&values[of(0)]), columns_mut(&mut earlier[of(0)]));
                for (j, (&dy, &gate)) in columns(dy).iter().zip(self.parameter(gate, width)).enumerate() {
                    let (below, above, share) = neighbours(j, x.len(), width);
                    let (open, mut between) = (sigmoid(gate), x[below]);
                    for r in 0..ROWS {
                        between[r] += share * (x[above][r] - between[r]);
                    }
                    sums[j] += 2.0 * open * (1.0 - open) * dot(&dy, &between);
                    chain(&mut dx[below], &dy, &dy, |_| 2.0 * open * (1.0 - share));
                    chain(&mut dx[above], &dy, &dy, |_| 2.0 * open * share);
                }
            },
            Op::Softmax => vectorized! {
                let mut mean = [0.0; ROWS];
                for (dy, y) in columns(dy).iter().zip(columns(y)) {
                    chain(&mut mean, dy, y, |y| y);
                }
                let dx = columns_mut(&mut earlier[of(0)]);
                for ((dx, &dy), &y) in dx.iter_mut().zip(columns(dy)).zip(columns(y)) {
                    for r in 0..ROWS {
                        dx[r] += y[r] * (dy[r] - mean[r]);
                    }
                }
            },
        }
        rest[..width * ROWS].fill(0.0);
    }
}
