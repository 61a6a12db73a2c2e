//! Working memory that is used again, since fresh pages cost more than the arithmetic on them.

use crate::math::add_to;
use bytemuck::{Pod, Zeroable};
use foretide_base::vectorized;
use std::ops::{Deref, DerefMut};
use std::sync::{Mutex, PoisonError};

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
struct CacheLine([f32; 16]);

static FREE: Mutex<Vec<Vec<CacheLine>>> = Mutex::new(Vec::new());

/// Beyond this many idle bytes, the oldest buffers are freed.
const MOST_IDLE: usize = 256 << 20;

/// Zeros that start on a cache line.
pub struct Scratch {
    lines: Vec<CacheLine>,
    len: usize,
}

impl Scratch {
    pub fn new(len: usize) -> Self {
        let wanted = len.div_ceil(16);
        let capacity = wanted.next_power_of_two();
        let mut lines = {
            let mut free = FREE.lock().unwrap_or_else(PoisonError::into_inner);
            let found = free.iter().rposition(|lines| lines.capacity() == capacity);
            found.map_or_else(|| Vec::with_capacity(capacity), |at| free.remove(at))
        };
        lines.clear();
        lines.resize(wanted, CacheLine::zeroed());
        Self { lines, len }
    }

    /// The sum of the shards' parts, in order.
    pub fn total(parts: Vec<Self>) -> Option<Self> {
        parts.into_iter().reduce(|mut total, part| {
            vectorized!(add_to(&mut total, &part));
            total
        })
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let mut free = FREE.lock().unwrap_or_else(PoisonError::into_inner);
        free.push(std::mem::take(&mut self.lines));
        while free.iter().map(|lines| lines.capacity() * 64).sum::<usize>() > MOST_IDLE {
            free.remove(0);
        }
    }
}

impl Deref for Scratch {
    type Target = [f32];

    fn deref(&self) -> &[f32] {
        &bytemuck::cast_slice(&self.lines)[..self.len]
    }
}

impl DerefMut for Scratch {
    fn deref_mut(&mut self) -> &mut [f32] {
        &mut bytemuck::cast_slice_mut(&mut self.lines)[..self.len]
    }
}
