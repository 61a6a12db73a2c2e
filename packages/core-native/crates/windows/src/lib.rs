//! Cuts windows of a panel into batches for networks.
//!
//! `index` numbers each series' windows, `order` draws those of a batch, and `cut` copies their
//! values out of `columns`. No list of windows is ever made.

mod columns;
mod cut;
mod index;
mod order;
mod plan;
mod random;
mod scale;

pub use cut::{BadScale, Buffers, PartBuffers, Steps};
pub use order::Draw;
pub use plan::{Data, Plan};

use columns::Columns;
use foretide_base::{Cancel, Result};
use index::Index;
use order::Order;

/// The encoded columns of a panel, and the windows over them.
pub struct Windows {
    plan: Plan,
    columns: Columns,
    index: Index,
    order: Order,
}

impl Windows {
    pub fn new(plan: Plan, data: &Data, cancel: &Cancel) -> Result<Self> {
        let columns = Columns::new(&plan, data, cancel)?;
        let index = Index::new(plan.rule, data, cancel)?;
        let order = Order::new(plan.sampling, &index, data);
        Ok(Self { plan, columns, index, order })
    }

    /// The samples in one pass.
    pub fn samples(&self) -> u64 {
        self.order.samples()
    }

    /// The strata that have a window to draw.
    pub fn strata(&self) -> usize {
        self.order.strata()
    }

    /// How many windows each series has.
    pub fn counts(&self) -> Vec<u32> {
        self.index.counts().collect()
    }
}
