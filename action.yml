# Made from src/options/table.ts by `npm run bundle`.
name: dist-build
description: Configure, build, test, check and release a Perl distribution, with its prerequisites cached
branding:
  icon: package
  color: blue
inputs:
  working-directory:
    description: The distribution's root.
    default: .
  tarball:
    description: A release tarball (a path, or a glob with one match) to work on in place of the checkout. With `release`, none of its code runs.
  perl:
    description: A command, a path, or a semver range (`5.36`, `>=5.30`) matched against the Perls on PATH, in the tool cache, perlbrew and plenv.
    default: perl
  builder:
    description: "`makemaker`, `module-build`, `dzil`, `minilla` or `prove`. Auto takes the first of Build.PL, Makefile.PL, dist.ini, minil.toml, then cpanfile or t/. `release` takes the tool that makes the author's releases: Dist::Zilla or Minilla even beside a committed script, else as auto."
    default: auto
  configure-args:
    description: Words for Makefile.PL or Build.PL, quoted as in a shell. No shell runs.
  install-base:
    description: The prefix that prerequisites go to, in INSTALL_BASE layout.
  prereqs:
    description: "Groups beyond the required ones: `recommends`, `suggests`, `develop`, `feature:NAME`."
  extra-modules:
    description: "More modules to install, one a line: `Module` or `Module RANGE`."
  prereq-versions:
    description: "`oldest` tests with the lowest release that each declared minimum allows."
    default: newest
  history-url:
    description: The origin that lists a module's old releases. With `mirror` set, it is asked only if given.
  contained:
    description: Install every non-core prerequisite into the prefix, even one that the machine has.
    default: "false"
  installer:
    description: "`cpm`, `cpanm`, or `none` to report what is missing and install nothing."
    default: auto
  installer-version:
    description: A semver range over the pinned cpm releases.
  installer-url:
    description: Another place to download a pinned cpm from. `{version}` stands for its tag.
  mirror:
    description: A CPAN mirror (`https:`, `http:` or `file:`). When set, no other host is asked for modules or an installer, except `installer-url`.
  cache:
    description: Keep the prefix between runs. Also takes `restore-only`.
    default: "true"
  cache-key:
    description: Text to add to the cache key. Change it to start with an empty cache.
  require-commands:
    description: "Programs that must be on PATH before the build, one a line: `name` or `name RANGE` (semver)."
  jobs:
    description: Parallel make and installs.
    default: auto
  test:
    description: Run the tests.
    default: "true"
  tests:
    description: Files, folders or globs to run instead, one a line.
  test-jobs:
    description: Test files to run at once. Auto is 1 unless testrules.yml, .proverc or HARNESS_OPTIONS declares parallel tests.
    default: auto
  author-tests:
    description: Also run xt/, with AUTHOR_TESTING, RELEASE_TESTING and the develop prerequisites.
    default: "false"
  second-look:
    description: Run a failed test file again to find the cause. `false` never repeats a test for that.
    default: "true"
  coverage:
    description: Measure with Devel::Cover. A number is the lowest passing percentage of statements.
    default: "false"
  distcheck:
    description: Check, pack and test the tarball. `manifest` checks and packs, but does not test it.
    default: "true"
  portability:
    description: Test the tarball under the conditions of other people's machines. `false` tests it under this one's.
    default: "true"
  dependents:
    description: Modules whose latest release is tested against this distribution.
  install:
    description: Install the distribution itself into the prefix, for later steps.
    default: "false"
  timeout:
    description: Seconds that any one stage may take.
  fail-on:
    description: "`warning` fails the step on warnings too."
    default: error
  ignore:
    description: Codes of findings to drop. A failed stage cannot be ignored.
  annotations:
    description: "`errors` annotates only those, and `false` nothing. The log, the summary and the report have all findings."
    default: "true"
  output-dir:
    description: Where the tarball, report.json, junit.xml and lcov.info go. Nothing in it ships.
  release:
    description: "`github`, `pause`, or both. Acts only on a tag."
  dry-run:
    description: Run every release check and publish nothing.
    default: "false"
  github-token:
    description: "For `release: github`. Needs `contents: write`."
    default: ${{ github.token }}
  pause-token:
    description: "A PAUSE API token, for `release: pause`."
  pause-user:
    description: A PAUSE ID, with `pause-password`, in place of a token.
  pause-password:
    description: The password of `pause-user`.
  pause-url:
    description: PAUSE's origin.
    default: https://pause.perl.org
outputs:
  name:
    description: The distribution's name, such as Demo-Sum.
  version:
    description: Its version as written, such as 1.20 or v1.2.3.
  tarball:
    description: The absolute path of the tarball.
  sha256:
    description: The tarball's SHA-256. It is set only if distcheck passed, or if the `tarball` input gave the file.
  install-base:
    description: The prefix.
  cache-hit:
    description: "`true` only for the exact key with nothing left to install."
  cache-key:
    description: The key of the prerequisites' cache entry.
  report:
    description: The path of the JSON report, written on failure too.
  junit:
    description: The path of the JUnit XML file, written on failure too.
  coverage:
    description: The percentage of statements that the tests ran.
  lcov:
    description: The path of the coverage data, in lcov format.
  release-url:
    description: The page of the GitHub release.
  matrix:
    description: "JSON for `strategy.matrix`: Linux from the declared minimum Perl to the newest, and macOS and Windows."
runs:
  using: node24
  main: dist/action.js
