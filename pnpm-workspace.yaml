packages:
  - packages/*
  - examples
  - examples/plugin
  - conformance
  - bench
