import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { fingerprint, installFiles } from "../../src/prereqs/ledger.ts";
import { cpanRelease, writeMirror } from "../support/cpan.js";
import { atDesk } from "../support/desk.js";
import { examplesIn } from "../support/docs.js";
import { dotT, LIB, plant, pm, tallyNeeding, tallyPm, text } from "../support/perl.js";
import { QUICK, story } from "../support/test.js";

const SCHEDULE = { env: { GITHUB_EVENT_NAME: "schedule" } };
const BROKEN = { code: ['die "changed";'] };

/** An application whose one test loads `modules`, and then runs `code`. */
const app = (modules, ...code) => ({
  cpanfile: text(...modules.map((name) => `requires ${name.includes("'") ? name : `'${name}'`};`)),
  "t/load.t": dotT(...modules.map((name) => `require_ok '${/[\w:]+/.exec(name)}';`), ...code),
});

/** Puts `releases` in the index, in place of the earlier releases of their modules. */
function publish({ cpan, root }, ...releases) {
  const replaced = releases.flatMap(({ modules }) => modules);
  const earlier = cpan.releases.map((old) => ({
    ...old,
    modules: old.modules.filter((name) => !replaced.includes(name)),
  }));
  cpan.releases = [...earlier, ...releases];
  writeMirror(path.join(root, "cpan"), cpan.releases);
}

const versionLater = (run, module) => run.later(`perl -M${module} -e 'print ${module}->VERSION'`);
const blame = (run) => run.found.filter((item) => /broken-by-prereq|upgrade-not-blamed/.test(item));
const contentOf = (prefix) => installFiles(prefix).map((file) => [file, fingerprint(path.join(prefix, file))]);

story("only what is newer is installed, and each refresh gives later runs a new entry", async (world) => {
  const { job, cpan, cache } = world;
  const files = app(["Kit::Frame", "Kit::Paint"]);
  await job(files);
  const idle = await job(files, {}, SCHEDULE);
  expect([idle.code, idle.fetched, idle.outputs["cache-hit"], cache.entries.length]).toEqual([0, [], "true", 1]);

  // By Perl's rules, Kit::Paint 1.10 is older than 1.9.
  publish(world, cpanRelease("Kit::Base", "1.6"), cpanRelease("Kit::Paint", "1.10"));
  const reading = await job(files, { cache: "restore-only" }, SCHEDULE);
  expect([reading.code, reading.fetched, cache.entries.length]).toEqual([0, ["Kit-Base-1.6"], 1]);
  expect((await job(files, {}, SCHEDULE)).outputs["cache-hit"]).toBe("false");
  publish(world, cpanRelease("Kit::Base", "1.7"));
  expect((await job(files, { "refresh-prereqs": true })).fetched).toEqual(["Kit-Base-1.7"]);
  const push = await job(files);
  expect([push.outputs["cache-hit"], cpan.seen, await versionLater(push, "Kit::Base")]).toEqual(["true", [], "1.7"]);
});

story("ranges, pins, false and installer: none hold a release where it is", async (world) => {
  const snapshot = [
    "DISTRIBUTIONS",
    "  Kit-Paint-1.9",
    "    pathname: K/KI/KIT/Kit-Paint-1.9.tar.gz",
    "    provides:",
    "      Kit::Paint 1.9",
  ];
  const files = { ...app(["'Kit::Base', '< 2'", "Kit::Paint"]), "cpanfile.snapshot": text(...snapshot) };
  await world.job(files);
  publish(world, cpanRelease("Kit::Base", "2.0"), cpanRelease("Kit::Paint", "2.0"));
  const run = await world.job(files, {}, SCHEDULE);
  expect([run.code, run.fetched, world.cpan.seen.length]).toEqual([0, [], 1]);
  for (const inputs of [{ "refresh-prereqs": false }, { installer: "none" }])
    expect([(await world.job(files, inputs, SCHEDULE)).code, world.cpan.seen]).toEqual([0, []]);
});

story("an index that does not answer costs a notice", async ({ job, root }) => {
  await job(app(["Kit::Base"]));
  fs.rmSync(path.join(root, "cpan/modules"), { recursive: true });
  const run = await job(app(["Kit::Base"]), {}, SCHEDULE);
  expect([run.code, run.found]).toEqual([0, ["notice refresh-skipped"]]);
});

story("an indirect prerequisite is blamed on the line that brings it, and is not cached", async (world) => {
  const files = app(["Kit::Paint", "Kit::Frame"]);
  await world.job(files);
  const frame = cpanRelease("Kit::Frame", "2.1", { needs: { "Kit::Base": "2.0" } });
  publish(world, cpanRelease("Kit::Base", "2.0", BROKEN), frame, cpanRelease("Kit::Paint", "2.0"));
  const run = await world.job(files, {}, SCHEDULE);
  expect([run.code, blame(run)]).toEqual([1, ["error broken-by-prereq cpanfile:2"]]);
  expect(run.said("broken-by-prereq")).toContain(examplesIn("caching.md", "text")[0]);
  const push = await world.job(files);
  expect([push.code, push.outputs["cache-hit"], world.cache.entries.length]).toEqual([0, "true", 1]);
});

story("two upgrades that break only together are both named", async (world) => {
  const files = app(
    ["Kit::Base", "Kit::Wrench", "Kit::Paint"],
    "ok Kit::Base->VERSION < 2 || Kit::Paint->VERSION < 2;",
  );
  await world.job(files);
  publish(world, ...["Kit::Base", "Kit::Wrench", "Kit::Paint"].map((name) => cpanRelease(name, "2.0")));
  const run = await world.job(files, {}, SCHEDULE);
  expect(blame(run).sort()).toEqual(["error broken-by-prereq cpanfile:1", "error broken-by-prereq cpanfile:3"]);
  expect(run.said("broken-by-prereq")).toMatch(/only together with Kit-(Base 1\.5|Paint 1\.9) → 2\.0/);
});

story("a release that drops a module, or a prerequisite, is blamed for it", async (world) => {
  const files = app(["Kit::Frame"], "require_ok 'Rivet';");
  await world.job(files);
  publish(world, cpanRelease("Kit::Base", "1.6"));
  expect((await world.job(files, {}, SCHEDULE)).said("broken-by-prereq")).toMatch(/with Kit-Base-1\.6/);
  publish(world, cpanRelease("Kit::Base", "1.7", { also: ["Rivet"] }), cpanRelease("Kit::Frame", "3.0"));
  expect((await world.job(files, {}, SCHEDULE)).said("broken-by-prereq")).toMatch(/with Kit-Frame-3\.0/);
});

story("the distribution's own fault is not blamed on an upgrade", async (world) => {
  await world.job(app(["Kit::Base"]));
  publish(world, cpanRelease("Kit::Base", "1.6"));
  const run = await world.job(app(["Kit::Base"], "fail;"), {}, SCHEDULE);
  expect([run.code, blame(run)]).toEqual([1, ["notice upgrade-not-blamed"]]);
});

story("an upgrade that does not install fails the run, with the reason", async (world) => {
  const files = app(["Kit::Base", "Kit::Paint"]);
  await world.job(files);
  const paint = cpanRelease("Kit::Paint", "2.0", { files: { "Makefile.PL": 'die "no brush\\n";' } });
  publish(world, paint, cpanRelease("Kit::Base", "1.6"));
  const run = await world.job(files, {}, SCHEDULE);
  expect(run.found).toEqual(["error broken-by-prereq cpanfile:2", "error prereq-failed cpanfile:2"]);
  expect(run.said("broken-by-prereq")).toMatch(/Kit-Paint-2\.0.* does not install here, and 1\.9 did/);
  expect([await versionLater(run, "Kit::Paint"), world.cache.entries.length]).toEqual(["1.9", 1]);
});

story("upgrades that the whole suite has not tested reach later steps, and no cache", async (world) => {
  await world.job(app(["Kit::Base"]));
  publish(world, cpanRelease("Kit::Base", "1.6"));
  for (const inputs of [{ test: false }, { shard: "1/2" }]) {
    const run = await world.job(app(["Kit::Base"]), inputs, SCHEDULE);
    expect([run.code, await versionLater(run, "Kit::Base"), world.cache.entries.length]).toEqual([0, "1.6", 1]);
  }
  expect(await versionLater(await world.step(), "Kit::Base")).toBe("1.5");
});

const LOADS_BASE = { "t/base.t": dotT("require_ok 'Kit::Base';") };
const WRITES_TABLE = { "lib/Text/Table.pm.PL": 'require Kit::Base; open my $out, ">", shift; print $out "1;";' };

story("a failure of configure, of the build or of the tarball alone is blamed too", async (world) => {
  const plain = tallyNeeding(["Kit::Base"]);
  const script = (edit) => ({ "Makefile.PL": edit(plain["Makefile.PL"]) });
  const generates = script((source) =>
    source.replace("PREREQ_PM", "PL_FILES => { 'lib/Text/Table.pm.PL' => 'table' }, PREREQ_PM"),
  );
  const cases = [
    [script((source) => `${source}require Kit::Base;\n`), QUICK, /^Makefile\.PL fails with Kit-Base-2\.0/],
    [{ ...WRITES_TABLE, ...generates }, QUICK, /^The build fails with Kit-Base-2\.0/],
    [
      { "t/shipped.t": dotT("require Kit::Base if -e 'META.json';", "pass;") },
      {},
      /^The tarball's tests fail with Kit-Base-2\.0/,
    ],
  ];
  await world.job(plain, QUICK);
  publish(world, cpanRelease("Kit::Base", "2.0", BROKEN));
  for (const [changes, inputs, message] of cases) {
    const run = await world.job(tallyNeeding(["Kit::Base"], { [LIB]: tallyPm(), ...changes }), inputs, SCHEDULE);
    expect(run.said("broken-by-prereq"), run.log).toMatch(message);
  }
});

story("a job that tests a given tarball refreshes on a tag", async (world) => {
  const files = tallyNeeding(["Kit::Base"], LOADS_BASE);
  const tarball = path.join(world.root, "Text-Tally-0.31.tar.gz");
  fs.copyFileSync((await world.job(files, { distcheck: "manifest" })).outputs.tarball, tarball);
  publish(world, cpanRelease("Kit::Base", "2.0", BROKEN));
  const run = await world.job(files, { tarball, ...QUICK }, { env: { GITHUB_REF: "refs/tags/v0.31" } });
  expect(blame(run)).toEqual([expect.stringMatching(/^error broken-by-prereq Makefile\.PL:\d+$/)]);
});

atDesk("a lasting prefix keeps a harmless upgrade, and not a breaking one", app(["Kit::Base"]), async (desk) => {
  await desk.run();
  publish(desk, cpanRelease("Kit::Base", "1.6"));
  expect((await desk.run(["--refresh-prereqs"])).code).toBe(0);
  publish(desk, cpanRelease("Kit::Base", "2.0", BROKEN));
  expect(desk.cpan.seen.splice(0).length).toBeGreaterThan(0);
  expect((await desk.run(["--refresh-prereqs"])).report.findings[0].message).toMatch(/Kit-Base-2\.0.* not with 1\.6/);
  desk.cpan.seen.length = 0;
  expect([(await desk.run()).code, desk.cpan.seen]).toEqual([0, []]);
});

atDesk("a user's install base is as it was after a breaking upgrade", app(["Kit::Base"]), async (desk) => {
  const base = path.join(desk.root, "perl5");
  plant(base, { "lib/perl5/Kit/Paint.pm": pm("Kit::Paint", "0.5") });
  await desk.run(["--install-base", base]);
  const before = contentOf(base);
  // It also replaces the user's own Kit::Paint.
  publish(desk, cpanRelease("Kit::Base", "2.0", { ...BROKEN, needs: { "Kit::Paint": "1.0" } }));
  const run = await desk.run(["--install-base", base, "--refresh-prereqs"]);
  expect([blame(run), contentOf(base)]).toEqual([["error broken-by-prereq cpanfile:1"], before]);
  expect((await desk.run(["--install-base", base])).code).toBe(0);
});

const KILLS = "kill 9, $ENV{RUN} if Kit::Base->VERSION > 1.5;";
atDesk(
  "the next run undoes the upgrades of one that was killed",
  app(["Kit::Base"], `$ENV{RUN} = \`cat $ENV{HOME}/pid\`; ${KILLS}`, "is(Kit::Base->VERSION, 1.5);"),
  async (desk) => {
    const base = path.join(desk.root, "perl5");
    const onSpawn = ({ pid }) => fs.writeFileSync(path.join(desk.env.HOME, "pid"), String(pid));
    await desk.run(["--install-base", base], { onSpawn });
    publish(desk, cpanRelease("Kit::Base", "2.0"));
    expect((await desk.cli(["--install-base", base, "--refresh-prereqs"], { onSpawn })).code).toBe(null);
    fs.rmdirSync(path.join(base, ".dist-build/lock")); // It would expire after 20 s.
    expect((await desk.run(["--install-base", base], { onSpawn })).code).toBe(0);
  },
);

story("an upgrade that makes a test hang is blamed", async (world) => {
  await world.job(app(["Kit::Base"]));
  publish(world, cpanRelease("Kit::Base", "2.0", { code: ["sleep;"] }));
  const run = await world.job(app(["Kit::Base"]), { timeout: 15 }, SCHEDULE);
  expect(blame(run)).toEqual(["error broken-by-prereq cpanfile:1"]);
});
