// The inputs and outputs, with their defaults and meanings.

export interface Input {
  /** The value that an empty input stands for. */
  fallback?: string;
  /** How the docs word a default that is no plain value. */
  shownDefault?: string;
  /** The value's name in --help. */
  value?: string;
  /** In a terminal the flag may stand alone, or take one of the values that this matches. */
  toggle?: RegExp;
  /** Never a flag: in a terminal it comes from this environment variable. */
  variable?: string;
  /** The keywords that it takes, where they are fixed. */
  choices?: readonly string[];
  /** The settings file cannot hold it. */
  notInFile?: true;
  about: string;
}

const BOOLEAN = /^(true|false)$/i;

/** The inputs. action.yml, --help and docs/inputs.md are made from this table. */
// biome-ignore format: one row an input
export const INPUTS = {
  "working-directory": { notInFile: true, fallback: ".", value: "DIR", about: "The distribution's root." },
  tarball: { notInFile: true, value: "FILE", about: "A release tarball (a path, or a glob with one match) to work on in place of the checkout. With `release`, none of its code runs." },
  perl: { fallback: "perl", value: "PERL", about: "A command, a path, or a semver range (`5.36`, `>=5.30`) matched against the Perls on PATH, in the tool cache, perlbrew and plenv." },
  builder: { fallback: "auto", value: "NAME", about: "`makemaker`, `module-build`, `dzil`, `minilla` or `prove`. Auto takes the first of Build.PL, Makefile.PL, dist.ini, minil.toml, then cpanfile or t/. `release` takes the tool that makes the author's releases: Dist::Zilla or Minilla even if a Makefile.PL or Build.PL is committed. For other projects it is the same as auto." },
  "configure-args": { value: "WORDS", about: "Arguments for Makefile.PL or Build.PL, quoted as in a shell. No shell runs." },
  "install-base": { notInFile: true, shownDefault: "a folder outside the checkout", value: "DIR", about: "The prefix that prerequisites go to, in INSTALL_BASE layout." },
  env: { value: "LIST", about: "Variables for configure, the build and the tests: one `NAME=value` on each line, taken as written. Later steps do not get them." },
  "secret-env": { variable: "DIST_BUILD_SECRET_ENV", about: "Like `env`, but each value of four or more characters is masked in the log and the reports." },
  prereqs: { value: "LIST", about: "Groups beyond the required ones: `recommends`, `suggests`, `develop`, `feature:NAME`." },
  "extra-modules": { value: "LIST", about: "More modules to install, one a line: `Module` or `Module RANGE`." },
  "prereq-versions": { choices: ["newest", "oldest"], fallback: "newest", value: "WHICH", about: "`oldest` tests with the lowest release that each declared minimum allows." },
  "refresh-prereqs": { choices: ["auto", "true", "false"], fallback: "auto", toggle: /^(auto|true|false)$/i, about: "Look for newer releases of the cached prerequisites. `auto` does so on a tag, on a schedule, and for a release from a terminal." },
  siblings: { value: "LIST", about: "Folders of other distributions in the repository, from its root. They are built from source and used in place of the mirror's releases." },
  "history-url": { shownDefault: "https://cpanmetadb.plackperl.org", value: "URL", about: "The server that lists a module's old releases. If you set `mirror`, the default is not used." },
  contained: { fallback: "false", toggle: BOOLEAN, about: "Install every non-core prerequisite into the prefix, even one that the machine has." },
  installer: { choices: ["auto", "cpm", "cpanm", "none"], fallback: "auto", value: "NAME", about: "`cpm`, `cpanm`, or `none` to report what is missing and install nothing." },
  "installer-version": { shownDefault: "the newest that this Perl runs", value: "RANGE", about: "A semver range that chooses one of the cpm releases that dist-build can download." },
  "installer-url": { shownDefault: "cpm's repository", value: "URL", about: "Another place to download a pinned cpm from. `{version}` stands for its tag." },
  mirror: { value: "URL", about: "A CPAN mirror (`https:`, `http:` or `file:`). When set, no other host is asked for modules or an installer, except `installer-url`." },
  cache: { choices: ["true", "false", "restore-only"], fallback: "true", toggle: /^(true|false|restore-only)$/i, about: "Keep the prefix between runs. Also takes `restore-only`." },
  "cache-key": { value: "TEXT", about: "Text to add to the cache key. Change it to start with an empty cache." },
  "require-commands": { value: "LIST", about: "Programs that must be on PATH before the build, one a line: `name` or `name RANGE` (semver)." },
  jobs: { fallback: "auto", value: "N", about: "The number of parallel jobs for make and for installs." },
  test: { fallback: "true", toggle: BOOLEAN, about: "Run the tests." },
  tests: { shownDefault: "the builder's own", value: "LIST", about: "Files, folders or globs to run instead, one a line." },
  "test-jobs": { fallback: "auto", value: "N", about: "Test files to run at once (`-j` in a terminal). Auto is 1 unless testrules.yml, .proverc or HARNESS_OPTIONS declares parallel tests." },
  shard: { notInFile: true, value: "N/M", about: "Run one part of the test files: `2/4` is the second of four." },
  "author-tests": { fallback: "false", toggle: BOOLEAN, about: "Also run xt/, with AUTHOR_TESTING, RELEASE_TESTING and the develop prerequisites." },
  "second-look": { fallback: "true", toggle: BOOLEAN, about: "Run a failed test file again to find the cause. `false` never repeats a test for that." },
  base: { shownDefault: "a pull request's base, or the commit before a push; HEAD in a terminal", value: "COMMIT", about: "The commit that the change is compared with, or `none`." },
  coverage: { fallback: "false", toggle: /^(true|false|-?[\d.]+%?)$/i, about: "Measure with Devel::Cover, and XS with gcov where gcc has it. A number is the lowest passing percentage of Perl statements." },
  distcheck: { choices: ["true", "false", "manifest"], fallback: "true", toggle: /^(true|false|manifest)$/i, about: "Check, pack and test the tarball. `manifest` checks and packs, but does not test it." },
  portability: { fallback: "true", toggle: BOOLEAN, about: "Test the tarball under the conditions of other people's machines. `false` tests it only under this machine's conditions." },
  dependents: { value: "LIST", about: "Modules whose latest release is tested against this distribution, or `none`." },
  install: { fallback: "false", toggle: BOOLEAN, about: "Install the distribution itself into the prefix, for later steps." },
  bundle: { fallback: "false", toggle: BOOLEAN, about: "Also make one archive that runs on a machine that has nothing but the same Perl." },
  zip: { fallback: "false", toggle: BOOLEAN, about: "Also write the tarball's files, and the bundle's, as a .zip." },
  timeout: { shownDefault: "300 for configure, else 3600", value: "SECONDS", about: "Seconds that any one stage may take." },
  "fail-on": { choices: ["error", "warning", "new-warning"], fallback: "error", value: "LEVEL", about: "`warning` fails the step on warnings too. `new-warning` does so only for warnings on what you changed." },
  ignore: { value: "LIST", about: "Findings to drop: `CODE`, or `CODE:GLOB` for some files only. A failed stage cannot be ignored." },
  annotations: { choices: ["true", "false", "errors"], fallback: "true", toggle: /^(true|false|errors)$/i, about: "`errors` annotates only errors, and `false` turns annotations off. The log, the summary and the report have all findings." },
  "output-dir": { notInFile: true, shownDefault: "a temporary folder", value: "DIR", about: "Where the tarball, the bundle, the patch, report.json, junit.xml and lcov.info go. Nothing in it ships." },
  release: { notInFile: true, value: "LIST", about: "`github`, `pause`, or both. Acts only on a tag." },
  archives: { notInFile: true, value: "DIR", about: "With `release`: a folder with the bundles and .zip files that an earlier job built, for the GitHub release. Nothing is built, and none of their code runs." },
  "dry-run": { notInFile: true, fallback: "false", toggle: BOOLEAN, about: "Run every release check and publish nothing. In a terminal it needs no tag." },
  "github-token": { shownDefault: "the workflow's token", variable: "GITHUB_TOKEN", about: "For `release: github`, which needs `contents: write`, and to fetch the base of a change." },
  "pause-token": { variable: "PAUSE_TOKEN", about: "A PAUSE API token, for `release: pause`." },
  "pause-user": { variable: "PAUSE_USER", about: "A PAUSE ID, with `pause-password`, in place of a token." },
  "pause-password": { variable: "PAUSE_PASSWORD", about: "The password of `pause-user`." },
  "pause-url": { notInFile: true, fallback: "https://pause.perl.org", value: "URL", about: "The address of the PAUSE server." },
} as const satisfies Record<string, Input>;

/** An empty list that counts as given, so that the settings file does not fill it. */
export const NO_ITEMS = ",";

export type InputName = keyof typeof INPUTS;
export type RawInputs = Partial<Record<InputName, string>>;
export const INPUT_ROWS = Object.entries(INPUTS) as [InputName, Input][];

export const OUTPUTS = {
  name: "The distribution's name, such as Demo-Sum.",
  version: "Its version as written, such as 1.20 or v1.2.3.",
  tarball: "The absolute path of the tarball.",
  sha256: "The tarball's SHA-256. It is set only if distcheck passed, or if the `tarball` input gave the file.",
  "install-base": "The prefix.",
  "cache-hit": "`true` only if the cache had the exact key and nothing more had to be installed.",
  "cache-key": "The key of the prerequisites' cache entry.",
  report: "The path of the JSON report, written on failure too.",
  junit: "The path of the JUnit XML file, written on failure too.",
  coverage: "The percentage of Perl statements that the tests ran.",
  lcov: "The path of the coverage data, in lcov format.",
  patch: "The path of a patch with every fix that the run found, for `git apply` at the repository's root.",
  bundle: "The path of the bundle.",
  zip: "The path of the .zip of the tarball's files, or of the bundle's for an application.",
  "release-url": "The page of the GitHub release.",
  matrix:
    "JSON for `strategy.matrix`: Linux from the declared minimum Perl to the newest, a threaded Perl, macOS and Windows. An application has one row.",
} as const;

export type Outputs = Partial<Record<keyof typeof OUTPUTS, string>>;
