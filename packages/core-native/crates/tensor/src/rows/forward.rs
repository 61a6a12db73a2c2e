use super::program::{Activation, Op};
use super::tile::{ROWS, SELU_ALPHA, SELU_SCALE, Tile, columns, columns_mut, moments, neighbours};
use crate::math::{Dropout, add_to, exp, sigmoid};
use crate::product::{Base, Left, multiply};
use crate::transpose::gather;
use foretide_base::vectorized;

#[inline(always)]
fn map(y: &mut [f32], x: &[f32], f: impl Fn(f32) -> f32) {
    for (y, &x) in y.iter_mut().zip(x) {
        *y = f(x);
    }
}

fn activate(kind: Activation, y: &mut [f32], x: &[f32]) {
    let (gain, floor) = match kind {
        Activation::Elu => (1.0, 1.0),
        Activation::Selu => (SELU_SCALE, SELU_SCALE * SELU_ALPHA),
        Activation::Relu => return vectorized!(map(y, x, |x| if x < 0.0 { 0.0 } else { x })),
        Activation::Sigmoid => return vectorized!(map(y, x, sigmoid)),
        Activation::Softplus => return map(y, x, |x| if x > 20.0 { x } else { x.exp().ln_1p() }),
    };
    vectorized!(for (y, &x) in y.iter_mut().zip(x) {
        let below = floor * (exp(x) - 1.0);
        *y = if x > 0.0 { gain * x } else { below };
    })
}

impl Tile<'_> {
    /// Computes one node from the earlier ones.
    pub fn forward(&self, index: usize, values: &mut [f32]) {
        let node = &self.program.nodes[index];
        if matches!(node.op, Op::Columns { .. }) {
            return;
        }
        let width = node.width;
        let (earlier, rest) = values.split_at_mut(node.column * ROWS);
        let y = &mut rest[..width * ROWS];
        let of = |at: usize| &earlier[self.program.nodes[node.of[at]].span()];
        match node.op {
            Op::Columns { .. } => {}
            Op::Zeros => y.fill(0.0),
            Op::Input { input, start, lag } => {
                let values = &self.own(self.call.inputs[input])[start..];
                gather(y, values, &*self.input_starts(input, lag));
            }
            Op::Embed { input, columns: ref members, table, classes, .. } => {
                let table = self.parameter(table, classes * width);
                let starts = |member| self.table_starts(input, member, [classes, width]);
                gather(y, table, &starts(members[0]));
                let mut one = vec![0.0; if members.len() > 1 { y.len() } else { 0 }];
                for &member in &members[1..] {
                    gather(&mut one, table, &starts(member));
                    vectorized!(add_to(y, &one));
                }
            }
            Op::Concat => {
                let mut at = 0;
                for part in (0..node.of.len()).map(of) {
                    y[at..at + part.len()].copy_from_slice(part);
                    at += part.len();
                }
            }
            Op::Linear { weight, bias } => {
                let (x, base) = (
                    of(0),
                    bias.map_or(Base::Zero, |bias| Base::Rows(self.parameter(bias, width))),
                );
                let depth = x.len() / ROWS;
                let weight = Left::transposed(self.parameter(weight, depth * width), width);
                multiply((y, ROWS), base, weight, (x, ROWS), [width, depth, ROWS]);
            }
            Op::Activation { kind } => activate(kind, y, of(0)),
            Op::Dropout { rate } => {
                let Some(seed) = self.call.seed else { return y.copy_from_slice(of(0)) };
                let (dropout, x, first) = (Dropout::new(rate, seed, index), of(0), self.rows.start);
                vectorized!(
                    for (j, (y, x)) in columns_mut(y).iter_mut().zip(columns(x)).enumerate() {
                        for r in 0..ROWS {
                            y[r] = x[r] * dropout.factor(first + r, j);
                        }
                    }
                );
            }
            Op::Glu => {
                let (values, gates) = of(0).split_at(y.len());
                vectorized!(
                    for (y, (value, &gate)) in y.iter_mut().zip(values.iter().zip(gates)) {
                        *y = value * sigmoid(gate);
                    }
                );
            }
            Op::Sum { factor } => vectorized! {
                map(y, of(0), |x| x * factor);
                for part in 1..node.of.len() {
                    for (y, x) in y.iter_mut().zip(of(part)) {
                        *y += x * factor;
                    }
                }
            },
            Op::Mix => vectorized! {
                y.fill(0.0);
                for (part, &weight) in columns(of(0)).iter().enumerate() {
                    for (y, &x) in columns_mut(y).iter_mut().zip(columns(of(part + 1))) {
                        for r in 0..ROWS {
                            y[r] += weight[r] * x[r];
                        }
                    }
                }
            },
            Op::Norm { gain, bias, epsilon } => vectorized! {
                let (x, y) = (columns(of(0)), columns_mut(y));
                let (gain, bias) = (self.parameter(gain, width), self.parameter(bias, width));
                let (mean, inverse) = moments(x, epsilon);
                for j in 0..width {
                    let (x, y, gain, bias) = (x[j], &mut y[j], gain[j], bias[j]);
                    for r in 0..ROWS {
                        y[r] = (x[r] - mean[r]) * inverse[r] * gain + bias;
                    }
                }
            },
            Op::Resample { gate } => vectorized! {
                let (x, gate) = (columns(of(0)), self.parameter(gate, width));
                for (j, y) in columns_mut(y).iter_mut().enumerate() {
                    let (below, above, share) = neighbours(j, x.len(), width);
                    let (a, b, gain) = (x[below], x[above], 2.0 * sigmoid(gate[j]));
                    for r in 0..ROWS {
                        y[r] = gain * (a[r] + share * (b[r] - a[r]));
                    }
                }
            },
            Op::Softmax => vectorized! {
                let (x, y) = (columns(of(0)), columns_mut(y));
                let (mut top, mut total) = (x[0], [0.0; ROWS]);
                for x in x {
                    for r in 0..ROWS {
                        top[r] = if x[r] > top[r] { x[r] } else { top[r] };
                    }
                }
                for (y, &x) in y.iter_mut().zip(x) {
                    for r in 0..ROWS {
                        y[r] = exp(x[r] - top[r]);
                        total[r] += y[r];
                    }
                }
                for y in y {
                    for r in 0..ROWS {
                        y[r] /= total[r];
                    }
                }
            },
        }
    }
}
