name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  tests:
    runs-on: ubuntu-latest
    container:
      image: node:20-bookworm
      # The tests under act make a network namespace.
      options: --cap-add SYS_ADMIN --cap-add NET_ADMIN
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: mamba-org/setup-micromamba@v2
        with:
          micromamba-binary-path: /usr/local/bin/micromamba
          init-shell: none
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: bash .ci/run

  examples:
    needs: tests
    runs-on: ${{ matrix.os }}
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, macos-latest, windows-latest]
        perl: ["5.14", latest]
        include:
          - { os: ubuntu-24.04, perl: "5.8" }
          - { os: windows-latest, distribution: strawberry }
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: shogo82148/actions-setup-perl@v1
        with:
          perl-version: ${{ matrix.perl }}
          distribution: ${{ matrix.distribution || 'default' }}
          enable-modules-cache: false
      - uses: ./
        with:
          working-directory: examples/Text-Initials
          install: true
          installer: none
          fail-on: warning
      - uses: ./
        with:
          working-directory: examples/Math-Gcd
          installer: none
          fail-on: warning
      - run: perl -MText::Initials -e 1

  # The workflow calls the action by the tag of its release, which exists only now. On other commits act runs it.
  workflow:
    if: github.ref_type == 'tag'
    needs: tests
    uses: ./.github/workflows/dist.yml
    with:
      working-directory: examples/Text-Initials
      installer: none
      fail-on: warning
      release: none

  container:
    needs: tests
    runs-on: ubuntu-latest
    container: perl:5.40-bookworm
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: ./
        with:
          working-directory: examples/Math-Gcd
          installer: none
          fail-on: warning
