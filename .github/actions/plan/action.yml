name: dist-build plan
description: A part of dist.yml. It checks the workflow's own inputs, and combines them with .dist-build.yml.

inputs:
  working-directory: { description: "As the workflow's input." }
  perl-version: { description: "As the workflow's input." }
  matrix: { description: "As the workflow's input." }
  extra-rows: { description: "As the workflow's input." }
  shards: { description: "As the workflow's input." }
  services: { description: "As the workflow's input." }
  coverage-to: { description: "As the workflow's input." }
  coverage: { description: "As the workflow's input." }
  builder: { description: "As the workflow's input." }
  prereq-versions: { description: "As the workflow's input." }
  bundle: { description: "As the workflow's input." }
  fail-on: { description: "As the workflow's input." }
  ignore: { description: "As the workflow's input." }

outputs:
  reports: { description: "How the names of this call's report artifacts start." }
  services: { description: "JSON: the image and the options of each service." }
  later-shards: { description: "JSON: the numbers of the shards after the first." }
  build: { description: "JSON: inputs for the build job." }
  test: { description: "JSON: inputs for the test jobs." }
  release: { description: "JSON: inputs for the release job." }

runs:
  using: node24
  main: ../../../dist/steps/plan.js
