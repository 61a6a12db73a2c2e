packages:
  - packages/*
  - examples
  - examples/plugin
  - conformance
  - bench

ignoredBuiltDependencies:
  # An optional speed-up of BullMQ's, which works without.
  - msgpackr-extract
