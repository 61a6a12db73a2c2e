//! The kernels of the native TensorFlow.js backend.
