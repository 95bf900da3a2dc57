name: dist-build packages
description: A part of dist.yml. It installs the system packages of the system that it runs on.

inputs:
  apt: { description: "The packages for Linux." }
  brew: { description: "The packages for macOS." }
  choco: { description: "The packages for Windows." }

runs:
  using: node24
  main: ../../../dist/steps/packages.js
