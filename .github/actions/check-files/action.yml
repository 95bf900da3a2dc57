name: dist-build check-files
description: A part of dist.yml. It fails unless a folder has exactly the archives that were built.

inputs:
  folder: { description: "The downloaded artifact." }
  checksums: { description: "The output of hand-on." }

outputs:
  files: { description: "The archives' paths, one on each line." }

runs:
  using: node24
  main: ../../../dist/steps/check-files.js
