//! Grows one tree, always splitting the leaf that gains most.

use super::bins::Binned;
use super::histogram::{Histogram, Packed, Split};
use std::ops::Range;

pub enum Node {
    /// The right child follows the left.
    Branch { split: Split, left: usize },
    /// Ranges of the fitted and of the other rows, as [`Grower::grow`] reorders them.
    Leaf { fitted: Range<usize>, others: Range<usize> },
}

pub struct Grower<'a> {
    pub binned: &'a Binned,
    pub gradients: &'a [Packed],
    pub features: &'a [usize],
    pub max_leaves: usize,
    pub min_weight: f32,
}

/// Moves the rows that go left to the front, keeping their order, and returns both ranges.
fn partition(
    all: &mut [u32],
    range: Range<usize>,
    bins: &[u8],
    last_left: u8,
    scratch: &mut [u32],
) -> [Range<usize>; 2] {
    let rows = &mut all[range.clone()];
    let (mut left, mut right) = (0, 0);
    // Writing to both sides avoids a branch that could not be predicted.
    for index in 0..rows.len() {
        let row = rows[index];
        let goes_left = usize::from(bins[row as usize] <= last_left);
        (rows[left], scratch[right]) = (row, row);
        (left, right) = (left + goes_left, right + 1 - goes_left);
    }
    rows[left..].copy_from_slice(&scratch[..right]);
    [range.start..range.start + left, range.start + left..range.end]
}

impl Grower<'_> {
    /// Learns from `fitted`, and sorts both it and `others` by leaf.
    pub fn grow(&self, fitted: &mut [u32], others: &mut [u32]) -> Vec<Node> {
        let mut scratch = vec![0; fitted.len().max(others.len())];
        let mut nodes = vec![Node::Leaf { fitted: 0..fitted.len(), others: 0..others.len() }];
        let splittable = |node: usize, histogram: Histogram| {
            histogram
                .best_split(self.features, self.min_weight)
                .map(|split| (node, split, histogram))
        };
        let mut open: Vec<_> =
            splittable(0, Histogram::of(self.binned, fitted, self.gradients)).into_iter().collect();
        for leaves in 2..=self.max_leaves {
            let Some(best) =
                (0..open.len()).max_by(|&a, &b| open[a].1.gain.total_cmp(&open[b].1.gain))
            else {
                break;
            };
            let (node, split, histogram) = open.swap_remove(best);
            let left = nodes.len();
            let Node::Leaf { fitted: own, others: other } =
                std::mem::replace(&mut nodes[node], Node::Branch { split, left })
            else {
                unreachable!("only leaves are open")
            };
            let bins = &self.binned.by_column[split.feature];
            let sides = partition(fitted, own, bins, split.bin, &mut scratch);
            let other_sides = partition(others, other, bins, split.bin, &mut scratch);
            if leaves < self.max_leaves {
                let small = usize::from(sides[1].len() < sides[0].len());
                let counted =
                    Histogram::of(self.binned, &fitted[sides[small].clone()], self.gradients);
                open.extend(splittable(left + 1 - small, histogram.without(&counted)));
                open.extend(splittable(left + small, counted));
            }
            nodes.extend(
                sides
                    .into_iter()
                    .zip(other_sides)
                    .map(|(fitted, others)| Node::Leaf { fitted, others }),
            );
        }
        nodes
    }
}
