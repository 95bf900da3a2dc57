# Builds a Perl distribution once, tests that tarball on every Perl that it allows, and on a tag releases those bytes.
# docs/workflow.md is its manual. The code of its own small actions is in src/hosts/github-workflow/.
name: dist

on:
  workflow_call:
    # No default may overrule .dist-build.yml. So a boolean is passed on to the action only if it differs from its default.
    inputs:
      working-directory: { type: string, default: ".", description: "The distribution's root." }
      submodules: { type: string, default: "false", description: "As actions/checkout's input: `true` or `recursive`." }
      perl-version: { type: string, description: "The Perl of the build job. By default the latest." }
      matrix: { type: string, description: "The rows of the test jobs, as YAML or JSON, in place of the default ones." }
      extra-rows: { type: string, description: "A list of rows to add to the matrix." }
      shards:
        { type: number, default: 1, description: "The number of jobs that each run of the tests is divided into." }
      services: { type: string, description: "Service containers for the Linux jobs, as YAML." }
      apt-packages: { type: string, description: "System packages for the Linux jobs." }
      brew-packages: { type: string, description: "System packages for the macOS jobs." }
      choco-packages: { type: string, description: "System packages for the Windows jobs." }
      setup: { type: string, description: "Bash commands to run first in the build and test jobs." }
      coverage-to: { type: string, description: "`codecov`, `coveralls` or both. It turns coverage on." }
      release: { type: string, description: "`github`, `pause`, both, or `none`. By default pause needs a secret." }
      attest: { type: boolean, default: true, description: "Attest the provenance of the files that are released." }
      environment: { type: string, description: "The environment of the release job." }
      author-tests: { type: boolean, default: false, description: "As the action's input, for the build job." }
      coverage: { type: string, description: "As the action's input, for the build job." }
      portability: { type: boolean, default: true, description: "As the action's input, for the build job." }
      dependents: { type: string, description: "As the action's input, for the build job." }
      prereq-versions: { type: string, description: "As the action's input, for the build job." }
      history-url: { type: string, description: "As the action's input, for the build job." }
      builder:
        { type: string, description: "As the action's input, for the build and test jobs. By default `release`." }
      env: { type: string, description: "As the action's input, for the build and test jobs." }
      configure-args: { type: string, description: "As the action's input, for the build and test jobs." }
      prereqs: { type: string, description: "As the action's input, for the build and test jobs." }
      extra-modules: { type: string, description: "As the action's input, for the build and test jobs." }
      siblings: { type: string, description: "As the action's input, for the build and test jobs." }
      refresh-prereqs: { type: string, description: "As the action's input, for the build and test jobs." }
      contained: { type: boolean, default: false, description: "As the action's input, for the build and test jobs." }
      require-commands: { type: string, description: "As the action's input, for the build and test jobs." }
      installer: { type: string, description: "As the action's input, for the build and test jobs." }
      cache: { type: string, description: "As the action's input, for the build and test jobs." }
      cache-key: { type: string, description: "As the action's input, for the build and test jobs." }
      tests: { type: string, description: "As the action's input, for the build and test jobs." }
      test-jobs: { type: string, description: "As the action's input, for the build and test jobs." }
      second-look: { type: boolean, default: true, description: "As the action's input, for the build and test jobs." }
      base: { type: string, description: "As the action's input, for the build and test jobs." }
      timeout: { type: string, description: "As the action's input, for the build and test jobs." }
      bundle: { type: boolean, default: false, description: "As the action's input, for the build job." }
      zip: { type: boolean, default: false, description: "As the action's input, for the build job." }
      fail-on: { type: string, description: "As the action's input, for the build and release jobs." }
      mirror: { type: string, description: "As the action's input, for every job." }
      ignore: { type: string, description: "As the action's input, for every job." }
      dry-run: { type: boolean, default: false, description: "As the action's input, for the release job." }
      pause-url: { type: string, description: "As the action's input, for the release job." }
    secrets:
      SECRET_ENV: { required: false, description: "Masked variables for the build and test jobs, as NAME=value lines." }
      CODECOV_TOKEN: { required: false, description: "The upload token for `coverage-to: codecov`." }
      COVERALLS_TOKEN: { required: false, description: "The repository's token for Coveralls, in place of GitHub's." }
      PAUSE_TOKEN: { required: false, description: "A PAUSE API token." }
      PAUSE_USER: { required: false, description: "A PAUSE ID, with PAUSE_PASSWORD, in place of a token." }
      PAUSE_PASSWORD: { required: false, description: "The password of PAUSE_USER." }
    outputs:
      name: { value: "${{ jobs.build.outputs.name }}", description: "The distribution's name." }
      version: { value: "${{ jobs.build.outputs.version }}", description: "Its version." }
      sha256: { value: "${{ jobs.build.outputs.sha256 }}", description: "The tarball's SHA-256." }
      artifact: { value: "${{ jobs.build.outputs.artifact }}", description: "The artifact with what the build made." }
      coverage: { value: "${{ jobs.summary.outputs.coverage }}", description: "The percentage of statements run." }
      release-url: { value: "${{ jobs.release.outputs.release-url }}", description: "The page of the GitHub release." }

# Our own actions always have the version in package.json, so a caller who pins a release gets those of that release.
jobs:
  # Works out what must be known before a job starts. It reads .dist-build.yml, and runs none of the repository's code.
  plan:
    runs-on: ubuntu-latest
    permissions:
      contents: read
    outputs:
      reports: ${{ steps.plan.outputs.reports }}
      services: ${{ steps.plan.outputs.services }}
      later-shards: ${{ steps.plan.outputs.later-shards }}
      build: ${{ steps.plan.outputs.build }}
      test: ${{ steps.plan.outputs.test }}
      release: ${{ steps.plan.outputs.release }}
    steps:
      - &checkout
        uses: actions/checkout@v7
        with:
          persist-credentials: false
          submodules: ${{ inputs.submodules }}
      - name: Plan
        id: plan
        uses: org/dist-build/.github/actions/plan@v1.1.0
        with:
          working-directory: ${{ inputs.working-directory }}
          perl-version: ${{ inputs.perl-version }}
          matrix: ${{ inputs.matrix }}
          extra-rows: ${{ inputs.extra-rows }}
          shards: ${{ inputs.shards }}
          services: ${{ inputs.services }}
          coverage-to: ${{ inputs.coverage-to }}
          coverage: ${{ inputs.coverage }}
          builder: ${{ inputs.builder }}
          prereq-versions: ${{ inputs.prereq-versions }}
          bundle: ${{ inputs.bundle || '' }}
          fail-on: ${{ inputs.fail-on }}
          ignore: ${{ inputs.ignore }}

  build:
    needs: plan
    # A newer system has a compiler that cannot build XS for older Perls.
    runs-on: ubuntu-24.04
    permissions:
      contents: read
    # A service with no image is not started. One expression for the whole mapping would be shorter, but act refuses it.
    services: &build-services
      service-1:
        image: ${{ fromJSON(needs.plan.outputs.services)[0].image }} # zizmor: ignore[unpinned-images]
        options: ${{ fromJSON(needs.plan.outputs.services)[0].options }}
      service-2:
        image: ${{ fromJSON(needs.plan.outputs.services)[1].image }} # zizmor: ignore[unpinned-images]
        options: ${{ fromJSON(needs.plan.outputs.services)[1].options }}
      service-3:
        image: ${{ fromJSON(needs.plan.outputs.services)[2].image }} # zizmor: ignore[unpinned-images]
        options: ${{ fromJSON(needs.plan.outputs.services)[2].options }}
      service-4:
        image: ${{ fromJSON(needs.plan.outputs.services)[3].image }} # zizmor: ignore[unpinned-images]
        options: ${{ fromJSON(needs.plan.outputs.services)[3].options }}
    env:
      BUILD_SHARD: "1"
    outputs:
      name: ${{ steps.dist.outputs.name }}
      version: ${{ steps.dist.outputs.version }}
      sha256: ${{ steps.dist.outputs.sha256 }}
      artifact: dist-build-${{ steps.dist.outputs.name }}
      matrix: ${{ steps.hand-on.outputs.matrix }}
      checksums: ${{ steps.hand-on.outputs.checksums }}
    steps: &build-steps
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
          submodules: ${{ inputs.submodules }}
          # Authoring tools read the last version and the contributors from the history.
          fetch-depth: 0
      - name: Install system packages
        if: inputs.apt-packages
        uses: org/dist-build/.github/actions/packages@v1.1.0
        with:
          apt: ${{ inputs.apt-packages }}
      - uses: shogo82148/actions-setup-perl@v1
        with:
          perl-version: ${{ fromJSON(needs.plan.outputs.build).perl-version }}
          enable-modules-cache: false
      - name: Set up
        if: inputs.setup
        shell: bash
        env:
          SETUP: ${{ inputs.setup }}
        run: eval "$SETUP"
      - name: Build and check
        id: dist
        uses: org/dist-build@v1.1.0
        with:
          working-directory: ${{ inputs.working-directory }}
          output-dir: ${{ runner.temp }}/tarball
          shard: ${{ env.BUILD_SHARD }}/${{ inputs.shards }}
          perl: ${{ fromJSON(needs.plan.outputs.build).perl }}
          builder: ${{ fromJSON(needs.plan.outputs.build).builder }}
          coverage: ${{ fromJSON(needs.plan.outputs.build).coverage }}
          dependents: ${{ env.BUILD_SHARD != '1' && 'none' || inputs.dependents }}
          author-tests: ${{ inputs.author-tests || '' }}
          portability: ${{ !inputs.portability && 'false' || '' }}
          prereq-versions: ${{ inputs.prereq-versions }}
          history-url: ${{ inputs.history-url }}
          bundle: ${{ inputs.bundle || '' }}
          zip: ${{ inputs.zip || '' }}
          fail-on: ${{ inputs.fail-on }}
          env: ${{ inputs.env }}
          secret-env: ${{ secrets.SECRET_ENV }}
          configure-args: ${{ inputs.configure-args }}
          prereqs: ${{ inputs.prereqs }}
          extra-modules: ${{ inputs.extra-modules }}
          siblings: ${{ inputs.siblings }}
          refresh-prereqs: ${{ inputs.refresh-prereqs }}
          contained: ${{ inputs.contained || '' }}
          require-commands: ${{ inputs.require-commands }}
          installer: ${{ inputs.installer }}
          cache: ${{ inputs.cache }}
          cache-key: ${{ inputs.cache-key }}
          tests: ${{ inputs.tests }}
          test-jobs: ${{ inputs.test-jobs }}
          second-look: ${{ !inputs.second-look && 'false' || '' }}
          base: ${{ inputs.base }}
          timeout: ${{ inputs.timeout }}
          mirror: ${{ inputs.mirror }}
          ignore: ${{ inputs.ignore }}
      - name: List the test jobs and the files to release
        id: hand-on
        if: env.BUILD_SHARD == '1'
        uses: org/dist-build/.github/actions/hand-on@v1.1.0
        with:
          folder: ${{ runner.temp }}/tarball
          default-matrix: ${{ steps.dist.outputs.matrix }}
          matrix: ${{ inputs.matrix }}
          extra-rows: ${{ inputs.extra-rows }}
          shards: ${{ inputs.shards }}
      - name: Keep what was built
        if: ${{ !cancelled() && steps.dist.outputs.report && env.BUILD_SHARD == '1' }}
        uses: actions/upload-artifact@v7
        with:
          name: dist-build-${{ steps.dist.outputs.name }}
          path: ${{ runner.temp }}/tarball
          overwrite: true
      - name: Keep the reports
        if: ${{ !cancelled() && steps.dist.outputs.report }}
        uses: actions/upload-artifact@v7
        with:
          name: ${{ needs.plan.outputs.reports }}-build-${{ env.BUILD_SHARD }}
          path: |
            ${{ steps.dist.outputs.report }}
            ${{ steps.dist.outputs.junit }}
            ${{ steps.dist.outputs.lcov }}
          overwrite: true

  # The build job is the first shard, and these are the others.
  shard:
    name: build, shard ${{ matrix.shard }} of ${{ inputs.shards }}
    if: needs.plan.outputs.later-shards != '[]'
    needs: plan
    runs-on: ubuntu-24.04
    permissions:
      contents: read
    strategy:
      fail-fast: false
      matrix:
        shard: ${{ fromJSON(needs.plan.outputs.later-shards) }}
    services: *build-services
    env:
      BUILD_SHARD: ${{ matrix.shard }}
    steps: *build-steps

  test:
    name: ${{ matrix.name }}
    needs: [plan, build]
    runs-on: ${{ matrix.os }}
    container: ${{ matrix.container || '' }} # zizmor: ignore[unpinned-images]
    continue-on-error: ${{ matrix.allow-failure == true }}
    permissions:
      contents: read
    strategy:
      fail-fast: false
      matrix: ${{ fromJSON(needs.build.outputs.matrix) }}
    services:
      service-1:
        image: ${{ fromJSON(matrix.services || needs.plan.outputs.services)[0].image }} # zizmor: ignore[unpinned-images]
        options: ${{ fromJSON(matrix.services || needs.plan.outputs.services)[0].options }}
      service-2:
        image: ${{ fromJSON(matrix.services || needs.plan.outputs.services)[1].image }} # zizmor: ignore[unpinned-images]
        options: ${{ fromJSON(matrix.services || needs.plan.outputs.services)[1].options }}
      service-3:
        image: ${{ fromJSON(matrix.services || needs.plan.outputs.services)[2].image }} # zizmor: ignore[unpinned-images]
        options: ${{ fromJSON(matrix.services || needs.plan.outputs.services)[2].options }}
      service-4:
        image: ${{ fromJSON(matrix.services || needs.plan.outputs.services)[3].image }} # zizmor: ignore[unpinned-images]
        options: ${{ fromJSON(matrix.services || needs.plan.outputs.services)[3].options }}
    steps:
      # It has the settings and the siblings, and gives a failure its line in the source. An application is tested here.
      - *checkout
      - name: Install system packages
        uses: org/dist-build/.github/actions/packages@v1.1.0
        with:
          apt: ${{ matrix.apt-packages || inputs.apt-packages }}
          brew: ${{ matrix.brew-packages || inputs.brew-packages }}
          choco: ${{ matrix.choco-packages || inputs.choco-packages }}
      - uses: shogo82148/actions-setup-perl@v1
        if: matrix.perl
        with:
          perl-version: ${{ matrix.perl }}
          distribution: ${{ matrix.distribution || 'default' }}
          multi-thread: ${{ matrix.multi-thread }}
          enable-modules-cache: false
      - name: Set up
        if: matrix.setup || inputs.setup
        shell: bash
        env:
          SETUP: ${{ matrix.setup || inputs.setup }}
        run: eval "$SETUP"
      - uses: actions/download-artifact@v8
        if: needs.build.outputs.sha256
        with:
          name: ${{ needs.build.outputs.artifact }}
          path: ${{ runner.temp }}/tarball
      - name: Test
        id: dist
        uses: org/dist-build@v1.1.0
        continue-on-error: ${{ matrix.allow-failure == true }}
        with:
          working-directory: ${{ inputs.working-directory }}
          tarball: ${{ needs.build.outputs.sha256 && format('{0}/tarball/*.tar.gz', runner.temp) || '' }}
          shard: ${{ matrix.shard }}
          # The row has chosen the Perl.
          perl: perl
          # The build job does these once for the whole matrix.
          distcheck: false
          author-tests: false
          coverage: false
          dependents: none
          bundle: false
          zip: false
          annotations: ${{ fromJSON(needs.plan.outputs.test).annotations }}
          prereq-versions: ${{ fromJSON(needs.plan.outputs.test).prereq-versions }}
          fail-on: ${{ fromJSON(needs.plan.outputs.test).fail-on }}
          builder: ${{ fromJSON(needs.plan.outputs.build).builder }}
          env: ${{ matrix.env || inputs.env }}
          secret-env: ${{ secrets.SECRET_ENV }}
          configure-args: ${{ matrix.configure-args || inputs.configure-args }}
          prereqs: ${{ matrix.prereqs || inputs.prereqs }}
          extra-modules: ${{ matrix.extra-modules || inputs.extra-modules }}
          siblings: ${{ inputs.siblings }}
          refresh-prereqs: ${{ inputs.refresh-prereqs }}
          contained: ${{ inputs.contained || '' }}
          require-commands: ${{ inputs.require-commands }}
          installer: ${{ inputs.installer }}
          cache: ${{ inputs.cache }}
          cache-key: ${{ inputs.cache-key }}
          tests: ${{ inputs.tests }}
          test-jobs: ${{ inputs.test-jobs }}
          second-look: ${{ !inputs.second-look && 'false' || '' }}
          base: ${{ inputs.base }}
          timeout: ${{ inputs.timeout }}
          mirror: ${{ inputs.mirror }}
          ignore: ${{ inputs.ignore }}
      - name: Keep the reports
        if: ${{ !cancelled() && steps.dist.outputs.report }}
        uses: actions/upload-artifact@v7
        with:
          name: ${{ needs.plan.outputs.reports }}-${{ matrix.id }}
          path: |
            ${{ steps.dist.outputs.report }}
            ${{ steps.dist.outputs.junit }}
          overwrite: true

  # Adds up the shards, and names each failure with its Perl and system. It fails if any job that must pass did not.
  summary:
    if: ${{ !cancelled() }}
    needs: [plan, build, shard, test]
    runs-on: ubuntu-latest
    permissions: {}
    outputs:
      coverage: ${{ steps.summary.outputs.coverage }}
    steps:
      - uses: actions/download-artifact@v8
        if: needs.plan.outputs.reports
        with:
          pattern: ${{ needs.plan.outputs.reports }}-*
          path: ${{ runner.temp }}/reports
      - name: Summarise
        id: summary
        uses: org/dist-build/summary@v1.1.0
        with:
          reports: ${{ runner.temp }}/reports
          needs: ${{ toJSON(needs) }}
      - name: Keep the coverage
        if: ${{ !cancelled() && steps.summary.outputs.lcov }}
        uses: actions/upload-artifact@v7
        with:
          name: coverage-${{ needs.plan.outputs.reports }}
          path: ${{ steps.summary.outputs.lcov }}
          overwrite: true

  # A job of its own, so that only it has these tokens, and a service that is down cannot stop a release.
  coverage:
    if: ${{ !cancelled() && inputs.coverage-to && needs.summary.outputs.coverage }}
    needs: [plan, summary]
    runs-on: ubuntu-latest
    permissions:
      contents: read
    steps:
      # Both services match the paths in the data with the repository's files.
      - *checkout
      - uses: actions/download-artifact@v8
        with:
          name: coverage-${{ needs.plan.outputs.reports }}
          path: ${{ runner.temp }}/coverage
      - uses: codecov/codecov-action@v5
        if: contains(inputs.coverage-to, 'codecov')
        with:
          token: ${{ secrets.CODECOV_TOKEN }}
          files: ${{ runner.temp }}/coverage/lcov.info
          disable_search: true
          # A pull request from a fork has no token, and is not at fault if Codecov refuses it.
          fail_ci_if_error: ${{ secrets.CODECOV_TOKEN != '' }}
      - uses: coverallsapp/github-action@v2
        if: ${{ !cancelled() && contains(inputs.coverage-to, 'coveralls') }}
        with:
          github-token: ${{ secrets.COVERALLS_TOKEN || github.token }}
          file: ${{ runner.temp }}/coverage/lcov.info
          format: lcov

  # This job names no permissions, and so has the caller's. If it asked for more than a caller gives, GitHub would
  # refuse that caller's whole run, on a branch too. It holds the secrets, so it has no checkout, and other people's
  # actions are pinned by commit.
  release:
    # Without a status function, a skipped shard job would skip this one too.
    if: >-
      !cancelled() && needs.test.result == 'success' && needs.summary.result == 'success'
      && github.ref_type == 'tag' && inputs.release != 'none' && needs.build.outputs.checksums != '{}'
    needs: [plan, build, test, summary]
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
        id: checked
        uses: org/dist-build/.github/actions/check-files@v1.1.0
        with:
          folder: ${{ runner.temp }}/tarball
          checksums: ${{ needs.build.outputs.checksums }}
      # A private repository has attestations only on GitHub Enterprise Cloud.
      - uses: actions/attest@1e69f48acb82d1966a394da916b4c1698aa569d6 # v4.2.2
        if: inputs.attest && !inputs.dry-run
        continue-on-error: ${{ github.event.repository.private == true }}
        with:
          subject-path: ${{ steps.checked.outputs.files }}
      - name: Release
        id: dist
        uses: org/dist-build@v1.1.0
        with:
          working-directory: ${{ inputs.working-directory }}
          # An application has a bundle and no tarball.
          tarball: ${{ needs.build.outputs.sha256 && format('{0}/tarball/*.tar.gz', runner.temp) || '' }}
          archives: ${{ runner.temp }}/tarball
          release: ${{ inputs.release || (secrets.PAUSE_TOKEN || secrets.PAUSE_PASSWORD) && 'github, pause' || 'github' }}
          dry-run: ${{ inputs.dry-run }}
          fail-on: ${{ fromJSON(needs.plan.outputs.release).fail-on }}
          ignore: ${{ fromJSON(needs.plan.outputs.release).ignore }}
          annotations: ${{ fromJSON(needs.plan.outputs.release).annotations }}
          timeout: ${{ fromJSON(needs.plan.outputs.release).timeout }}
          mirror: ${{ inputs.mirror }}
          pause-url: ${{ inputs.pause-url }}
          pause-token: ${{ secrets.PAUSE_TOKEN }}
          pause-user: ${{ secrets.PAUSE_USER }}
          pause-password: ${{ secrets.PAUSE_PASSWORD }}
