//! Some rows of a call: where they lie in its arrays, and what both passes compute alike.

use super::Call;
use super::program::{Parameter, Program};
use crate::transpose::ABSENT;
use std::array::from_fn;
use std::ops::Range;

pub const ROWS: usize = 64;

/// One value of every row of a tile.
pub type Column = [f32; ROWS];

pub const SELU_SCALE: f32 = 1.050_701;
pub const SELU_ALPHA: f32 = 1.673_263_2;

#[inline(always)]
pub fn columns(values: &[f32]) -> &[Column] {
    values.as_chunks().0
}

#[inline(always)]
pub fn columns_mut(values: &mut [f32]) -> &mut [Column] {
    values.as_chunks_mut().0
}

pub struct Tile<'a> {
    pub program: &'a Program,
    pub call: &'a Call<'a>,
    /// Counted over all samples and steps.
    pub rows: Range<usize>,
    /// The first row of its shard.
    pub base: usize,
    /// The sample and the step of each row.
    places: [(usize, usize); ROWS],
}

impl<'a> Tile<'a> {
    pub fn new(program: &'a Program, call: &'a Call, rows: Range<usize>, base: usize) -> Self {
        let mut next = (rows.start / call.steps, rows.start % call.steps);
        let places = from_fn(|_| {
            let (sample, step) = next;
            next = if step + 1 == call.steps { (sample + 1, 0) } else { (sample, step + 1) };
            (sample, step)
        });
        Self { program, call, rows, base, places }
    }

    #[inline(always)]
    pub fn parameter(&self, parameter: Parameter, len: usize) -> &'a [f32] {
        &self.call.weights[parameter.tensor][parameter.offset..][..len]
    }

    /// Where each row starts in the shard's part of an output.
    pub fn output_starts(&self, width: usize) -> [usize; ROWS] {
        let first = self.rows.start - self.base;
        from_fn(|row| if row < self.rows.len() { (first + row) * width } else { ABSENT })
    }

    /// Where each row reads an input, counted from the sample `origin`.
    pub fn input_starts(
        &self,
        input: usize,
        column: usize,
        lag: usize,
        origin: usize,
    ) -> [usize; ROWS] {
        let declared = &self.program.inputs[input];
        let steps = self.call.inputs[input].len() / (self.call.samples * declared.width);
        from_fn(|row| {
            let (sample, step) = self.places[row];
            let step = match declared.timed {
                true => (step + steps).checked_sub(self.call.steps + lag),
                false => Some(0),
            };
            match step {
                Some(step) if row < self.rows.len() => {
                    ((sample - origin) * steps + step) * declared.width + column
                }
                _ => ABSENT,
            }
        })
    }

    /// Where the vector of each row's code starts in a table.
    pub fn table_starts(
        &self,
        input: usize,
        column: usize,
        [classes, width]: [usize; 2],
    ) -> [usize; ROWS] {
        self.input_starts(input, column, 0, 0).map(|start| {
            let Some(&code) = self.call.inputs[input].get(start) else { return ABSENT };
            assert!(code >= 0.0 && (code as usize) < classes, "the code {code} has no embedding");
            code as usize * width
        })
    }
}

/// Each row's mean, and the inverse of its deviation.
#[inline(always)]
pub fn moments(x: &[Column], epsilon: f32) -> (Column, Column) {
    let (mut mean, mut spread, share) = ([0.0; ROWS], [0.0; ROWS], 1.0 / x.len() as f32);
    for x in x {
        for r in 0..ROWS {
            mean[r] += x[r];
        }
    }
    for mean in &mut mean {
        *mean *= share;
    }
    for x in x {
        for r in 0..ROWS {
            spread[r] += (x[r] - mean[r]) * (x[r] - mean[r]);
        }
    }
    for spread in &mut spread {
        *spread = 1.0 / (*spread * share + epsilon).sqrt();
    }
    (mean, spread)
}

/// The two input columns that an output column lies between, and the second one's share.
#[inline(always)]
pub fn neighbours(column: usize, from: usize, to: usize) -> (usize, usize, f32) {
    let position = (column * (from - 1)) as f32 / (to - 1).max(1) as f32;
    let below = position as usize;
    (below, (below + 1).min(from - 1), position - below as f32)
}
