//! Aggregates event records into windows of time.
