//! Parts a table by a column of codes, such as the variables of a long table.

use rayon::prelude::*;

/// The rows that have each code, ascending. Those with a negative code are left out.
pub fn rows_by_code(codes: &[i32], levels: usize) -> Vec<Vec<u32>> {
    let mut sizes = vec![0; levels];
    codes.iter().filter(|&&code| code >= 0).for_each(|&code| sizes[code as usize] += 1);
    let mut rows: Vec<Vec<u32>> = sizes.into_iter().map(Vec::with_capacity).collect();
    for (row, &code) in codes.iter().enumerate().filter(|&(_, &code)| code >= 0) {
        rows[code as usize].push(row as u32);
    }
    rows
}

/// What the rows of one code hold. Each kind includes those before it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Content {
    NoRows,
    Missing,
    Binary,
    Numbers,
    /// Sums of their squares would overflow.
    TooLarge,
}

/// One per code, and a last one for negative codes. NaN is missing, and so is all with no `values`.
pub fn contents_by_code(codes: &[i32], values: Option<&[f64]>, levels: usize) -> Vec<Content> {
    let none = || vec![Content::NoRows; levels + 1];
    let rows = levels.max(1 << 18);
    let parts = codes.par_chunks(rows).enumerate().map(|(part, codes)| {
        let mut contents = none();
        let Some(values) = values else {
            codes.iter().for_each(|&code| contents[levels.min(code as usize)] = Content::Missing);
            return contents;
        };
        for (&code, &value) in codes.iter().zip(&values[part * rows..]) {
            let own = &mut contents[levels.min(code as usize)];
            if *own < Content::Numbers || value.abs() > 1e150 {
                *own = (*own).max(match value.abs() {
                    _ if value == 0.0 || value == 1.0 => Content::Binary,
                    ..=1e150 => Content::Numbers,
                    _ if value.is_nan() => Content::Missing,
                    _ => Content::TooLarge,
                });
            }
        }
        contents
    });
    parts.reduce(none, |a, b| a.into_iter().zip(b).map(|(a, b)| a.max(b)).collect())
}
