import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { dotT, tally, tallyNeeding } from "./support/perl.js";
import { launch, ROOT } from "./support/step.js";
import { story } from "./support/test.js";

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
    expect((await onTerminal({ NO_COLOR: "1" })).stdout).not.toContain("[31m");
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
