//! Threads for kernels that last well under a millisecond.

use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

/// The calling thread and some helpers. It works too, so no call waits for a thread to wake.
pub struct Team {
    helpers: Option<ThreadPool>,
}

impl Team {
    pub fn new(threads: usize) -> Result<Self, ThreadPoolBuildError> {
        let build = || ThreadPoolBuilder::new().num_threads(threads - 1).build();
        Ok(Self { helpers: (threads > 1).then(build).transpose()? })
    }

    /// The result of each job, in order.
    pub(crate) fn map<Job: Send, Out: Send>(
        &self,
        jobs: Vec<Job>,
        work: impl Fn(Job) -> Out + Sync,
    ) -> Vec<Out> {
        let Some(pool) = self.helpers.as_ref().filter(|_| jobs.len() > 1) else {
            return jobs.into_iter().map(work).collect();
        };
        let helpers = pool.current_num_threads().min(jobs.len() - 1);
        let mut results: Vec<Option<Out>> = jobs.iter().map(|_| None).collect();
        let queue = Mutex::new(jobs.into_iter().zip(&mut results));
        let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        let drain = || {
            while let Some((job, result)) = next() {
                *result = Some(work(job));
            }
        };
        pool.in_place_scope(|scope| {
            for _ in 0..helpers {
                scope.spawn(|_| drain());
            }
            drain();
        });
        results.into_iter().flatten().collect()
    }
}

/// Each shard sums its own copy of the weights' gradient, so more would cost more than they gain.
const MOST_SHARDS: usize = 16;

/// Some samples, and their part of each array that is written.
pub(crate) struct Shard<'a> {
    pub samples: Range<usize>,
    pub parts: Vec<&'a mut [f32]>,
}

/// Samples per shard: `least` or more, and such that there are about a power of two shards.
pub(crate) fn shard_size(samples: usize, least: usize) -> usize {
    let count = (samples / least.max(1)).clamp(1, MOST_SHARDS);
    samples.div_ceil(1 << count.ilog2()).max(1)
}

/// Cuts arrays whose first axis is the sample.
pub(crate) fn shards<'a>(
    samples: usize,
    size: usize,
    arrays: impl IntoIterator<Item = &'a mut [f32]>,
) -> Vec<Shard<'a>> {
    let mut shards: Vec<Shard> = (0..samples)
        .step_by(size)
        .map(|first| Shard { samples: first..samples.min(first + size), parts: Vec::new() })
        .collect();
    for mut array in arrays {
        let per_sample = array.len() / samples.max(1);
        for shard in &mut shards {
            let (part, rest) = array.split_at_mut(per_sample * shard.samples.len());
            shard.parts.push(part);
            array = rest;
        }
    }
    shards
}
