name: dist-build hand-on
description: A part of dist.yml. After the build, it lists the test jobs and the files to release.

inputs:
  folder: { description: "The build's output-dir." }
  default-matrix: { description: "The build's matrix output." }
  matrix: { description: "As the workflow's input." }
  extra-rows: { description: "As the workflow's input." }
  shards: { description: "As the workflow's input." }

outputs:
  matrix: { description: "JSON for strategy.matrix, with a row for each test job." }
  checksums: { description: "JSON: the SHA-256 of each archive in the folder." }

runs:
  using: node24
  main: ../../../dist/steps/hand-on.js
