# Builds a Perl distribution once, tests that tarball on every Perl that it allows, and on a tag releases those bytes.
# docs/workflow.md is its manual.
name: dist

on:
  workflow_call:
    inputs:
      working-directory: { type: string, default: ".", description: "The distribution's root." }
      setup:
        {
          type: string,
          description: "Bash commands to run before the build and each test job, such as to install a C library.",
        }
      submodules: { type: string, default: "false", description: "As actions/checkout's input: `true` or `recursive`." }
      perl-version: { type: string, default: latest, description: "The Perl of the build job." }
      matrix:
        {
          type: string,
          description: "JSON for the test jobs' matrix, in place of the one from the declared minimum Perl.",
        }
      release:
        {
          type: string,
          description: "`github`, `pause`, both, or `none`. By default github, and pause too if it has a secret.",
        }
      attest: { type: boolean, default: true, description: "Attest the tarball's provenance before it is released." }
      environment: { type: string, description: "The environment of the release job." }
      builder: { type: string, default: release, description: "As the action's input, for the build and test jobs." }
      author-tests: { type: boolean, default: false, description: "As the action's input, for the build job." }
      coverage: { type: string, description: "As the action's input, for the build job." }
      portability: { type: boolean, default: true, description: "As the action's input, for the build job." }
      dependents: { type: string, description: "As the action's input, for the build job." }
      prereq-versions: { type: string, description: "As the action's input, for the build job." }
      history-url: { type: string, description: "As the action's input, for the build job." }
      configure-args: { type: string, description: "As the action's input, for the build and test jobs." }
      prereqs: { type: string, description: "As the action's input, for the build and test jobs." }
      extra-modules: { type: string, description: "As the action's input, for the build and test jobs." }
      installer: { type: string, description: "As the action's input, for the build and test jobs." }
      cache: { type: string, description: "As the action's input, for the build and test jobs." }
      cache-key: { type: string, description: "As the action's input, for the build and test jobs." }
      test-jobs: { type: string, description: "As the action's input, for the build and test jobs." }
      timeout: { type: string, description: "As the action's input, for the build and test jobs." }
      fail-on: { type: string, description: "As the action's input, for the build and release jobs." }
      mirror: { type: string, description: "As the action's input, for every job." }
      ignore: { type: string, description: "As the action's input, for every job." }
      dry-run: { type: boolean, default: false, description: "As the action's input, for the release job." }
      pause-url: { type: string, description: "As the action's input, for the release job." }
    secrets:
      PAUSE_TOKEN: { required: false, description: "A PAUSE API token." }
      PAUSE_USER: { required: false, description: "A PAUSE ID, with PAUSE_PASSWORD, in place of a token." }
      PAUSE_PASSWORD: { required: false, description: "The password of PAUSE_USER." }
    outputs:
      name: { value: "${{ jobs.build.outputs.name }}", description: "The distribution's name." }
      version: { value: "${{ jobs.build.outputs.version }}", description: "Its version." }
      sha256: { value: "${{ jobs.build.outputs.sha256 }}", description: "The tarball's SHA-256." }
      artifact:
        {
          value: "${{ jobs.build.outputs.artifact }}",
          description: "The artifact with the tarball and the build job's reports.",
        }
      release-url: { value: "${{ jobs.release.outputs.release-url }}", description: "The page of the GitHub release." }

jobs:
  build:
    # A newer system has a compiler that cannot build XS for older Perls.
    runs-on: ubuntu-24.04
    permissions:
      contents: read
    outputs:
      name: ${{ steps.dist.outputs.name }}
      version: ${{ steps.dist.outputs.version }}
      sha256: ${{ steps.dist.outputs.sha256 }}
      matrix: ${{ steps.dist.outputs.matrix }}
      artifact: dist-build-${{ steps.dist.outputs.name }}
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
          submodules: ${{ inputs.submodules }}
          # Authoring tools read the last version and the contributors from the history.
          fetch-depth: 0
      - uses: shogo82148/actions-setup-perl@v1
        with:
          perl-version: ${{ inputs.perl-version }}
          enable-modules-cache: false
      - name: Set up
        if: inputs.setup
        shell: bash
        env:
          SETUP: ${{ inputs.setup }}
        run: eval "$SETUP"
      # Always the version in package.json, so a caller who pins a release gets the action of that release.
      - name: Build and check
        id: dist
        uses: org/dist-build@v1.1.0
        with:
          working-directory: ${{ inputs.working-directory }}
          output-dir: ${{ runner.temp }}/tarball
          builder: ${{ inputs.builder }}
          author-tests: ${{ inputs.author-tests }}
          coverage: ${{ inputs.coverage }}
          portability: ${{ inputs.portability }}
          dependents: ${{ inputs.dependents }}
          prereq-versions: ${{ inputs.prereq-versions }}
          history-url: ${{ inputs.history-url }}
          configure-args: ${{ inputs.configure-args }}
          prereqs: ${{ inputs.prereqs }}
          extra-modules: ${{ inputs.extra-modules }}
          installer: ${{ inputs.installer }}
          cache: ${{ inputs.cache }}
          cache-key: ${{ inputs.cache-key }}
          test-jobs: ${{ inputs.test-jobs }}
          timeout: ${{ inputs.timeout }}
          fail-on: ${{ inputs.fail-on }}
          mirror: ${{ inputs.mirror }}
          ignore: ${{ inputs.ignore }}
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() && steps.dist.outputs.report }}
        with:
          name: dist-build-${{ steps.dist.outputs.name }}
          path: ${{ runner.temp }}/tarball
          overwrite: true

  test:
    name: Perl ${{ matrix.perl }} on ${{ matrix.os }}
    needs: build
    runs-on: ${{ matrix.os }}
    permissions:
      contents: read
    strategy:
      fail-fast: false
      matrix: ${{ fromJSON(inputs.matrix || needs.build.outputs.matrix) }}
    steps:
      # It gives a failure its line in the source. An application has no tarball, and is tested here.
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
          submodules: ${{ inputs.submodules }}
      - uses: shogo82148/actions-setup-perl@v1
        with:
          perl-version: ${{ matrix.perl }}
          distribution: ${{ matrix.distribution || 'default' }}
          enable-modules-cache: false
      - name: Set up
        if: inputs.setup
        shell: bash
        env:
          SETUP: ${{ inputs.setup }}
        run: eval "$SETUP"
      - uses: actions/download-artifact@v8
        if: needs.build.outputs.sha256
        with:
          name: ${{ needs.build.outputs.artifact }}
          path: ${{ runner.temp }}/tarball
      - name: Test
        uses: org/dist-build@v1.1.0
        with:
          working-directory: ${{ inputs.working-directory }}
          tarball: ${{ needs.build.outputs.sha256 && format('{0}/tarball/*.tar.gz', runner.temp) || '' }}
          # The build job has checked the tarball and shown its warnings. It passed, so an error here is new.
          distcheck: false
          annotations: errors
          builder: ${{ inputs.builder }}
          configure-args: ${{ inputs.configure-args }}
          prereqs: ${{ inputs.prereqs }}
          extra-modules: ${{ inputs.extra-modules }}
          installer: ${{ inputs.installer }}
          cache: ${{ inputs.cache }}
          cache-key: ${{ inputs.cache-key }}
          test-jobs: ${{ inputs.test-jobs }}
          timeout: ${{ inputs.timeout }}
          mirror: ${{ inputs.mirror }}
          ignore: ${{ inputs.ignore }}

  # This job names no permissions, and so has the caller's. If it asked for more than a caller gives, GitHub would
  # refuse that caller's whole run, on a branch too. It holds the secrets, so other people's actions are pinned by commit.
  release:
    if: github.ref_type == 'tag' && inputs.release != 'none' && needs.build.outputs.sha256
    needs: [build, test]
    runs-on: ubuntu-latest
    environment: ${{ inputs.environment }}
    # Two tags for one version, such as 1.02 and v1.02, take turns.
    concurrency: ${{ needs.build.outputs.artifact }}-${{ needs.build.outputs.version }}-release
    outputs:
      release-url: ${{ steps.dist.outputs.release-url }}
    steps:
      - uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          name: ${{ needs.build.outputs.artifact }}
          path: ${{ runner.temp }}/tarball
      - name: Check that these are the bytes that were built
        working-directory: ${{ runner.temp }}/tarball
        env:
          SHA256: ${{ needs.build.outputs.sha256 }}
        run: echo "$SHA256 " *.tar.gz | sha256sum --check
      # A private repository has attestations only on GitHub Enterprise Cloud.
      - uses: actions/attest@1e69f48acb82d1966a394da916b4c1698aa569d6 # v4.2.2
        if: inputs.attest && !inputs.dry-run
        continue-on-error: ${{ github.event.repository.private == true }}
        with:
          subject-path: ${{ runner.temp }}/tarball/*.tar.gz
      - name: Release
        id: dist
        uses: org/dist-build@v1.1.0
        with:
          working-directory: ${{ inputs.working-directory }}
          tarball: ${{ runner.temp }}/tarball/*.tar.gz
          release: ${{ inputs.release || (secrets.PAUSE_TOKEN || secrets.PAUSE_PASSWORD) && 'github, pause' || 'github' }}
          dry-run: ${{ inputs.dry-run }}
          fail-on: ${{ inputs.fail-on }}
          mirror: ${{ inputs.mirror }}
          ignore: ${{ inputs.ignore }}
          pause-url: ${{ inputs.pause-url }}
          pause-token: ${{ secrets.PAUSE_TOKEN }}
          pause-user: ${{ secrets.PAUSE_USER }}
          pause-password: ${{ secrets.PAUSE_PASSWORD }}
