//! The kernels of the native TensorFlow.js backend, each with its own backward pass.
//!
//! Arrays are float32 and row-major. Work is cut into shards by its shape alone, and their sums are
//! added in order, so results do not depend on the number of threads. The caller checks shapes; a
//! wrong one panics.

pub mod attention;
pub mod general;
pub mod lstm;
mod math;
pub mod optimizer;
mod product;
pub mod rows;
mod scratch;
mod team;
mod transpose;

pub use math::simd_level;
pub use team::Team;

/// Floats in the widest vector. Rows of a product's right side are padded to a multiple of it.
const VECTOR: usize = 16;

fn padded(width: usize) -> usize {
    width.next_multiple_of(VECTOR)
}
