use rayon::prelude::*;
use std::ops::Range;

/// Where each series lies in a flat buffer: series `s` is `offsets[s]..offsets[s + 1]`.
#[derive(Debug, Clone, Copy)]
pub struct Offsets<'a>(pub &'a [u32]);

impl Offsets<'_> {
    pub fn count(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub fn range(&self, series: usize) -> Range<usize> {
        self.0[series] as usize..self.0[series + 1] as usize
    }

    /// One mutable slice per series.
    pub fn split<'v, T>(&self, mut values: &'v mut [T]) -> Vec<&'v mut [T]> {
        (0..self.count())
            .map(|series| {
                let (head, tail) =
                    std::mem::take(&mut values).split_at_mut(self.range(series).len());
                values = tail;
                head
            })
            .collect()
    }

    /// At most `limit` series, evenly spaced.
    pub fn spread(&self, limit: usize) -> Vec<usize> {
        let taken = self.count().min(limit);
        (0..taken).map(|i| i * self.count() / taken).collect()
    }
}

/// Row numbers ordered by series, then by `key`, then by row.
pub fn sort_by_series(series: &[i32], key: impl Fn(usize) -> i64 + Sync) -> Vec<u32> {
    let count = series.iter().max().map_or(0, |&last| last as usize + 1);
    let mut offsets = vec![0u32; count + 1];
    for &s in series {
        offsets[s as usize + 1] += 1;
    }
    for s in 0..count {
        offsets[s + 1] += offsets[s];
    }
    let mut next = offsets.clone();
    let mut order = vec![0u32; series.len()];
    for (row, &s) in series.iter().enumerate() {
        order[next[s as usize] as usize] = row as u32;
        next[s as usize] += 1;
    }
    Offsets(&offsets)
        .split(&mut order)
        .into_par_iter()
        .for_each(|rows| rows.sort_by_key(|&row| key(row as usize)));
    order
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sorts_by_series_then_key_and_keeps_ties_in_row_order() {
        let keys = [5, 9, 2, 9, 1];
        assert_eq!(sort_by_series(&[0, 1, 0, 1, 1], |row| keys[row]), [2, 0, 4, 1, 3]);
    }
}
