// Started by scripts/wine.sh. There is no Windows make or compiler here, so these are pure-Perl Build.PL distributions.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { before, test } from "node:test";
import { buildScript, dotT, LIB, plant, tally, tallyPm, text } from "../support/perl.js";
import { assignments, commandsIn } from "../support/step.js";
import { boot, DRIVE, windowsNode } from "./machine.js";

const win = String.raw;
const local = (file) => path.join(DRIVE, file.slice(3).replaceAll("\\", "/"));

function job(changes, inputs = {}, folder = "work") {
  const home = `C:\\jobs\\${folder}`;
  const files = { GITHUB_OUTPUT: "output", GITHUB_ENV: "env", GITHUB_PATH: "path", GITHUB_STEP_SUMMARY: "summary" };
  fs.rmSync(local(home), { recursive: true, force: true });
  plant(local(`${home}\\temp`), Object.fromEntries(Object.values(files).map((name) => [name, ""])));
  plant(local(`${home}\\repo`), tally({ "Makefile.PL": undefined, "Build.PL": buildScript(), ...changes }));
  const variables = Object.fromEntries([
    ["GITHUB_WORKSPACE", `${home}\\repo`],
    ["RUNNER_TEMP", `${home}\\temp`],
    ...Object.entries(files).map(([variable, name]) => [variable, `${home}\\temp\\${name}`]),
    ...Object.entries({ installer: "none", ...inputs }).map(([name, value]) => [`INPUT_${name.toUpperCase()}`, value]),
  ]);
  const run = windowsNode([win`C:\action\action.js`], variables, local(`${home}\\repo`));
  const read = (name) => fs.readFileSync(local(`${home}\\temp\\${name}`), "utf8");
  const annotations = commandsIn(run.log).filter(({ name }) => name === "error" || name === "warning");
  return {
    ...run,
    annotations,
    outputs: assignments(read("output")),
    exported: assignments(read("env")),
    folders: read("path").trim().split(/\r?\n/).reverse(),
  };
}

before(boot);

test("a Build.PL distribution passes, tarball and all", () => {
  const run = job({});
  assert.deepEqual([run.code, run.annotations], [0, []], run.log);
  const report = JSON.parse(fs.readFileSync(local(run.outputs.report)));
  assert.match(report.perl.archname, /^MSWin32/);
  assert.equal(report.tests.passed, 1);
  assert.ok(fs.existsSync(local(run.outputs.tarball)));
});

test("a failing test and a dying module are annotated on their lines", () => {
  const run = job({
    "t/wrong.t": dotT("pass;", "is 1, 2, 'sums';"),
    "t/dies.t": dotT("use Text::Tally;", "Text::Tally::boom();"),
    [LIB]: tallyPm("sub boom { die 'bang' }"),
  });
  assert.equal(run.code, 1, run.log);
  assert.deepEqual(
    run.annotations.map(({ file, line }) => `${file}:${line}`).sort(),
    [`${LIB}:2`, "t/wrong.t:3"],
    run.log,
  );
});

test("in a path with a space, an installed script runs in a later step", () => {
  const script = text("#!perl", "use Text::Tally;", "print 'words: ', Text::Tally::words(qq{@ARGV});");
  const run = job({ "bin/tally": script }, { install: "true" }, "my work");
  assert.deepEqual([run.code, run.annotations], [0, []], run.log);
  const WINEPATH = [...run.folders, win`C:\strawberry\perl\bin`].join(";");
  const later = windowsNode(
    ["-p", "child_process.execSync('tally a b c').toString()"],
    { ...run.exported, WINEPATH },
    DRIVE,
  );
  assert.match(later.log, /words: 3/);
});

test("a test that hangs is named at the time limit", () => {
  const run = job({ "t/hang.t": dotT("sleep 60;") }, { timeout: "10", distcheck: "false" }, "hang");
  assert.deepEqual(
    run.annotations.map(({ file }) => file),
    ["t/hang.t"],
    run.log,
  );
});
