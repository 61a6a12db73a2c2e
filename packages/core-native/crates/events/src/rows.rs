//! Parts a long table by its column of variables.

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

/// What a variable's rows hold. Each kind includes those before it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Content {
    NoRows,
    Missing,
    Binary,
    Numbers,
}

/// One per code. NaN in `values` is missing.
pub fn contents_by_code(codes: &[i32], values: &[f64], levels: usize) -> Vec<Content> {
    let none = || vec![Content::NoRows; levels];
    let rows = levels.max(1 << 18);
    let parts = codes.par_chunks(rows).zip(values.par_chunks(rows)).map(|(codes, values)| {
        let mut contents = none();
        for (&code, &value) in codes.iter().zip(values) {
            let Some(own) = contents.get_mut(code as usize) else { continue };
            if *own < Content::Numbers {
                *own = (*own).max(match value {
                    0.0 | 1.0 => Content::Binary,
                    _ if value.is_nan() => Content::Missing,
                    _ => Content::Numbers,
                });
            }
        }
        contents
    });
    parts.reduce(none, |a, b| a.into_iter().zip(b).map(|(a, b)| a.max(b)).collect())
}
