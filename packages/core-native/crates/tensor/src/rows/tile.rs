//! Some rows of a call: where they lie in its arrays, and what both passes compute alike.

use super::Call;
use super::program::{Input, Parameter, Program};
use crate::transpose::ABSENT;
use std::borrow::Cow;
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

/// Where each row starts in an array, or `ABSENT`.
pub type Starts = [usize; ROWS];

pub struct Tile<'a> {
    pub program: &'a Program,
    pub call: &'a Call<'a>,
    /// Counted over all samples and steps.
    pub rows: Range<usize>,
    /// The first sample of its shard, from which all starts count.
    origin: usize,
    /// Of each input, with no lag.
    starts: Vec<Starts>,
}

impl<'a> Tile<'a> {
    pub fn new(program: &'a Program, call: &'a Call, rows: Range<usize>, origin: usize) -> Self {
        let mut tile = Self { program, call, rows, origin, starts: Vec::new() };
        tile.starts = (0..call.inputs.len()).map(|input| tile.lagged_starts(input, 0)).collect();
        tile
    }

    #[inline(always)]
    pub fn parameter(&self, parameter: Parameter, len: usize) -> &'a [f32] {
        &self.call.weights[parameter.tensor][parameter.offset..][..len]
    }

    /// An array of the call, from the shard's first sample.
    pub fn own(&self, array: &'a [f32]) -> &'a [f32] {
        &array[array.len() / self.call.samples * self.origin..]
    }

    pub fn output_starts(&self, width: usize) -> Starts {
        let (mut starts, first) = ([ABSENT; ROWS], self.origin * self.call.steps);
        for (start, row) in starts.iter_mut().zip(self.rows.clone()) {
            *start = (row - first) * width;
        }
        starts
    }

    fn lagged_starts(&self, input: usize, lag: usize) -> Starts {
        let (Input { width, timed }, steps) = (self.program.inputs[input], self.call.steps);
        let given = self.call.inputs[input].len() / (self.call.samples * width.max(1));
        let (mut sample, mut step) =
            (self.rows.start / steps - self.origin, self.rows.start % steps);
        let mut starts = [ABSENT; ROWS];
        for start in &mut starts[..self.rows.len()] {
            if let Some(own) = if timed { (step + given).checked_sub(steps + lag) } else { Some(0) }
            {
                *start = (sample * given + own) * width;
            }
            (sample, step) = if step + 1 == steps { (sample + 1, 0) } else { (sample, step + 1) };
        }
        starts
    }

    pub fn input_starts(&self, input: usize, lag: usize) -> Cow<'_, Starts> {
        match lag {
            0 => Cow::Borrowed(&self.starts[input]),
            _ => Cow::Owned(self.lagged_starts(input, lag)),
        }
    }

    /// Where the vector of each row's code starts in a table.
    pub fn table_starts(
        &self,
        input: usize,
        column: usize,
        [classes, width]: [usize; 2],
    ) -> Starts {
        let (mut starts, codes) =
            (self.starts[input], &self.own(self.call.inputs[input])[column..]);
        for start in starts.iter_mut().filter(|start| **start != ABSENT) {
            let code = codes[*start] as u32 as usize;
            assert!(code < classes, "the code {code} has no embedding");
            *start = code * width;
        }
        starts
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
