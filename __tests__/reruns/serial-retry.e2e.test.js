import fs from "node:fs";
import { expect } from "vitest";
import { dotT, plant, tally } from "../support/perl.js";
import { QUICK, story } from "../support/test.js";
import { git } from "../support/world.js";
import { IS_PARALLEL, waitsInParallel } from "./side-by-side.js";

/** In parallel, t/b.t has ended before t/a.t does `harm`. One at a time, it comes after. */
const spoiling = (harm, check) => ({
  "t/a.t": dotT(waitsInParallel("-e 'checked'"), `${harm}; rmdir 'checked'; pass;`),
  "t/b.t": dotT(`ok ${check};`, "mkdir 'checked';"),
  "t/rows.csv": "1",
});
const LEAVES_LOCK = spoiling("mkdir 't/lock'", "!-e 't/lock'");

for (const [title, files, inputs] of [
  ["a file left behind, with .proverc", { ...LEAVES_LOCK, ".proverc": "-j2\n" }, {}],
  ["a file left behind, with testrules.yml", { ...LEAVES_LOCK, "t/testrules.yml": "---\npar: '**'\n" }, QUICK],
  ["a removed file", spoiling("unlink 't/rows.csv'", "-e 't/rows.csv'"), { ...QUICK, "test-jobs": 2 }],
  ["a temp file", spoiling('mkdir "$ENV{TMPDIR}/x"', '!-e "$ENV{TMPDIR}/x"'), { ...QUICK, "test-jobs": 2 }],
]) {
  story(`a suite that passes only in parallel fails: ${title}`, async ({ job }) => {
    const run = await job(tally(files), inputs);
    expect([run.code, run.found]).toEqual([1, ["error fails-serially t/b.t", "error test-failed t/b.t:2"]]);
  });
}

story("a parallel run that passes is repeated only where a test left something, and stays green", async ({ job }) => {
  const inputs = { ...QUICK, "test-jobs": 2 };
  const tidy = await job(tally({ "t/a.t": dotT("mkdir 't/x'; ok rmdir 't/x';") }), inputs);
  expect([tidy.code, /again/.test(tidy.log)]).toEqual([0, false]);
  const harmless = await job(tally(spoiling("mkdir 't/log'", "1")), inputs);
  expect([harmless.code, harmless.found, /left files behind/.test(harmless.log)]).toEqual([0, [], true]);
});

story(
  "a failure that the checkout's path causes stays red after the serial retry",
  async ({ checkout, cli, runner }) => {
    checkout(tally());
    const cwd = `${runner}/a+b/tally`;
    plant(cwd, tally({ "t/path.t": dotT("use Cwd; my $dir = getcwd;", "like $dir, qr/^$dir$/;") }));
    git(cwd, "init", "-q");
    git(cwd, "add", "-A");
    const run = await cli(["--test-jobs", "2", "--no-distcheck", "--json"], { cwd });
    expect([run.code, JSON.parse(run.stdout).findings.map(({ code }) => code)]).toEqual([1, ["test-failed"]]);
    expect(fs.readdirSync(`${runner}/tmp`, { recursive: true }).filter((file) => file.endsWith(".t"))).toEqual([]);
  },
);

story("coverage is that of the serial run, which gives the verdict", async ({ job }) => {
  const files = { "t/alone.t": dotT(`ok !${IS_PARALLEL};`) };
  const run = await job(tally(files), { ...QUICK, "test-jobs": 2, coverage: 50 });
  expect([run.code, run.found]).toEqual([0, ["warning parallel-only t/alone.t"]]);
});
