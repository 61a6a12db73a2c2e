//! One LSTM layer over whole sequences, with the gates i, f, g, o.

use crate::math::{add_to, sigmoid, tanh};
use crate::product::{Base, Left, multiply};
use crate::scratch::Scratch;
use crate::team::{Shard, Team, shard_size, shards};
use crate::transpose::{gather, regular};
use crate::{VECTOR, padded};
use foretide_base::vectorized;

/// The four gates of one vector of units lie side by side, in a panel this wide.
const PANEL: usize = 4 * VECTOR;
/// With fewer samples, a step would wait on reading the weights.
const LEAST_SAMPLES: usize = 16;

type Vector = [f32; VECTOR];

pub struct Lstm<'a> {
    pub samples: usize,
    pub steps: usize,
    pub input_width: usize,
    pub width: usize,
    /// Past its length a sample's output is 0, and its state stays as it is.
    pub lengths: &'a [f32],
    /// `[input_width + width + 2, 4 * width]`: input weights, recurrent weights and two biases.
    pub weights: &'a [f32],
    /// The gates i, f and o are 0.2x + 0.5 within 0 and 1, as in tfjs-layers, and not sigmoids.
    pub hard_gates: bool,
}

/// What the backward pass needs of one shard. Rows are ordered by step, then sample.
struct Record<Values> {
    /// The input and the hidden state before it, each padded.
    joined: Values,
    /// After their activations.
    gates: Values,
    /// Before each step, and after the last.
    cells: Values,
}

impl Lstm<'_> {
    /// Of the input, the state, and both.
    fn padded_widths(&self) -> [usize; 3] {
        let (input, state) = (padded(self.input_width), padded(self.width));
        [input, state, input + state]
    }

    /// The sizes of a record's first two parts, for `samples`.
    fn record_cuts(&self, samples: usize) -> [usize; 2] {
        let [_, state, joined] = self.padded_widths();
        [joined, 4 * state].map(|width| (self.steps + 1) * samples * width)
    }

    /// Floats per sample that `forward` records.
    pub fn record_size(&self) -> usize {
        self.record_cuts(1).iter().sum::<usize>() + (self.steps + 1) * padded(self.width)
    }

    fn length(&self, sample: usize) -> usize {
        (self.lengths[sample] as usize).min(self.steps)
    }

    /// Pairs each run of `weights` with its place among the panels, whose last row is the bias.
    fn for_each_run(&self, mut visit: impl FnMut(usize, usize, usize)) {
        let [input, _, joined] = self.padded_widths();
        for row in 0..self.input_width + self.width + 2 {
            let to = match row.checked_sub(self.input_width) {
                None => row,
                Some(unit) if unit < self.width => input + unit,
                Some(_) => joined,
            };
            for gate in 0..4 {
                for unit in (0..self.width).step_by(VECTOR) {
                    let place = (unit / VECTOR * (joined + 1) + to) * PANEL + gate * VECTOR;
                    visit(
                        (row * 4 + gate) * self.width + unit,
                        place,
                        VECTOR.min(self.width - unit),
                    );
                }
            }
        }
    }

    /// `[panels, joined + 1, PANEL]`.
    fn panels(&self) -> Scratch {
        let [_, state, joined] = self.padded_widths();
        let mut panels = Scratch::new((joined + 1) * 4 * state);
        vectorized!(self.for_each_run(
            #[inline(always)]
            |from, to, len| add_to(&mut panels[to..to + len], &self.weights[from..])
        ));
        panels
    }

    /// From `x` and the first hidden and cell states, fills the output, the last states and a record.
    pub fn forward(&self, team: &Team, [x, hidden, cell]: [&[f32]; 3], results: [&mut [f32]; 4]) {
        let ([input, state, joined], panels) = (self.padded_widths(), self.panels());
        let (width, size) = (self.width, shard_size(self.samples, LEAST_SAMPLES));
        team.map(shards(self.samples, size, results), |Shard { samples, mut parts }| {
            let [output, last_hidden, last_cell, record] = &mut parts[..] else { unreachable!() };
            let count = samples.len();
            let [first, second] = self.record_cuts(count);
            let (joined_rows, rest) = record.split_at_mut(first);
            let (gates, cells) = rest.split_at_mut(second);
            let record = Record { joined: joined_rows, gates, cells };
            record.joined[..count * joined].fill(0.0);
            record.cells[..count * state].fill(0.0);
            for (s, sample) in samples.clone().enumerate() {
                record.joined[s * joined + input..][..width]
                    .copy_from_slice(&hidden[sample * width..][..width]);
                record.cells[s * state..][..width]
                    .copy_from_slice(&cell[sample * width..][..width]);
            }
            let longest = samples.clone().map(|sample| self.length(sample)).max().unwrap_or(0);
            for step in 0..longest {
                let (now, next) =
                    record.joined[step * count * joined..].split_at_mut(count * joined);
                let gates = &mut record.gates[step * count * 4 * state..][..count * 4 * state];
                for (row, sample) in now.chunks_exact_mut(joined).zip(samples.clone()) {
                    let (given, padding) = row[..input].split_at_mut(self.input_width);
                    given.copy_from_slice(
                        &x[(sample * self.steps + step) * given.len()..][..given.len()],
                    );
                    padding.fill(0.0);
                }
                for (p, panel) in panels.chunks_exact((joined + 1) * PANEL).enumerate() {
                    let out = (&mut gates[p * PANEL..], 4 * state);
                    multiply(
                        out,
                        Base::Columns(&panel[joined * PANEL..]),
                        Left::plain(now, joined),
                        (panel, PANEL),
                        [count, joined, PANEL],
                    );
                }
                let (before, after) =
                    record.cells[step * count * state..].split_at_mut(count * state);
                let mut hidden_rows = next.chunks_exact_mut(joined).map(|row| &mut row[input..]);
                vectorized!(for (s, hidden) in hidden_rows.by_ref().take(count).enumerate() {
                    let cells = (&before[s * state..][..state], &mut after[s * state..][..state]);
                    advance(
                        &mut gates[s * 4 * state..][..4 * state],
                        cells,
                        hidden,
                        self.hard_gates,
                    );
                });
            }
            // The states after a sample's own length are computed, but nothing reads them.
            for (s, sample) in samples.enumerate() {
                let length = self.length(sample);
                let hidden =
                    |step: usize| &record.joined[(step * count + s) * joined + input..][..width];
                let rows = output[s * self.steps * width..].chunks_exact_mut(width);
                for (step, row) in rows.take(self.steps).enumerate() {
                    if step < length {
                        row.copy_from_slice(hidden(step + 1))
                    } else {
                        row.fill(0.0)
                    }
                }
                last_hidden[s * width..][..width].copy_from_slice(hidden(length));
                last_cell[s * width..][..width]
                    .copy_from_slice(&record.cells[(length * count + s) * state..][..width]);
            }
        });
    }

    /// From the gradients of the three results, fills those of the three inputs and of the weights.
    pub fn backward(
        &self,
        team: &Team,
        record: &[f32],
        [d_output, d_last_hidden, d_last_cell]: [&[f32]; 3],
        [dx, d_hidden, d_cell, d_weights]: [&mut [f32]; 4],
    ) {
        let ([input, state, joined], panels) = (self.padded_widths(), self.panels());
        let (width, size) = (self.width, shard_size(self.samples, LEAST_SAMPLES));
        let (mut turned, starts) =
            (Scratch::new(4 * state * joined), regular(joined, PANEL, joined));
        for (to, panel) in
            turned.chunks_exact_mut(PANEL * joined).zip(panels.chunks_exact((joined + 1) * PANEL))
        {
            gather(to, panel, &starts);
        }
        let sums = team.map(
            shards(self.samples, size, [dx, d_hidden, d_cell]),
            |Shard { samples, mut parts }| {
                let [dx, d_hidden, d_cell] = &mut parts[..] else { unreachable!() };
                let count = samples.len();
                let [first, second] = self.record_cuts(count);
                let own = &record[samples.start * self.record_size()..];
                let record =
                    Record { joined: own, gates: &own[first..], cells: &own[first + second..] };
                let longest = samples.clone().map(|sample| self.length(sample)).max().unwrap_or(0);
                let [mut d_joined, mut d_cells] =
                    [joined, state].map(|width| Scratch::new(count * width));
                let mut d_gates = Scratch::new(CHUNK * count * 4 * state);
                let mut sums = Scratch::new(panels.len());
                dx[..].fill(0.0);
                for step in (0..=longest).rev() {
                    for (s, sample) in samples
                        .clone()
                        .enumerate()
                        .filter(|&(_, sample)| self.length(sample) == step)
                    {
                        add_to(
                            &mut d_joined[s * joined + input..][..width],
                            &d_last_hidden[sample * width..],
                        );
                        add_to(&mut d_cells[s * state..][..width], &d_last_cell[sample * width..]);
                    }
                    let Some(step) = step.checked_sub(1) else { break };
                    let d_now =
                        &mut d_gates[step % CHUNK * count * 4 * state..][..count * 4 * state];
                    vectorized!(for (s, sample) in samples.clone().enumerate() {
                        let (row, dh) =
                            (step * count + s, &mut d_joined[s * joined + input..][..state]);
                        let d_row = &mut d_now[s * 4 * state..][..4 * state];
                        if step >= self.length(sample) {
                            d_row.fill(0.0);
                            continue;
                        }
                        add_to(&mut dh[..width], &d_output[(sample * self.steps + step) * width..]);
                        let cells =
                            [row, row + count].map(|row| &record.cells[row * state..][..state]);
                        retreat(
                            &record.gates[row * 4 * state..],
                            cells,
                            dh,
                            &mut d_cells[s * state..],
                            d_row,
                            self.hard_gates,
                        );
                    });
                    let left = Left::plain(d_now, 4 * state);
                    multiply(
                        (&mut d_joined, joined),
                        Base::Zero,
                        left,
                        (&turned, joined),
                        [count, 4 * state, joined],
                    );
                    for (s, row) in d_joined.chunks_exact(joined).enumerate() {
                        let at = (s * self.steps + step) * self.input_width;
                        dx[at..][..self.input_width].copy_from_slice(&row[..self.input_width]);
                    }
                    if step % CHUNK == 0 {
                        let rows = CHUNK.min(longest - step) * count;
                        let inputs = &record.joined[step * count * joined..];
                        self.add_weight_gradient(&mut sums, inputs, &d_gates[..rows * 4 * state]);
                    }
                }
                for s in 0..count {
                    d_hidden[s * width..][..width]
                        .copy_from_slice(&d_joined[s * joined + input..][..width]);
                    d_cell[s * width..][..width].copy_from_slice(&d_cells[s * state..][..width]);
                }
                sums
            },
        );
        d_weights.fill(0.0);
        if let Some(total) = Scratch::total(sums) {
            self.for_each_run(|to, from, len| {
                d_weights[to..to + len].copy_from_slice(&total[from..from + len])
            });
        }
    }

    fn add_weight_gradient(&self, sums: &mut [f32], inputs: &[f32], d_gates: &[f32]) {
        let [_, state, joined] = self.padded_widths();
        let (left, rows) = (Left::transposed(inputs, joined), d_gates.len() / (4 * state));
        for (p, panel) in sums.chunks_exact_mut((joined + 1) * PANEL).enumerate() {
            let right = (&d_gates[p * PANEL..], 4 * state);
            multiply((panel, PANEL), Base::Out, left, right, [joined, rows, PANEL]);
            multiply(
                (&mut panel[joined * PANEL..], PANEL),
                Base::Out,
                Left::ONES,
                right,
                [1, rows, PANEL],
            );
        }
    }
}

/// Steps whose gradients of the weights are summed in one product.
const CHUNK: usize = 8;

#[inline(always)]
fn vectors(values: &[f32]) -> &[Vector] {
    values.as_chunks().0
}

/// One step of one sample: activates the gates, and writes the next cell and hidden states.
#[inline(always)]
fn advance(
    gates: &mut [f32],
    (before, after): (&[f32], &mut [f32]),
    hidden: &mut [f32],
    hard_gates: bool,
) {
    let states =
        after.as_chunks_mut::<VECTOR>().0.iter_mut().zip(hidden.as_chunks_mut::<VECTOR>().0);
    for ((panel, &before), (after, hidden)) in
        gates.as_chunks_mut::<PANEL>().0.iter_mut().zip(vectors(before)).zip(states)
    {
        if hard_gates {
            for (at, gate) in panel.iter_mut().enumerate() {
                *gate = if at / VECTOR == 2 {
                    tanh(*gate)
                } else {
                    (0.2 * *gate + 0.5).clamp(0.0, 1.0)
                };
            }
        } else {
            // tanh(x) = 2 sigmoid(2x) - 1, so one loop serves all four gates.
            for (at, gate) in panel.iter_mut().enumerate() {
                let stretch = if at / VECTOR == 2 { 2.0 } else { 1.0 };
                *gate = stretch * sigmoid(stretch * *gate) - (stretch - 1.0);
            }
        }
        let [i, f, g, o]: [Vector; 4] = bytemuck::cast(*panel);
        let (mut cell, mut out) = ([0.0; VECTOR], [0.0; VECTOR]);
        for u in 0..VECTOR {
            cell[u] = f[u] * before[u] + i[u] * g[u];
            out[u] = o[u] * tanh(cell[u]);
        }
        (*after, *hidden) = (cell, out);
    }
}

/// The reverse of `advance`. It moves `d_cell` one step back.
#[inline(always)]
fn retreat(
    gates: &[f32],
    [before, after]: [&[f32]; 2],
    dh: &[f32],
    d_cell: &mut [f32],
    d_gates: &mut [f32],
    hard_gates: bool,
) {
    let slope = |gate: f32| {
        let soft = gate * (1.0 - gate);
        if hard_gates && soft > 0.0 { 0.2 } else { soft }
    };
    for (p, d_panel) in d_gates.as_chunks_mut::<PANEL>().0.iter_mut().enumerate() {
        let [i, f, g, o]: [Vector; 4] = bytemuck::cast(gates.as_chunks::<PANEL>().0[p]);
        let [before, after, dh, mut dc] =
            [before, after, dh, d_cell].map(|values| vectors(values)[p]);
        let mut d = [[0.0; VECTOR]; 4];
        for u in 0..VECTOR {
            let squashed = tanh(after[u]);
            let total = dc[u] + dh[u] * o[u] * (1.0 - squashed * squashed);
            d[0][u] = total * g[u] * slope(i[u]);
            d[1][u] = total * before[u] * slope(f[u]);
            d[2][u] = total * i[u] * (1.0 - g[u] * g[u]);
            d[3][u] = dh[u] * squashed * slope(o[u]);
            // A gradient that has faded this far would turn subnormal, which is slow.
            dc[u] = if (total * f[u]).abs() < 1e-25 { 0.0 } else { total * f[u] };
        }
        *d_panel = bytemuck::cast(d);
        d_cell.as_chunks_mut().0[p] = dc;
    }
}
