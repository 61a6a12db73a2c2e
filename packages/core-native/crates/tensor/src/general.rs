//! Stand-ins for the stock kernels that are slowest in JavaScript.

use crate::team::Team;
use foretide_base::vectorized;
use ndarray::linalg::general_mat_mul;
use ndarray::{ArrayView2, ArrayViewMut2, s};

pub fn add(a: &[f32], b: &[f32], sum: &mut [f32]) {
    vectorized!(for (sum, (a, b)) in sum.iter_mut().zip(a.iter().zip(b)) {
        *sum = a + b;
    })
}

/// Copies a box between two arrays. Each axis is its length and its stride in `from` and `to`.
/// Slicing, joining, padding and transposing are all this.
pub fn copy(from: &[f32], to: &mut [f32], axes: &[[usize; 3]]) {
    let (mut outer, mut run) = (axes, 1);
    while let [rest @ .., [len, from_stride, to_stride]] = outer
        && (*len == 1 || (*from_stride == run && *to_stride == run))
    {
        (outer, run) = (rest, run * len);
    }
    copy_runs(from, to, outer, run);
}

fn copy_runs(from: &[f32], to: &mut [f32], axes: &[[usize; 3]], run: usize) {
    match *axes {
        [] => to[..run].copy_from_slice(&from[..run]),
        [[len, a, b]] if run == 1 => (0..len).for_each(|i| to[i * b] = from[i * a]),
        [[len, a, b], ref rest @ ..] => {
            (0..len).for_each(|i| copy_runs(&from[i * a..], &mut to[i * b..], rest, run));
        }
    }
}

/// Rows of the result per job.
const ROWS: usize = 256;

/// `out[batch] = a[batch] × b[batch]`, of sizes `[m, k]` and `[k, n]` once transposed. A side with
/// one matrix serves every batch.
pub fn multiply(team: &Team, sides: [(&[f32], bool); 2], [m, k, n]: [usize; 3], out: &mut [f32]) {
    let matrix = |side: usize, batch: usize, rows: usize, columns: usize| {
        let (data, transposed) = sides[side];
        let data = &data[batch * rows * columns % data.len()..][..rows * columns];
        let shape = if transposed { (columns, rows) } else { (rows, columns) };
        let view = ArrayView2::from_shape(shape, data).expect("the slice has that size");
        if transposed { view.reversed_axes() } else { view }
    };
    let jobs = out.chunks_exact_mut(m * n).enumerate().flat_map(|(batch, out)| {
        out.chunks_mut(ROWS * n).enumerate().map(move |(part, out)| (batch, part * ROWS, out))
    });
    team.map(jobs.collect(), |(batch, first, out)| {
        let rows = out.len() / n;
        let mut out = ArrayViewMut2::from_shape((rows, n), out).expect("whole rows");
        let a = matrix(0, batch, m, k).slice_move(s![first..first + rows, ..]);
        general_mat_mul(1.0, &a, &matrix(1, batch, k, n), 0.0, &mut out);
    });
}
