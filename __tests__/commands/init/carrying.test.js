// What `init` carries over from a repository's workflows, and what it lists instead.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { readRows, testJobs } from "../../../src/hosts/github-workflow/rows.ts";
import { serviceSlots } from "../../../src/hosts/github-workflow/services.ts";
import { ROOT } from "../../support/step.js";
import { problemsIn } from "../../support/workflows.js";
import { $, asGitHubReads, evaluated } from "./github.js";
import { initIn } from "./written.js";

const OLD = ".github/workflows/old.yml";
const DIST = { "Makefile.PL": "WriteMakefile(NAME => 'Text::Tally', MIN_PERL_VERSION => '5.020');" };
const job = (steps, more = {}) => ({
  "runs-on": "ubuntu-latest",
  ...more,
  steps: steps.map((step) => (typeof step === "string" ? { run: step } : step)),
});
const withPerl = (inputs) => ({ uses: "shogo82148/actions-setup-perl@v1", with: inputs });
const workflowOf = (jobs, on = ["push", "pull_request"]) => stringify({ on, jobs }, { lineWidth: 0 });
const leftIn = (log) => [...log.matchAll(/^ {2}\.github\S+ {2}(.*)/gm)].map(([, what]) => what);

/** Both forms must be workflows that GitHub takes. */
async function migrated(jobs, { on, files, ...options } = {}) {
  const all = { ...DIST, [OLD]: workflowOf(jobs, on), ...files };
  const [written, spelledOut] = [await initIn(all, options), await initIn(all, { ...options, isSpelledOut: true })];
  expect([await problemsIn(written.text), await problemsIn(spelledOut.text)]).toEqual([[], []]);
  const inputs = written.call.with;
  // These throw for rows and services that the reusable workflow would refuse.
  testJobs(await readRows(inputs.matrix ?? "", inputs["extra-rows"] ?? ""), 1);
  serviceSlots(parse(inputs.services ?? "{}", { schema: "failsafe" }));
  return {
    ...written,
    spelledOut,
    inputs,
    rows: parse(inputs.matrix ?? inputs["extra-rows"] ?? "[]"),
    left: leftIn(written.log),
  };
}

test("the example in the manual is what init writes and says", async () => {
  const page = fs.readFileSync(path.join(ROOT, "docs/migrating.md"), "utf8");
  const [old, written, said] = [...page.matchAll(/```(?:yaml|text)\n([\s\S]*?)```/g)].map(([, text]) => text);
  const { text, log } = await initIn({ ...DIST, ".github/workflows/test.yml": old });
  expect([text, log]).toEqual([written, expect.stringContaining(said)]);
});

test("a job that leaves its Perl image reaches its service through a published port, and needs sudo", async () => {
  const more = {
    container: `perl:${$("matrix.perl")}-threaded`,
    strategy: { matrix: { perl: ["5.30"] } },
    services: { db: { image: "postgres:16", credentials: { password: $("secrets.P") } }, cache: "redis" },
    env: { DSN: "dbi:Pg:host=db;user=db", PGPASSWORD: "two words" },
  };
  const { inputs, rows, left } = await migrated({
    test: job(["locale-gen de_DE && psql -h db -c 'create database t'", "prove -l t"], more),
  });
  expect([inputs.env, inputs.setup, parse(inputs.services), rows, left]).toEqual([
    "DSN=dbi:Pg:host=127.0.0.1;user=db\nPGPASSWORD=two words\n",
    "sudo locale-gen de_DE\nexport PGPASSWORD='two words'\npsql -h 127.0.0.1 -c 'create database t'",
    { db: { image: "postgres:16", ports: ["5432:5432"] }, cache: { image: "redis", ports: ["6379:6379"] } },
    [{ os: "ubuntu-24.04", perl: "5.30", "multi-thread": true }],
    ['The key "credentials" of the service db.'],
  ]);
});

test("a port that the runner chose becomes a fixed one", async () => {
  const step = { run: "prove", env: { PORT: $("job.services.db.ports[3306]") } };
  const { inputs } = await migrated({ test: job([step], { services: { db: { image: "mysql", ports: [3306] } } }) });
  expect([inputs.env, parse(inputs.services).db.ports]).toEqual(["PORT=3306\n", ["3306:3306"]]);
});

test("secrets stay secrets, and the tests get none that can publish", async () => {
  const env = {
    API: `key-${$("secrets.API")}`,
    HOST: $("vars.HOST"),
    PASS: $("secrets.PAUSE_PASSWORD"),
    HERE: $("github.workspace"),
    PERL_CPANM_OPT: "-n",
  };
  const upload = { uses: "codecov/codecov-action@v5", with: { token: $("secrets.COV") } };
  const { inputs, call, left, spelledOut } = await migrated({ test: job(["make test", upload], { env }) });
  expect([inputs.env, inputs["coverage-to"], call.secrets, left]).toEqual([
    `HOST=${$("vars.HOST")}\n`,
    "codecov",
    {
      PAUSE_TOKEN: $("secrets.PAUSE_TOKEN"),
      CODECOV_TOKEN: $("secrets.COV"),
      SECRET_ENV: `API=key-${$("secrets.API")}\n`,
    },
    [expect.stringContaining("PASS="), expect.stringContaining("HERE=")],
  ]);
  const given = spelledOut.workflow.jobs.test.steps.find((step) => step.with?.["secret-env"]).with;
  const contexts = { secrets: { API: "s" }, vars: { HOST: "h" }, matrix: {} };
  expect([given["secret-env"], given.env].map((text) => asGitHubReads(text, contexts))).toEqual([
    "API=key-s\n",
    "HOST=h\n",
  ]);
});

test("the default matrix stays where the old jobs need nothing of their machines, and gains their other rows", async () => {
  const matrix = {
    os: ["ubuntu-latest"],
    perl: ["5.20", "5.30"],
    include: [
      { os: "ubuntu-20.04", perl: "5.26", threads: true },
      { os: "windows-2019", perl: "5.32", from: "strawberry", shaky: true },
    ],
  };
  const perl = withPerl({
    "perl-version": $("matrix.perl"),
    "multi-thread": $("matrix.threads"),
    distribution: $("matrix.from"),
  });
  const more = { "runs-on": $("matrix.os"), strategy: { matrix }, "continue-on-error": $("matrix.shaky == true") };
  const old = workflowOf({
    a: job([perl, "prove"], more),
    b: job(["prove"], { container: "perldocker/perl-tester:devel" }),
  });
  const { inputs, rows } = await migrated({}, { files: { [OLD]: old.replace('"5.30"', "5.30") } });
  expect([inputs.matrix, rows]).toEqual([
    undefined,
    [
      { os: "ubuntu-24.04", perl: "5.26", "multi-thread": true },
      { os: "windows-latest", perl: "5.32", distribution: "strawberry", "allow-failure": true },
      { os: "ubuntu-24.04", container: "perldocker/perl-tester:devel" },
    ],
  ]);
});

test("a computed list of Perls becomes every supported Perl", async () => {
  const list = job([{ uses: "perl-actions/perl-versions@v1", with: { "with-devel": true } }]);
  const more = {
    strategy: { matrix: { v: $("fromJSON(needs.list.outputs.all)") } },
    container: `perl:${$("matrix.v")}`,
  };
  const { rows, left } = await migrated({ list, test: job(["apt-get install -y libz-dev", "prove"], more) });
  expect([rows[0].perl, rows.at(-2).perl, rows.at(-1).container, left]).toEqual([
    "5.20",
    "latest",
    "perldocker/perl-tester:devel",
    [],
  ]);
});

test("what differs between systems, databases or runs of the tests stays in its row", async () => {
  const install =
    'if [ "$RUNNER_OS" = Linux ]; then\n  sudo apt install $LIBS libtest-pod-perl\nelse\n  brew install gd\nfi';
  const env = { LIBS: "libgd-dev libz-dev" };
  const strategy = { matrix: { os: ["ubuntu-latest", "macos-latest"] } };
  const jobs = {
    unix: job([install, "make test"], { "runs-on": $("matrix.os"), strategy, env }),
    pure: job([install, "make test", "PP=1 make test"], { env }),
  };
  const { inputs, rows, left } = await migrated(jobs, { files: { "t/pod.t": "eval 'use Test::Pod';" } });
  expect([inputs["apt-packages"], inputs["brew-packages"], inputs["extra-modules"], left]).toEqual([
    "libgd-dev libz-dev",
    "gd",
    "Test::Pod",
    [],
  ]);
  expect(
    rows.map((row) => [row.os, row["extra-modules"], row.env ? row.env.PP : /PP=(.*)/.exec(inputs.env)?.[1]]),
  ).toEqual([
    ["ubuntu-latest", undefined, undefined],
    ["macos-latest", "", undefined],
    ["ubuntu-latest", undefined, "1"],
  ]);
});

test("a package that may come from an added source is installed after it, and a computed variable is handed on", async () => {
  const steps = [
    "sudo apt-get install -y gnupg",
    "sudo add-apt-repository ppa:x/y\nsudo apt-get update\nsudo apt-get install -y liby-dev",
    'export INC="$(y-config --inc)"\necho MODE=fast >> $GITHUB_ENV',
    "make test",
  ];
  const { inputs } = await migrated({ test: job(steps) });
  expect([inputs["apt-packages"], inputs.env, inputs.setup]).toEqual([
    "gnupg",
    "MODE=fast\n",
    `${steps[1]}\nexport INC="$(y-config --inc)"\necho "INC=$INC" >> "$GITHUB_ENV"`,
  ]);
});

test("every step that is not carried over is listed with its line, and none of it is run or copied", async () => {
  const steps = [
    "wget https://example.com/y.tgz && tar xf y.tgz",
    { run: "createdb t", if: "github.event_name == 'push'" },
    { run: "cpanm Some::Module git://example.com/z.git", env: { Z_HOME: "/z" } },
    { uses: "some/action@v1" },
    { run: "never", if: false },
    "ci/test.sh",
    "./notify.sh",
    "curl https://example.com/done",
  ];
  const jobs = {
    test: job(steps),
    own: job(["prove"], { "runs-on": ["self-hosted", "arm"] }),
    tidy: job(["perltidy -b lib/A.pm"]),
    called: { uses: "a/b/.github/workflows/c.yml@v1" },
  };
  const files = {
    "ci/test.sh": "#!/bin/sh\ncpanm Test::Deep\nmake test\nlint\n",
    "notify.sh": "#!/bin/sh\necho done\n",
    ".github/workflows/broken.yml": "a: [",
    ".github/workflows/tag.yml": workflowOf({ up: job(["make test", "cpan-upload x"]) }, { push: { tags: ["v*"] } }),
  };
  const { inputs, left, log } = await migrated(jobs, { files });
  expect([inputs.setup, inputs["extra-modules"]]).toEqual([undefined, "Some::Module\nTest::Deep\n"]);
  const wanted = [
    ...["cannot be read", "wget", "tar xf", "createdb", "A part of: cpanm", "some/action", "lint (in ci/test.sh)"],
    ...["./notify.sh", "example.com/done", "self-hosted", "prove", "job tidy", "perltidy", "calls a/b"],
    ...["It publishes", "make test", "cpan-upload"],
  ];
  expect(left).toEqual(wanted.map((text) => expect.stringContaining(text)));
  const line =
    workflowOf(jobs)
      .split("\n")
      .findIndex((row) => row.includes("./notify.sh")) + 1;
  expect(log).toContain(`${OLD}:${line}  ./notify.sh`);
});

test("a job that starts its tests in its own way still gives its services and variables", async () => {
  const steps = [{ run: "cpanm --installdeps .", env: { SSL: "/x" } }, "script/run-tests.pl --all"];
  const { inputs, left } = await migrated({ test: job(steps, { services: { r: "redis" }, env: { A: 1 } }) });
  expect([inputs.env, inputs.services, left]).toEqual([
    "A=1\n",
    "r:\n  image: redis\n",
    ["The variable SSL, which only an installer got.", "script/run-tests.pl --all"],
  ]);
});

test("branch and path filters are kept, a branch is tested once, and no release is cancelled", async () => {
  const on = {
    push: { branches: ["main", "next", "release/**"], "paths-ignore": ["*.md"] },
    pull_request: { branches: ["main"], paths: ["lib/**"] },
  };
  const { workflow, call, spelledOut } = await migrated({ test: job(["prove"]) }, { on });
  expect(workflow.on).toMatchObject({
    push: on.push,
    pull_request: { branches: ["main"], paths: ["lib/**", ".github/workflows/dist-build.yml"] },
    schedule: [{ cron: expect.stringMatching(/^\d+ \d+ \* \* \d$/) }],
  });
  const pull = (head_ref, full_name) => ({
    github: { repository: "me/x", head_ref, event: { pull_request: { head: { repo: { full_name } } } } },
  });
  const events = [
    pull("next", "me/x"),
    pull("release/1/a", "me/x"),
    pull("next", "you/x"),
    pull("fix", "me/x"),
    pull(""),
  ];
  expect(events.map((contexts) => evaluated(call.if, contexts))).toEqual(["false", "false", "true", "true", "true"]);
  const unguarded = Object.values(spelledOut.workflow.jobs).filter((one) => !one.needs || /cancelled/.test(one.if));
  expect(unguarded.map((one) => one.if)).toEqual(unguarded.map(() => expect.stringContaining(call.if)));

  const forEvent = (event_name, ref) =>
    Object.values(workflow.concurrency).map((text) =>
      asGitHubReads(text, { github: { workflow: "w", event_name, ref } }),
    );
  expect([forEvent("push", "refs/tags/v1"), forEvent("pull_request", "refs/pull/1/merge")]).toEqual([
    ["w-push-refs/tags/v1", "false"],
    ["w-pull_request-refs/pull/1/merge", "true"],
  ]);
});

test("a filter for every branch becomes the default branch, and a frequent schedule is kept", async () => {
  const on = {
    push: { branches: "*", "tags-ignore": "*" },
    pull_request: { branches: "**" },
    schedule: [{ cron: "1 2 * * *" }],
  };
  const prepare = (cwd) => {
    execFileSync("git", ["init", "-q"], { cwd });
    execFileSync("git", ["symbolic-ref", "refs/remotes/origin/HEAD", "refs/remotes/origin/trunk"], { cwd });
  };
  const { workflow, log } = await migrated({ test: job(["prove"]) }, { on, prepare });
  expect([workflow.on, log]).toEqual([
    {
      push: { branches: ["trunk"], tags: expect.any(Array) },
      pull_request: null,
      schedule: on.schedule,
      workflow_dispatch: null,
    },
    expect.stringContaining("only on trunk"),
  ]);
});

test("flags go into the call or into a new settings file, and join what is carried over", async () => {
  const inputs = {
    "author-tests": "true",
    perl: "5.30",
    jobs: "2",
    env: "\nB=3",
    "extra-modules": "\nKit",
    release: "github",
  };
  const written = await migrated({ test: job(["cpanm Old && prove"], { env: { A: 1, B: 2 } }) }, { inputs });
  expect([written.inputs, written.call.secrets, written.files[".dist-build.yml"]]).toEqual([
    {
      "author-tests": true,
      "perl-version": "5.30",
      env: "A=1\nB=3\n",
      "extra-modules": "Old\nKit\n",
      release: "github",
    },
    undefined,
    "jobs: 2\n",
  ]);
});

test("a settings file that is there is kept, and its values still count", async () => {
  const files = { ".dist-build.yml": "extra-modules: [Mine]\ntest-jobs: 2\nenv: { A: mine }\n" };
  const { inputs, log } = await migrated(
    { test: job(["cpanm Old; prove -j9"], { env: { A: 1 } }) },
    { files, inputs: { jobs: "2" } },
  );
  expect([inputs, log]).toEqual([
    { release: "github, pause", "extra-modules": "Mine\nOld\n" },
    expect.stringContaining("Add this to it:\n  jobs: 2\n"),
  ]);
});

test.each([
  [{ "test-jobs": "many" }, /test-jobs cannot be/],
  [{ mirror: "https://me:secret@example.com" }, /has a login/],
  [{ "output-dir": "out" }, /cannot keep --output-dir/],
])("%o is refused", (inputs, message) => expect(initIn(DIST, { inputs })).rejects.toThrow(message));

test("a dry run shows the file and writes nothing, and a secret from the environment is never written", async () => {
  const { files, log } = await initIn(DIST, {
    isDryRun: true,
    inputs: { "pause-token": "abcdef", "secret-env": "A=abcdef" },
  });
  expect([files, log.includes("jobs:"), log.includes("abcdef")]).toEqual([{}, true, false]);
});

test("a link cannot send the workflow out of the repository", async () => {
  const prepare = (root) => fs.symlinkSync(path.dirname(root), path.join(root, ".github"));
  await expect(initIn(DIST, { prepare })).rejects.toThrow(/leads out of the repository/);
});

const SEVERAL = {
  "perl/core/Makefile.PL": "my $name = 'Kit::Core'; # Kit::Sum uses it\nWriteMakefile(NAME => $name);",
  "perl/core/lib/Kit/Core.pm": "",
  "perl/core/t/fixture/Makefile.PL": "",
  "perl/sum/Build.PL": "Module::Build->new(module_name => 'Kit::Sum', requires => { 'Kit::Core' => 1 });",
  "perl/sum/lib/Kit/Sum.pm": "",
  "perl/all/dist.ini": "name = Kit\n[AutoPrereqs]\n",
  "perl/all/lib/Kit.pm": "use Kit::Sum;\n",
  "perl/zlib/Makefile.PL": "",
};

test("several distributions get a job each, with its siblings, its own tags and what its old tests needed", async () => {
  const jobs = {
    core: job(["cpanm For::Core", "(cd perl/sum && perl Build.PL)", "cd perl/core && prove"]),
    sum: job(["cpanm For::Sum", { run: "./Build test", "working-directory": "perl/sum" }]),
    c: job(["make test"], { env: { OF_C: 1 } }),
  };
  const { files, log } = await initIn({ ...SEVERAL, [OLD]: workflowOf(jobs) });
  const workflows = Object.values(files).map((text) => parse(text));
  expect(workflows.map(({ on, jobs: { dist } }) => [dist.with, on.push.tags[0]])).toEqual([
    [{ "working-directory": "perl/all", siblings: "perl/core, perl/sum", release: "github, pause" }, "Kit-[0-9]*"],
    [
      {
        "working-directory": "perl/core",
        siblings: "perl/sum",
        "extra-modules": "For::Core",
        release: "github, pause",
      },
      "Kit-Core-[0-9]*",
    ],
    [
      { "working-directory": "perl/sum", siblings: "perl/core", "extra-modules": "For::Sum", release: "github, pause" },
      "Kit-Sum-[0-9]*",
    ],
  ]);
  expect(leftIn(log)).toEqual([expect.stringContaining("job c"), "make test"]);
  expect(await Promise.all(Object.values(files).map(problemsIn))).toEqual([[], [], []]);
});

test("only the missing workflows are written, and one distribution can be named", async () => {
  const again = await initIn({ ...SEVERAL, ".github/workflows/dist-build-perl-core.yml": "mine" });
  expect([Object.keys(again.files).length, again.log]).toEqual([
    2,
    expect.stringContaining("perl-core.yml already exists"),
  ]);
  const one = await initIn(SEVERAL, { folder: "perl/sum" });
  expect([Object.keys(one.files).length, one.call.with.siblings]).toEqual([1, "perl/core"]);
});

test.each([false, true])("a name from the repository stays text (spelled out: %s)", async (isSpelledOut) => {
  const [odd, other] = [`a: #'${$("secrets.X")}`, `b\n- "${$("github.token")}`];
  const files = {
    [`${odd}/Makefile.PL`]: "",
    [`${odd}/lib/Kit/Odd.pm`]: "",
    [`${other}/Makefile.PL`]: "'Kit::Odd' => 0",
    [`${other}/lib/B.pm`]: "",
  };
  const { text, workflow, call } = await initIn(files, {
    folder: other,
    isSpelledOut,
    inputs: { env: `A=${$("secrets.Y")}` },
  });
  const inputs = call?.with ?? workflow.jobs.build.steps.find((step) => step.with?.siblings).with;
  const values = [inputs["working-directory"], inputs.siblings, inputs.env].map((value) => asGitHubReads(value));
  expect([await problemsIn(text), values]).toEqual([[], [other, odd, `A=${$("secrets.Y")}\n`]]);
});

test("the spelled-out jobs name no input, and have only the jobs and services that are used", async () => {
  const { spelledOut } = await migrated({ test: job(["prove"]) });
  const { jobs } = spelledOut.workflow;
  expect([/\binputs\./.test(spelledOut.text), jobs.coverage, jobs.shard, jobs.test.services]).toEqual([
    false,
    undefined,
    undefined,
    undefined,
  ]);
  const writers = Object.keys(jobs).filter((id) => jobs[id].permissions.contents === "write");
  expect([writers, Object.keys(jobs).filter((id) => JSON.stringify(jobs[id]).includes("secrets."))]).toEqual([
    ["release"],
    ["release"],
  ]);
});

test("flags reach a row that has settings of its own, and a container keeps the Perl that it installs", async () => {
  const jobs = {
    plain: job(["sudo apt-get install -y perl libz-dev", "cpanm Old; prove"], { env: { A: 1 } }),
    debian: job(["apt-get install -y perl", "prove"], { container: "debian:12" }),
  };
  const { inputs, rows } = await migrated(jobs, { inputs: { env: "B=2", "extra-modules": "Kit" } });
  expect([inputs["apt-packages"], rows[1]]).toEqual([
    "libz-dev",
    { os: "ubuntu-24.04", container: "debian:12", env: { B: "2" }, "extra-modules": "Kit", "apt-packages": "perl" },
  ]);
});

test("a script of the repository that installs on the machine runs in setup, with the variables that it reads", async () => {
  const files = {
    "ci/db.sh": "#!/bin/bash\nunzip $DB.zip\nsudo cp db /usr/bin\n",
    "ci/modules.sh": "cpanm Kit\n",
  };
  const steps = [{ run: "ci/db.sh fast", env: { DB: "v2", OTHER: 1 } }, "sh ci/modules.sh", "prove"];
  const { inputs, left } = await migrated({ test: job(steps) }, { files });
  expect([inputs.setup, inputs["extra-modules"], left]).toEqual(["export DB=v2\nci/db.sh fast", "Kit", []]);
});

test("it says so if the old jobs together have more rows than GitHub allows in one matrix", async () => {
  const strategy = { matrix: { n: Array.from({ length: 130 }, (_, index) => index) } };
  const many = (name) => job(["prove"], { strategy, env: { [name]: $("matrix.n") } });
  const { log } = await initIn({ ...DIST, [OLD]: workflowOf({ a: many("A"), b: many("B") }) });
  expect(log).toMatch(/has 2\d\d rows, and GitHub allows 256/);
});
