# Made from src/options/table.ts by `npm run bundle`.
name: dist-build
description: Configure, build, test, check and release a Perl distribution, with its prerequisites cached
branding:
  icon: package
  color: blue
inputs:
  working-directory:
    description: "The distribution's root. Default: `.`."
  tarball:
    description: A release tarball (a path, or a glob with one match) to work on in place of the checkout. With `release`, none of its code runs.
  perl:
    description: "A command, a path, or a semver range (`5.36`, `>=5.30`) matched against the Perls on PATH, in the tool cache, perlbrew and plenv. Default: `perl`."
  builder:
    description: "`makemaker`, `module-build`, `dzil`, `minilla` or `prove`. Auto takes the first of Build.PL, Makefile.PL, dist.ini, minil.toml, then cpanfile or t/. `release` takes the tool that makes the author's releases: Dist::Zilla or Minilla even if a Makefile.PL or Build.PL is committed. For other projects it is the same as auto. Default: `auto`."
  configure-args:
    description: Arguments for Makefile.PL or Build.PL, quoted as in a shell. No shell runs.
  install-base:
    description: The prefix that prerequisites go to, in INSTALL_BASE layout.
  env:
    description: "Variables for configure, the build and the tests: one `NAME=value` on each line, taken as written. Later steps do not get them."
  secret-env:
    description: Like `env`, but each value of four or more characters is masked in the log and the reports.
  prereqs:
    description: "Groups beyond the required ones: `recommends`, `suggests`, `develop`, `feature:NAME`."
  extra-modules:
    description: "More modules to install, one a line: `Module` or `Module RANGE`."
  prereq-versions:
    description: "`oldest` tests with the lowest release that each declared minimum allows. Default: `newest`."
  refresh-prereqs:
    description: "Look for newer releases of the cached prerequisites. `auto` does so on a tag, on a schedule, and for a release from a terminal. Default: `auto`."
  siblings:
    description: Folders of other distributions in the repository, from its root. They are built from source and used in place of the mirror's releases.
  history-url:
    description: The server that lists a module's old releases. If you set `mirror`, the default is not used.
  contained:
    description: "Install every non-core prerequisite into the prefix, even one that the machine has. Default: `false`."
  installer:
    description: "`cpm`, `cpanm`, or `none` to report what is missing and install nothing. Default: `auto`."
  installer-version:
    description: A semver range that chooses one of the cpm releases that dist-build can download.
  installer-url:
    description: Another place to download a pinned cpm from. `{version}` stands for its tag.
  mirror:
    description: A CPAN mirror (`https:`, `http:` or `file:`). When set, no other host is asked for modules or an installer, except `installer-url`.
  cache:
    description: "Keep the prefix between runs. Also takes `restore-only`. Default: `true`."
  cache-key:
    description: Text to add to the cache key. Change it to start with an empty cache.
  require-commands:
    description: "Programs that must be on PATH before the build, one a line: `name` or `name RANGE` (semver)."
  jobs:
    description: "The number of parallel jobs for make and for installs. Default: `auto`."
  test:
    description: "Run the tests. Default: `true`."
  tests:
    description: Files, folders or globs to run instead, one a line.
  test-jobs:
    description: "Test files to run at once (`-j` in a terminal). Auto is 1 unless testrules.yml, .proverc or HARNESS_OPTIONS declares parallel tests. Default: `auto`."
  shard:
    description: "Run one part of the test files: `2/4` is the second of four."
  author-tests:
    description: "Also run xt/, with AUTHOR_TESTING, RELEASE_TESTING and the develop prerequisites. Default: `false`."
  second-look:
    description: "Run a failed test file again to find the cause. `false` never repeats a test for that. Default: `true`."
  base:
    description: The commit that the change is compared with, or `none`.
  coverage:
    description: "Measure with Devel::Cover, and XS with gcov where gcc has it. A number is the lowest passing percentage of Perl statements. Default: `false`."
  distcheck:
    description: "Check, pack and test the tarball. `manifest` checks and packs, but does not test it. Default: `true`."
  portability:
    description: "Test the tarball under the conditions of other people's machines. `false` tests it only under this machine's conditions. Default: `true`."
  dependents:
    description: Modules whose latest release is tested against this distribution, or `none`.
  install:
    description: "Install the distribution itself into the prefix, for later steps. Default: `false`."
  bundle:
    description: "Also make one archive that runs on a machine that has nothing but the same Perl. Default: `false`."
  zip:
    description: "Also write the tarball's files, and the bundle's, as a .zip. Default: `false`."
  timeout:
    description: Seconds that any one stage may take.
  fail-on:
    description: "`warning` fails the step on warnings too. `new-warning` does so only for warnings on what you changed. Default: `error`."
  ignore:
    description: "Findings to drop: `CODE`, or `CODE:GLOB` for some files only. A failed stage cannot be ignored."
  annotations:
    description: "`errors` annotates only errors, and `false` turns annotations off. The log, the summary and the report have all findings. Default: `true`."
  output-dir:
    description: Where the tarball, the bundle, the patch, report.json, junit.xml and lcov.info go. Nothing in it ships.
  release:
    description: "`github`, `pause`, or both. Acts only on a tag."
  archives:
    description: "With `release`: a folder with the bundles and .zip files that an earlier job built, for the GitHub release. Nothing is built, and none of their code runs."
  dry-run:
    description: "Run every release check and publish nothing. In a terminal it needs no tag. Default: `false`."
  github-token:
    description: "For `release: github`, which needs `contents: write`, and to fetch the base of a change."
    default: ${{ github.token }}
  pause-token:
    description: "A PAUSE API token, for `release: pause`."
  pause-user:
    description: A PAUSE ID, with `pause-password`, in place of a token.
  pause-password:
    description: The password of `pause-user`.
  pause-url:
    description: "The address of the PAUSE server. Default: `https://pause.perl.org`."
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
    description: "`true` only if the cache had the exact key and nothing more had to be installed."
  cache-key:
    description: The key of the prerequisites' cache entry.
  report:
    description: The path of the JSON report, written on failure too.
  junit:
    description: The path of the JUnit XML file, written on failure too.
  coverage:
    description: The percentage of Perl statements that the tests ran.
  lcov:
    description: The path of the coverage data, in lcov format.
  patch:
    description: The path of a patch with every fix that the run found, for `git apply` at the repository's root.
  bundle:
    description: The path of the bundle.
  zip:
    description: The path of the .zip of the tarball's files, or of the bundle's for an application.
  release-url:
    description: The page of the GitHub release.
  matrix:
    description: "JSON for `strategy.matrix`: Linux from the declared minimum Perl to the newest, a threaded Perl, macOS and Windows. An application has one row."
runs:
  using: node24
  main: dist/action.js
