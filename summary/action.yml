name: dist-build summary
description: Writes one summary of many dist-build jobs, adds up their shards, and fails if one of them failed.

inputs:
  reports: { description: "A folder that has a folder for each job, with its report.json." }
  needs: { description: "The needs context as JSON. With it, a job that failed and left no report is noticed too." }

outputs:
  coverage: { description: "The percentage of statements that all the shards ran together." }
  lcov: { description: "The path of that coverage, in lcov format." }

runs:
  using: node24
  main: ../dist/steps/summary.js
