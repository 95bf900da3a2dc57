import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { EXAMPLES } from "../src/commands/help.ts";
import { atDesk, WAIT } from "./support/desk.js";
import { dotT, LIB, plant, pm, tally, tallyNeeding, tallyPm } from "./support/perl.js";
import { launch, ROOT } from "./support/step.js";
import { story, whenWritten } from "./support/test.js";

const FAILING = tally({ "t/words.t": dotT("is 1, 2, 'sums';") });

story("--help, --version and bad usage", async ({ checkout, cli }) => {
  checkout(tally());
  expect((await cli(["--help"])).stdout).toMatch(/--test-jobs N[\s\S]*Exit codes/);
  expect((await cli(["--version"])).stdout).toBe(
    `dist-build ${JSON.parse(fs.readFileSync(path.join(ROOT, "package.json"))).version}\n`,
  );
  for (const args of [["--frobnicate"], ["--pause-token", "x"], ["a", "b"], ["--jobs"]]) {
    expect(await cli(args)).toMatchObject({ code: 2, stdout: "", stderr: expect.stringContaining("bad-input") });
  }
});

story(
  "a failure is file:line, plain in a pipe, and coloured only on a terminal",
  async ({ checkout, cli, env, workspace }) => {
    checkout(FAILING);
    const piped = await cli([]);
    expect(piped.code).toBe(1);
    expect(piped.stdout).toContain("t/words.t:2  error  test-failed\n  Failed test 'sums'");
    expect(piped.log).not.toContain("\x1b");
    const command = `'${process.execPath}' '${ROOT}/dist/cli.js' --installer none`;
    const onTerminal = (extra) =>
      launch("script", ["-qec", command, "/dev/null"], { cwd: workspace, env: { ...env, TERM: "xterm", ...extra } });
    const coloured = await onTerminal();
    expect(coloured.stdout).toContain("\x1b[31merror");
    expect(coloured.stdout).toMatch(/… \w+ +\d/);
    expect((await onTerminal({ NO_COLOR: "1" })).stdout).not.toContain("\x1b");
  },
);

story(
  "the prefix is kept between runs in the user's cache, unless --no-cache",
  async ({ checkout, cli, cpan, runner }) => {
    checkout(tallyNeeding(["Kit::Base"]));
    const prereqs = async (...args) =>
      JSON.parse((await cli(["--json", "--no-distcheck", "--no-test", ...args])).stdout).prereqs;
    expect(await prereqs()).toMatchObject({
      installed: ["Kit-Base-1.5"],
      installBase: expect.stringContaining(`${runner}/home/.cache/dist-build/`),
    });
    cpan.seen.length = 0;
    expect([(await prereqs()).cacheHit, cpan.seen]).toEqual([true, []]);
    expect((await prereqs("--no-cache")).installed).toEqual(["Kit-Base-1.5"]);
  },
);

story("installed from `npm pack`, it runs with no build step", async ({ checkout, root, workspace, env }) => {
  checkout(tally());
  const npm = (...args) =>
    execFileSync("npm", [...args, "--offline", "--silent"], { cwd: root, encoding: "utf8" }).trim();
  npm("install", "--global", "--prefix", path.join(root, "npm"), `./${npm("pack", ROOT)}`);
  const run = await launch(path.join(root, "npm/bin/dist-build"), ["--installer", "none"], { cwd: workspace, env });
  expect([run.code, run.stdout]).toEqual([0, expect.stringContaining("Text-Tally 0.31 passed")]);
});

story("each example passes", async ({ checkout, cli, workspace }) => {
  checkout({ README: "" });
  fs.cpSync(path.join(ROOT, "examples"), workspace, { recursive: true });
  for (const name of fs.readdirSync(path.join(ROOT, "examples"))) {
    const { ok, findings, tests } = JSON.parse((await cli([name, "--json", "--installer", "none"])).stdout);
    expect([name, ok, findings, tests.total > 0]).toEqual([name, true, [], true]);
  }
});

const TWO = tally({ "t/sum.t": dotT("pass;"), "t/wrong.t": dotT("is 1, 2, 'sums';") });

atDesk("a named test runs alone, and its failure opens from the current folder", TWO, async ({ run, cli, at }) => {
  const { report } = await run(["t/sum.t"]);
  expect([report.ok, report.tests.files, report.tarball]).toEqual([true, 1, undefined]);
  const { code, stdout } = await cli(["../../t/wrong.t"], { cwd: at("lib/Text") });
  expect(code).toBe(1);
  expect(stdout).toMatch(/^\.\.\/\.\.\/t\/wrong\.t:2 {2}error {2}test-failed\n(.*\n)+ {5}2 \| is 1, 2, 'sums';$/m);
  const [, inManual] = /```\n([^`]*)```/.exec(fs.readFileSync(path.join(ROOT, "docs/terminal.md"), "utf8"));
  expect(stdout).toContain(`../../${inManual}`);
  expect((await cli([at("t/wrong.t")], { cwd: "/" })).stdout).toContain(`\n${at("t/wrong.t").slice(1)}:2  error`);
});

atDesk(
  "after an edit to a module's code, only git and the test are started",
  tallyNeeding(["Kit::Base 1"]),
  async (desk) => {
    const { run, edit, root, read } = desk;
    const spy = `const { prototype } = require("child_process").ChildProcess, { spawn } = prototype;
    prototype.spawn = function (options) { console.error("started", ...options.args); return spawn.call(this, options); };`;
    plant(root, { "spy.cjs": spy });
    const spied = () => run(["t/words.t"], { env: { NODE_OPTIONS: `--require ${root}/spy.cjs` } });
    edit({ cpanfile: "requires 'Kit::Base', '1';\n" });
    expect((await spied()).stderr).toMatch(/^started .*versions\.pl/m);
    await spied();
    edit({ [LIB]: tallyPm("use Kit::Base;", "# edited") });
    const { code, stderr } = await spied();
    expect([code, stderr.match(/^started (?!\S*git ).*/gm)]).toEqual([0, [expect.stringContaining("prove.pl")]]);
    expect(read(`blib/${LIB}`)).toBe(read(LIB));
  },
);

atDesk("a prerequisite's version is read again once its file changes", tallyNeeding(["Kit::Own 2"]), async (desk) => {
  const install = (version) => plant(desk.runner, { "lib/Kit/Own.pm": pm("Kit::Own", version) });
  const passes = async () => (await desk.quick(["--no-test", "--installer", "none"])).report.ok;
  install("2");
  expect([await passes(), await passes()]).toEqual([true, true]);
  install("1");
  expect(await passes()).toBe(false);
});

const hanging = tally({ "t/a.t": dotT("is 1, 2, 'sums';"), "t/z.t": dotT(WAIT, "pass;") });
atDesk(
  "in a pipe a silent stage shows its time, and Ctrl-C shows what had failed",
  hanging,
  async ({ cli, waiting }) => {
    const onSpawn = (child) =>
      whenWritten(waiting).then(() => child.stdout.on("data", (text) => /… test/.test(text) && child.kill("SIGINT")));
    const { code, stdout } = await cli([], { onSpawn });
    expect([code, stdout]).toEqual([130, expect.stringMatching(/^… test +\d.*s$[\s\S]*^t\/a\.t:2 {2}error/m)]);
    expect(stdout).toContain("Text-Tally 0.31 was cancelled in test");
  },
);

atDesk("the examples of --help and of the manual work", tally({ "t/sum.t": dotT("pass;") }), async ({ cli }) => {
  const page = fs.readFileSync(path.join(ROOT, "docs/terminal.md"), "utf8");
  const inManual = [...page.matchAll(/^\| `(dist-build(?! --watch)[^`]*)`/gm)].map(([, line]) => line);
  const help = (await cli(["--help"])).stdout;
  expect(inManual.length).toBeGreaterThan(4);
  expect(help.slice(0, help.indexOf("Testing:"))).toContain("dist-build t/sum.t");
  for (const line of new Set([...EXAMPLES.map(([command]) => command), ...inManual]))
    expect([line, (await cli(line.split(" ").slice(1))).code]).toEqual([line, 0]);
});

atDesk("compiled code that is damaged, or is another version's, is not used", tally(), async ({ run, env }) => {
  await run(["t/words.t"]);
  const cache = path.join(env.HOME, `.cache/dist-build/compiled-${process.version}-${process.arch}`);
  const whole = fs.readFileSync(cache);
  for (const damaged of [whole.subarray(0, 5000), Buffer.concat([Buffer.from("-"), whole.subarray(1)])]) {
    fs.writeFileSync(cache, damaged);
    expect([(await run(["t/words.t"])).code, fs.readFileSync(cache).equals(damaged)]).toEqual([0, false]);
  }
});

const extra = tally({ "lib/Text/Extra.pm": pm("Text::Extra", "1"), "t/extra.t": dotT("require_ok 'Text::Extra';") });
atDesk("a deleted module is not found in an earlier install", extra, async ({ quick, edit }) => {
  expect((await quick(["--install"])).code).toBe(0);
  edit({ "lib/Text/Extra.pm": undefined });
  expect((await quick()).code).toBe(1);
});
