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
    container: node:20-bookworm
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: bash .ci/run

  examples:
    needs: tests
    runs-on: ${{ matrix.os }}
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        perl: ["5.14", latest]
        include:
          - { os: ubuntu-latest, perl: "5.8" }
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: shogo82148/actions-setup-perl@v1
        with:
          perl-version: ${{ matrix.perl }}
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

  workflow:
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
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: ./
        with:
          working-directory: examples/Math-Gcd
          installer: none
          fail-on: warning
