// The workflow's own inputs: rows, services, packages, and what the plan job makes of the settings file.
import path from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { checkArchives, checksumsIn } from "../src/hosts/github-workflow/archives.ts";
import { installCommands, packageManagerOf } from "../src/hosts/github-workflow/packages.ts";
import { planJobs } from "../src/hosts/github-workflow/plan.ts";
import { readRows, shardCount, testJobs } from "../src/hosts/github-workflow/rows.ts";
import { serviceSlots } from "../src/hosts/github-workflow/services.ts";
import { parseInput } from "../src/hosts/github-workflow/yaml-input.ts";
import { parseSettings } from "../src/options/settings-file.ts";
import { folderWith } from "./support/releasing.js";

const jobsOf = async (matrix, extra = "", shards = 1) => testJobs(await readRows(matrix, extra), shards);
const namesOf = async (...args) => (await jobsOf(...args)).map(({ name }) => name);

test.each([
  ['{"include":[{"os":"macos-latest","perl":"5.30"}]}', ["Perl 5.30 on macos-latest"]],
  ["- perl: 5.40\n  multi-thread: true", ["Perl 5.40 threaded on ubuntu-24.04"]],
  ["[{ distribution: strawberry }]", ["Perl latest on windows-latest"]],
  ["[{ container: 'perl:devel' }, { container: { image: a }, perl: 5.8 }]", ["Perl in perl:devel", "Perl 5.8 in a"]],
  [
    "[{ os: [self-hosted, linux] }, { name: Mine }, { name: Mine }]",
    ["Perl latest on self-hosted linux", "Mine", "Mine (2)"],
  ],
  [
    "{ os: [a, b], perl: [5.20, 5.30], exclude: [{ os: b, perl: 5.20 }], include: [{ os: b, multi-thread: true }, { os: c }] }",
    ["Perl 5.20 on a", "Perl 5.30 on a", "Perl 5.30 threaded on b", "Perl latest on c"],
  ],
])("the matrix %s has the jobs %j", async (matrix, names) => expect(await namesOf(matrix)).toEqual(names));

test("extra rows are added, and each row runs once for each shard", async () => {
  const jobs = await jobsOf("[{ name: A }]", "[{ name: B, allow-failure: true }]", 2);
  expect(jobs.map(({ id, name, shard, "allow-failure": mayFail }) => [id, name, shard, mayFail])).toEqual([
    ["1-1", "A, shard 1 of 2", "1/2", false],
    ["1-2", "A, shard 2 of 2", "2/2", false],
    ["2-1", "B, shard 1 of 2", "1/2", true],
    ["2-2", "B, shard 2 of 2", "2/2", true],
  ]);
});

test("a row replaces inputs, also with nothing, and only a Linux row has services", async () => {
  const [own, none, plain, mac] = await jobsOf(`
    - { env: { A: 1, B: two words }, extra-modules: [X, Y], services: { db: mysql:8 } }
    - { env: "", services: {} }
    - { perl: "5.30" }
    - { os: macos-latest, services: { db: mysql:8 } }`);
  const images = ({ services }) => services && JSON.parse(services).flatMap(({ image }) => image || []);
  expect([own.env, own["extra-modules"], none.env, plain.env]).toEqual(["A=1\nB=two words", "X\nY", " ", undefined]);
  expect([own, none, plain, mac].map(images)).toEqual([["mysql:8"], [], undefined, []]);
});

test.each([
  ["[", "matrix is not valid YAML or JSON"],
  ["[]", "matrix has no rows"],
  ["[5.30]", "must be a list of rows"],
  ["{ perl: 5.30 }", "perl in matrix must be a list"],
  ["[{ perl: [5.30] }]", "perl in a row takes a single value"],
  ["[{ allow-failure: yes }]", 'cannot be "yes". It takes true or false'],
  ["[{ os: windows-latest, container: a }]", "Containers need Linux"],
  ['[{ env: { A: "1\\nB=2" } }]', "must be on one line"],
])("the matrix %s is refused", (matrix, message) => expect(jobsOf(matrix)).rejects.toThrow(message));

test("a number of shards that GitHub cannot run is refused", async () => {
  expect(["", "1", "256"].map(shardCount)).toEqual([1, 1, 256]);
  for (const text of ["0", "1.5", "-2", "257"]) expect(() => shardCount(text)).toThrow(`shards cannot be "${text}"`);
  await expect(jobsOf("{ perl: [a, b, c] }", "", 100)).rejects.toThrow("300 jobs, and GitHub allows 256");
});

const slotsOf = async (text) => serviceSlots(await parseInput("services", text));

test("a service becomes an image and Docker's options", async () => {
  const slots = await slotsOf(`
    db:
      image: postgres:16
      env: { POSTGRES_PASSWORD: two words }
      ports: [5432:5432]
      options: |
        --health-cmd "pg_isready -q"
        --health-interval 5s`);
  const options =
    '--network-alias db --env "POSTGRES_PASSWORD=two words" --publish "5432:5432" --health-cmd "pg_isready -q" --health-interval 5s';
  expect(slots).toEqual([{ image: "postgres:16", options }, ...Array(3).fill({ image: "", options: "" })]);
});

/** Splits a command line by the rules that Microsoft documents, as the runner's .NET does. */
function words(line) {
  const found = [""];
  let isQuoted = false;
  for (const [piece, slashes] of line.matchAll(/(\\*)"|\\+|./gs)) {
    if (piece === " " && !isQuoted) found.push("");
    else if (slashes === undefined) found[found.length - 1] += piece;
    else {
      found[found.length - 1] += "\\".repeat(slashes.length >> 1) + (slashes.length % 2 ? '"' : "");
      if (slashes.length % 2 === 0) isQuoted = !isQuoted;
    }
  }
  return found;
}

test("a service's variable stays one word, whatever it holds", () => {
  const property = fc.property(fc.string({ unit: fc.constantFrom(..."a \\\"$'-") }), (value) => {
    const [{ options }] = serviceSlots({ db: { image: "x", env: { A: value, B: "1" } } });
    expect(words(options)).toEqual(["--network-alias", "db", "--env", `A=${value}`, "--env", "B=1"]);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test.each([
  ["[postgres]", "services must be a mapping"],
  ["db: { ports: [1] }", "needs an image"],
  ["db: { image: a, credentials: {} }", "cannot have credentials"],
  ["a b: { image: a }", "can be a host name"],
  ["{ a: x, b: x, c: x, d: x, e: x }", "can start 4"],
])("the services %s are refused", (text, message) => expect(slotsOf(text)).rejects.toThrow(message));

test("each system installs its packages by name, with sudo unless it is root", () => {
  const last = (os, isRoot) => installCommands(packageManagerOf(os), "g++,\n libpq@16 ", isRoot).at(-1).join(" ");
  const apt = "env DEBIAN_FRONTEND=noninteractive apt-get -o Acquire::Retries=3 install --yes g++ libpq@16";
  expect([last("linux", true), last("linux", false), last("darwin"), last("win32")]).toEqual([
    apt,
    `sudo ${apt}`,
    "brew install g++ libpq@16",
    "choco install --yes --no-progress g++ libpq@16",
  ]);
  expect(installCommands("apt", " ", true)).toEqual([]);
  for (const list of ["-o x", "a; b", "$(a)"]) expect(() => installCommands("apt", list, true)).toThrow("cannot have");
});

async function planOf(file, given = {}, { files = { "Makefile.PL": "" }, ...own } = {}) {
  const settings = await parseSettings(file);
  return planJobs({ given, settings, perlVersion: "", coverageTo: "", dir: folderWith(files), ...own });
}

test("the workflow's defaults count only where the settings file says nothing", async () => {
  const file = "perl: 5.30\nbuilder: makemaker\ncoverage: 80\nannotations: false";
  const [bare, withFile] = await Promise.all(["", file].map((text) => planOf(text, {}, { coverageTo: "codecov" })));
  expect(bare.build).toEqual({ "perl-version": "latest", perl: "", builder: "release", coverage: "true" });
  expect(withFile.build).toEqual({ "perl-version": "5.30", perl: "", builder: undefined, coverage: "" });
  expect([bare.test.annotations, withFile.test.annotations]).toEqual(["errors", "false"]);
});

test("an input overrules the settings file in every job", async () => {
  const file = "perl: 5.30\nfail-on: warning\nprereq-versions: oldest\nignore: [pod-error, flaky-test]";
  const given = { "fail-on": "new-warning", "prereq-versions": "newest" };
  const [bare, overruled] = [await planOf(file), await planOf(file, given, { perlVersion: "5.40" })];
  expect(bare).toMatchObject({
    test: { "fail-on": "", "prereq-versions": "" },
    release: { "fail-on": "warning", ignore: "pod-error\nflaky-test" },
  });
  expect(overruled).toMatchObject({
    build: { "perl-version": "5.40", perl: "perl" },
    test: { "fail-on": "error", "prereq-versions": "newest" },
    release: { "fail-on": "new-warning" },
  });
});

test("an application's bundle is built on its own Perl", async () => {
  const files = { cpanfile: "requires 'perl', '5.030';" };
  const perlOf = async (...args) => (await planOf(...args)).build["perl-version"];
  expect(await perlOf("bundle: true", {}, { files })).toBe("5.30");
  expect(await perlOf("", {}, { files })).toBe("latest");
  expect(await perlOf("bundle: true", {}, { files: { ...files, "Build.PL": "" } })).toBe("latest");
});

test("an unknown coverage service is refused", () =>
  expect(planOf("", {}, { coverageTo: "Codecov, sonar" })).rejects.toThrow('coverage-to cannot be "sonar"'));

test("an archive that is changed, missing or added is named", () => {
  const built = folderWith({ "a.tar.gz": "a", "b.zip": "b", "report.json": "" });
  expect(checkArchives(built, checksumsIn(built)).map((file) => path.basename(file))).toEqual(["a.tar.gz", "b.zip"]);
  expect(() => checkArchives(folderWith({ "a.tar.gz": "x", "c-bundle.tar.gz": "" }), checksumsIn(built))).toThrow(
    "a.tar.gz has changed.\nb.zip is missing.\nc-bundle.tar.gz was not made by the build job.",
  );
});
