//! Merges the cells of several series, or of several times, into one.

use crate::cells::{Combine, scatter};
use std::collections::BTreeMap;

#[derive(Debug, Clone, Copy, PartialEq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Summary {
    Sum,
    Mean,
    /// For the codes of categories. The least code wins a tie.
    Commonest,
}

#[derive(Debug, Clone, Copy, serde::Deserialize)]
pub struct Rule {
    pub summary: Summary,
    /// Whether one missing value makes the result missing. Otherwise it is skipped.
    pub strict: bool,
}

/// How often each code occurs.
#[derive(Debug, Clone, Default)]
pub struct Tally(BTreeMap<i64, i64>);

impl Tally {
    pub fn add(&mut self, code: f64, times: i64) {
        if !code.is_nan() {
            *self.0.entry(code as i64).or_default() += times;
        }
    }

    pub fn commonest(&self) -> f64 {
        let best = self.0.iter().rev().filter(|entry| *entry.1 > 0).max_by_key(|entry| entry.1);
        best.map_or(f64::NAN, |(&code, _)| code as f64)
    }
}

/// Summarises the values of each of `size` cells. A value whose cell is -1 is left out.
pub fn aggregate(values: &[f64], cells: &[i32], size: usize, rule: Rule) -> Vec<f64> {
    let placed = || values.iter().zip(cells).filter(|(_, cell)| **cell >= 0);
    let mut out = match rule.summary {
        Summary::Sum => scatter(values, cells, size, Combine::Sum),
        Summary::Mean => scatter(values, cells, size, Combine::Mean),
        Summary::Commonest => {
            let mut tallies = vec![Tally::default(); size];
            placed().for_each(|(&code, &cell)| tallies[cell as usize].add(code, 1));
            tallies.iter().map(Tally::commonest).collect()
        }
    };
    if rule.strict {
        let missing = placed().filter(|(value, _)| value.is_nan());
        missing.for_each(|(_, &cell)| out[cell as usize] = f64::NAN);
    }
    out
}
