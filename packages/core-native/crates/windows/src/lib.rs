//! Cuts windows of a panel into batches for networks.
