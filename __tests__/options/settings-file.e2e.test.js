import fs from "node:fs";
import path from "node:path";
import Ajv from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { atDesk } from "../support/desk.js";
import { examplesIn } from "../support/docs.js";
import { dotT, LIB, makefile, pm, tally, tallyPm, text } from "../support/perl.js";
import { ROOT } from "../support/step.js";
import { QUICK, story } from "../support/test.js";

const FILE = ".dist-build.yml";
const [EXAMPLE] = examplesIn("settings.md", "yml");
const withSettings = (settings, files) => ({ ...tally(files), [FILE]: settings });
const configured = {
  "lib/Text/Old/Thing.pm": pm("Text::Old::Thing", "0.31", "use Moo ();"),
  "t/mode.t": dotT("use Text::Old::Thing;", "is $ENV{TEST_MODE}, 'two words';"),
};

story("the manual's settings are used and logged, and an input overrules them", async ({ job }) => {
  const files = withSettings(EXAMPLE, { ...configured, [LIB]: tallyPm("use Type::Tiny;") });
  const run = await job(files, { portability: false });
  expect([run.code, run.found, run.laterEnv.TEST_MODE]).toEqual([1, [`warning undeclared-prereq ${LIB}:2`], undefined]);
  expect(run.log).toContain(`From ${FILE}:\n  test-jobs: 4\n  fail-on: warning`);
  const overruled = await job(files, { distcheck: "manifest", "fail-on": "error", env: "OTHER=1" });
  expect([overruled.code, overruled.log.includes("fail-on: warning")]).toEqual([0, false]);
});

test("no default of action.yml can overrule the file", () => {
  const { inputs } = parse(fs.readFileSync(path.join(ROOT, "action.yml"), "utf8"));
  expect(Object.keys(inputs).filter((name) => "default" in inputs[name])).toEqual(["github-token"]);
});

atDesk("a wrong setting is an error on its line, however the file was saved", tally(), async ({ run, edit }) => {
  for (const [line, said] of [
    ["test-job: 2", "Did you mean test-jobs?"],
    ["test-jobs: many", 'test-jobs cannot be "many"'],
    ["ignore: [pod-errors]", "Did you mean pod-error?"],
    ["cache: [true]", "takes a single value"],
    ["pause-url: http://127.0.0.1:9", "cannot be set"],
    ["mirror: http://me:word@127.0.0.1:9", "cannot hold a secret"],
    ["fail-on: error", "not valid YAML"],
  ]) {
    edit({ [FILE]: Buffer.from(`\ufefffail-on: warning\r\n${line}\r\n`, "utf16le") });
    const { code, found, report } = await run();
    expect([code, found, report.findings[0].message]).toEqual([
      2,
      [`error bad-input ${FILE}:2`],
      expect.stringContaining(said),
    ]);
  }
});

story("settings in a given tarball are not read", async ({ job, root }) => {
  const files = tally({ [FILE]: "test: false\n" });
  const kept = path.join(root, "Text-Tally-0.31.tar.gz");
  fs.copyFileSync((await job(files, { distcheck: "manifest" })).outputs.tarball, kept);
  expect((await job({ README: "" }, { ...QUICK, tarball: kept })).report.tests.total).toBe(1);
});

test("the schema takes the manual's example, and refuses a wrong key or value", () => {
  const schema = JSON.parse(fs.readFileSync(path.join(ROOT, "dist/settings.schema.json"), "utf8"));
  const isValid = new Ajv({ allowUnionTypes: true }).compile(schema);
  const wrong = [{ "test-job": 2 }, { "fail-on": "never" }, { release: "pause" }, { jobs: 0 }];
  expect([parse(EXAMPLE), { distcheck: false }, ...wrong].map((settings) => isValid(settings))).toEqual([
    true,
    true,
    false,
    false,
    false,
    false,
  ]);
});

story("a comment drops one finding, and what matches nothing is a notice", async ({ job }) => {
  const body = [
    "use Moo (); # dist-build: ignore undeclared-prereq (vendored)",
    "use Type::Tiny;",
    "1; # dist-build: ignore pod-eror",
  ];
  const settings = text("ignore:", "  - pod-error:lib/Gone", "  - changes-missing");
  const run = await job(withSettings(settings, { [LIB]: tallyPm(...body) }));
  expect(run.found).toEqual([
    `warning undeclared-prereq ${LIB}:3`,
    `notice unused-ignore ${FILE}:2`,
    `notice unused-ignore ${LIB}:4`,
  ]);
  expect(run.report.findings[2].message).toContain("Did you mean pod-error?");
  expect(run.summary).toContain('docs/findings.md#undeclared-prereq">');
});

story("a secret variable reaches configure and the tests, and is masked everywhere", async ({ job }) => {
  const files = tally({
    "Makefile.PL": `die unless $ENV{DSN};\n${makefile()}`,
    "t/dsn.t": dotT("is length $ENV{DSN}, 14;", "is $ENV{DSN}, 'other';"),
  });
  const run = await job(files, { ...QUICK, "secret-env": "DSN=correct-horse!" });
  const shown = [
    run.log.replace(/^::add-mask::.*/gm, ""),
    run.summary,
    JSON.stringify(run.report),
    fs.readFileSync(run.outputs.junit),
  ];
  expect([run.found, shown.join("").includes("correct-horse")]).toEqual([["error test-failed t/dsn.t:3"], false]);
});

story("a secret variable's value may be a word of PATH", async ({ job, env }) => {
  const run = await job(
    tally(),
    { ...QUICK, "secret-env": "PGPASSWORD=postgres" },
    { env: { PATH: `${env.PATH}:/usr/lib/postgresql/bin` } },
  );
  expect([run.code, run.found]).toEqual([0, []]);
});
