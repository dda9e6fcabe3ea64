- id: spcfactors
  name: spcfactors audit
  description: Find wrong control-chart constants and critical values. The usual args are [--severity, error].
  entry: spcfactors audit
  language: python
  # One process computes the tables once.
  require_serial: true
  types: [file]
