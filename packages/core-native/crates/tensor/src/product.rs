//! The matrix product inside fused kernels. Their matrices are small and already in cache, where a
//! general library spends longer packing them than multiplying.

use crate::VECTOR;
use pulp::{Arch, Simd, WithSimd};

/// The left side, whose element (i, j) is `data[i * row + j * column]`.
#[derive(Clone, Copy)]
pub struct Left<'a> {
    data: &'a [f32],
    row: usize,
    column: usize,
}

impl<'a> Left<'a> {
    /// Sums the rows of the right side.
    pub const ONES: Self = Self { data: &[1.0], row: 0, column: 0 };

    /// Rows that start `stride` apart.
    pub fn plain(data: &'a [f32], stride: usize) -> Self {
        Self { data, row: stride, column: 1 }
    }

    /// The transpose of such rows.
    pub fn transposed(data: &'a [f32], stride: usize) -> Self {
        Self { data, row: 1, column: stride }
    }
}

/// Terms summed per pass, so that the right side's panel stays in the first cache.
const DEPTH: usize = 160;

/// What a product is added to.
#[derive(Clone, Copy)]
pub enum Base<'a> {
    Zero,
    /// One value for each row, or for each column.
    Rows(&'a [f32]),
    Columns(&'a [f32]),
    /// What the output holds.
    Out,
}

struct Product<'a> {
    base: Base<'a>,
    out: &'a mut [f32],
    out_stride: usize,
    left: Left<'a>,
    right: &'a [f32],
    right_stride: usize,
    size: [usize; 3],
}

/// `out[m, n] = base + left[m, k] × right[k, n]`, each with its row stride. `n` is whole vectors.
pub fn multiply(
    (out, out_stride): (&mut [f32], usize),
    base: Base,
    left: Left,
    (right, right_stride): (&[f32], usize),
    [m, k, n]: [usize; 3],
) {
    if m == 0 || n == 0 {
        return;
    }
    assert!(k > 0 && n.is_multiple_of(VECTOR));
    assert!((m - 1) * left.row + (k - 1) * left.column < left.data.len());
    assert!((k - 1) * right_stride + n <= right.len());
    Arch::new().dispatch(Product {
        base,
        out,
        out_stride,
        left,
        right,
        right_stride,
        size: [m, k, n],
    });
}

impl WithSimd for Product<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(mut self, simd: S) {
        let [_, k, n] = self.size;
        let depth = k.div_ceil(k.div_ceil(DEPTH));
        for first in (0..k).step_by(depth) {
            let terms = [first, k.min(first + depth)];
            let mut column = 0;
            while column < n {
                let vectors = (n - column) / S::F32_LANES;
                column += match vectors {
                    4.. if S::REGISTER_COUNT >= 32 => self.panel::<S, 4>(simd, column, terms),
                    2.. => self.panel::<S, 2>(simd, column, terms),
                    _ => self.panel::<S, 1>(simd, column, terms),
                };
            }
        }
    }
}

#[inline(always)]
fn load<S: Simd, const N: usize>(values: &[f32]) -> [S::f32s; N] {
    bytemuck::pod_read_unaligned(bytemuck::cast_slice(values))
}

impl Product<'_> {
    /// All rows of `N` vectors. Gives the columns done.
    #[inline(always)]
    fn panel<S: Simd, const N: usize>(
        &mut self,
        simd: S,
        column: usize,
        terms: [usize; 2],
    ) -> usize {
        let m = self.size[0];
        let mut row = 0;
        while row < m {
            row += match m - row {
                6 | 7 | 10.. => self.block::<S, 6, N>(simd, row, column, terms),
                4.. => self.block::<S, 4, N>(simd, row, column, terms),
                2.. => self.block::<S, 2, N>(simd, row, column, terms),
                _ => self.block::<S, 1, N>(simd, row, column, terms),
            };
        }
        N * S::F32_LANES
    }

    /// `M` rows of `N` vectors, summed in registers. Gives the rows done.
    #[allow(clippy::needless_range_loop)]
    #[inline(always)]
    fn block<S: Simd, const M: usize, const N: usize>(
        &mut self,
        simd: S,
        row: usize,
        column: usize,
        [first, end]: [usize; 2],
    ) -> usize {
        let (lanes, left) = (S::F32_LANES, self.left);
        let width = N * lanes;
        // Vectors are moved one by one, since a copy of the array would keep it out of registers.
        let mut sums = [[simd.splat_f32s(0.0); N]; M];
        for i in 0..M {
            match if first == 0 { self.base } else { Base::Out } {
                Base::Zero => {}
                Base::Rows(values) => sums[i] = [simd.splat_f32s(values[row + i]); N],
                Base::Columns(values) => sums[i] = load::<S, N>(&values[column..][..width]),
                Base::Out => {
                    sums[i] =
                        load::<S, N>(&self.out[(row + i) * self.out_stride + column..][..width])
                }
            }
        }
        for term in first..end {
            let at = term * self.right_stride + column;
            // SAFETY: term < k and column + width <= n, and `multiply` checked that corner.
            #[allow(unsafe_code)]
            let right = load::<S, N>(unsafe { self.right.get_unchecked(at..at + width) });
            for i in 0..M {
                let at = (row + i) * left.row + term * left.column;
                // SAFETY: row + i < m and term < k, and `multiply` checked that corner.
                #[allow(unsafe_code)]
                let factor = simd.splat_f32s(unsafe { *left.data.get_unchecked(at) });
                for j in 0..N {
                    sums[i][j] = simd.mul_add_e_f32s(factor, right[j], sums[i][j]);
                }
            }
        }
        for i in 0..M {
            let out = &mut self.out[(row + i) * self.out_stride + column..][..width];
            for j in 0..N {
                out[j * lanes..][..lanes].copy_from_slice(bytemuck::cast_slice(&[sums[i][j]]));
            }
        }
        M
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(40))]
        /// Small whole numbers multiply exactly, in any order.
        #[test]
        fn every_instruction_set_equals_the_triple_loop(
            m in 1usize..20, k in 1usize..200, vectors in 1usize..8, transposed: bool, seed: u64,
        ) {
            let (n, mut random) = (vectors * VECTOR, fastrand::Rng::with_seed(seed));
            let mut draw = |len| (0..len).map(|_| f32::from(random.i8(-4..5))).collect::<Vec<_>>();
            let (a, b, start) = (draw(m * k), draw(k * (n + 3)), draw(m * n));
            let left = if transposed { Left::transposed(&a, m) } else { Left::plain(&a, k) };
            let term = |i, j, t| a[i * left.row + t * left.column] * b[t * (n + 3) + j];
            let expected: Vec<f32> = (0..m * n)
                .map(|at| start[at] + (0..k).map(|t| term(at / n, at % n, t)).sum::<f32>())
                .collect();
            let mut sets = vec![Arch::new(), Arch::Scalar];
            #[cfg(target_arch = "x86_64")]
            sets.extend(pulp::x86::V3::try_new().map(Arch::V3));
            for set in sets {
                let mut out = start.clone();
                set.dispatch(Product {
                    base: Base::Out, out: &mut out, out_stride: n, left, right: &b, right_stride: n + 3, size: [m, k, n],
                });
                prop_assert_eq!(&out, &expected);
            }
        }
    }
}
