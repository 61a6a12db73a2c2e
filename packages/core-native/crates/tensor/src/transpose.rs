//! Moves rows into columns and back, eight by eight.

/// In a list of where rows start: there is no such row. It reads as zeros, and is not written.
pub const ABSENT: usize = usize::MAX;

type Square = [[f32; 8]; 8];

fn turn_slowly(square: Square) -> Square {
    std::array::from_fn(|i| std::array::from_fn(|j| square[j][i]))
}

#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn turn_quickly(simd: pulp::x86::V3, square: Square) -> Square {
    let (avx, r): (_, [std::arch::x86_64::__m256; 8]) = (simd.avx, pulp::cast(square));
    let mut pairs = r;
    for i in [0, 2, 4, 6] {
        pairs[i] = avx._mm256_unpacklo_ps(r[i], r[i + 1]);
        pairs[i + 1] = avx._mm256_unpackhi_ps(r[i], r[i + 1]);
    }
    let mut fours = r;
    for (to, from) in [(0, 0), (2, 1), (4, 4), (6, 5)] {
        fours[to] = avx._mm256_shuffle_ps::<0x44>(pairs[from], pairs[from + 2]);
        fours[to + 1] = avx._mm256_shuffle_ps::<0xee>(pairs[from], pairs[from + 2]);
    }
    let mut turned = r;
    for i in 0..4 {
        turned[i] = avx._mm256_permute2f128_ps::<0x20>(fours[i], fours[i + 4]);
        turned[i + 4] = avx._mm256_permute2f128_ps::<0x31>(fours[i], fours[i + 4]);
    }
    pulp::cast(turned)
}

/// Runs the body with the best way to transpose a square.
macro_rules! with_turn {
    ($turn:ident => $body:expr) => {{
        #[cfg(target_arch = "x86_64")]
        if let Some(simd) = pulp::x86::V3::try_new() {
            let $turn = std::convert::identity(
                #[inline(always)]
                |square| turn_quickly(simd, square),
            );
            return simd.vectorize(foretide_base::simd::once(
                #[inline(always)]
                || $body,
            ));
        }
        let $turn = turn_slowly;
        $body
    }};
}

/// Where `count` rows start that lie `stride` apart, padded with absent ones to `len`.
pub fn regular(count: usize, stride: usize, len: usize) -> Vec<usize> {
    (0..len).map(|row| if row < count { row * stride } else { ABSENT }).collect()
}

/// `columns[c, r] = rows[starts[r] + c]`, for all of `columns`. `starts` is a multiple of 8 long.
pub fn gather(columns: &mut [f32], rows: &[f32], starts: &[usize]) {
    let (height, width) = (starts.len(), columns.len() / starts.len());
    with_turn!(turn => for (group, starts) in starts.as_chunks::<8>().0.iter().enumerate() {
        for column in (0..width - width % 8).step_by(8) {
            let mut square = [[0.0; 8]; 8];
            for (row, &start) in square.iter_mut().zip(starts) {
                if start != ABSENT {
                    row.copy_from_slice(&rows[start + column..][..8]);
                }
            }
            for (c, values) in turn(square).iter().enumerate() {
                columns[(column + c) * height + group * 8..][..8].copy_from_slice(values);
            }
        }
        for column in width - width % 8..width {
            for (value, &start) in columns[column * height + group * 8..].iter_mut().zip(starts) {
                *value = if start == ABSENT { 0.0 } else { rows[start + column] };
            }
        }
    })
}

/// The reverse of `gather`. With `ADD`, it adds to the rows.
pub fn scatter<const ADD: bool>(columns: &[f32], rows: &mut [f32], starts: &[usize]) {
    let (height, width) = (starts.len(), columns.len() / starts.len());
    with_turn!(turn => for (group, starts) in starts.as_chunks::<8>().0.iter().enumerate() {
        for column in (0..width - width % 8).step_by(8) {
            let mut square = [[0.0; 8]; 8];
            for (c, values) in square.iter_mut().enumerate() {
                values.copy_from_slice(&columns[(column + c) * height + group * 8..][..8]);
            }
            for (values, &start) in turn(square).iter().zip(starts) {
                if start != ABSENT {
                    let row = &mut rows[start + column..][..8];
                    for i in 0..8 {
                        row[i] = if ADD { row[i] + values[i] } else { values[i] };
                    }
                }
            }
        }
        for column in width - width % 8..width {
            for (value, &start) in columns[column * height + group * 8..].iter().zip(starts) {
                if start != ABSENT {
                    let cell = &mut rows[start + column];
                    *cell = if ADD { *cell + value } else { *value };
                }
            }
        }
    })
}

/// `rows[r, c] = columns[c, r]`, where each column has `HEIGHT` values. Rows lie `stride` apart,
/// and what follows a row's own values, up to a multiple of 8, is overwritten.
pub fn to_rows<const HEIGHT: usize>(columns: &[[f32; HEIGHT]], rows: &mut [f32], stride: usize) {
    with_turn!(turn => for (group, columns) in columns.chunks(8).enumerate() {
        let mut sources = [&columns[0]; 8];
        for (source, column) in sources.iter_mut().zip(columns) {
            *source = column;
        }
        for (first, rows) in (0..HEIGHT).step_by(8).zip(rows.chunks_exact_mut(8 * stride)) {
            let mut square = [[0.0; 8]; 8];
            for (values, source) in square.iter_mut().zip(sources) {
                values.copy_from_slice(&source[first..first + 8]);
            }
            for (r, values) in turn(square).iter().enumerate() {
                rows[r * stride + group * 8..][..8].copy_from_slice(values);
            }
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gather_transposes_and_scatter_undoes_it() {
        let (rows, starts): (Vec<f32>, _) =
            ((0..13 * 19u8).map(f32::from).collect(), regular(13, 19, 16));
        let mut columns = vec![-1.0; 19 * 16];
        gather(&mut columns, &rows, &starts);
        for (at, &value) in columns.iter().enumerate() {
            assert_eq!(value, if at % 16 < 13 { rows[at % 16 * 19 + at / 16] } else { 0.0 });
        }
        let mut back = vec![-1.0; rows.len()];
        scatter::<false>(&columns, &mut back, &starts);
        assert_eq!(back, rows);
        let square = std::array::from_fn(|i| std::array::from_fn(|j| rows[i * 19 + j]));
        assert_eq!(turn_slowly(square)[2][5], rows[5 * 19 + 2]);
    }
}
