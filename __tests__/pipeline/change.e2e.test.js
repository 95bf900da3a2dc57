import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { checkOutChange, jobForChange, servePrivately } from "../support/change.js";
import { inputsIn } from "../support/docs.js";
import { dotT, LIB, tally, tallyPm } from "../support/perl.js";
import { SECRETS } from "../support/publishers.js";
import { QUICK, story } from "../support/test.js";
import { git } from "../support/world.js";

const TOKEN = SECRETS["github-token"];
/** Each of these lines gives a perl-warning. */
const warns = (name) => `{ my $${name}; my $text = "a$${name}"; }`;
const withLines = (...lines) => tally({ [LIB]: tallyPm(...lines) });
const OLD = withLines(warns("old"));
const NEW = withLines(warns("old"), warns("new"));
/** Each of these lines loads a module that the machine has, and Makefile.PL does not declare. */
const [USES_OLD, USES_NEW] = [withLines("use Acme::Old;"), withLines("use Acme::Old;", "use Acme::New;")];
const machine = { "lib/Acme/Old.pm": "1;", "lib/Acme/New.pm": "1;" };
const changedLines = ({ report }) => report.findings.filter(({ changed }) => changed).map(({ line }) => line);

story(
  "the change's own warning is first and marked, the others are folded, and only it fails new-warning",
  async (world) => {
    const inputs = { ...inputsIn("change.md")[0], distcheck: "manifest" };
    const run = await jobForChange(world, USES_OLD, USES_NEW, inputs, { machine });
    expect([run.code, changedLines(run), run.annotations.map(({ line }) => Number(line))]).toEqual([1, [3], [3, 2]]);
    expect(run.summary).toMatch(/pm:3<.*in this change[\s\S]*<details><summary>1 warning outside this change.*pm:2</);
    const moved = await jobForChange(world, USES_OLD, withLines("# Moved.", "use Acme::Old;"), inputs, { machine });
    expect([moved.code, moved.found]).toEqual([0, [`warning undeclared-prereq ${LIB}:3`]]);
  },
);

story("what the base branch has gained since is no part of the change", async (world) => {
  const other = (...lines) => ({
    "t/other.t": dotT("use Text::Other; pass;"),
    "lib/Text/Other.pm": `use warnings;\n${lines.join("\n")}\n1;\n`,
  });
  const [before, after] = [OLD, NEW].map((files) => ({ ...files, ...other(warns("gone")) }));
  const moved = { ...OLD, ...other(warns("theirs")) };
  for (const [inputs, options] of [
    [{}, {}],
    [{}, { at: "head" }],
    [{ base: "main" }, { event: "push" }],
    [{ base: "HEAD~1" }, { event: "push" }],
  ]) {
    const run = await jobForChange(world, before, after, inputs, { moved, ...options });
    expect([run.report.findings.length, changedLines(run)]).toEqual([3, [3]]);
  }
});

story("with no base the run is as it would be without one, and the log says why", async (world) => {
  const inputs = { "fail-on": "new-warning", distcheck: "manifest" };
  for (const [payload, why] of [
    [{ before: "0".repeat(40) }, /first push/],
    [{ forced: true }, /force push/],
    [{ before: "1".repeat(40) }, /could not be fetched/],
  ]) {
    const run = await jobForChange(world, USES_OLD, USES_NEW, inputs, { event: "push", payload, machine });
    expect([run.code, run.found.length, changedLines(run)]).toEqual([0, 2, []]);
    expect(run.log).toMatch(why);
  }
});

story(
  "a private origin gets the token, which reaches no file, hook or test, and a clean pass asks it nothing",
  async (world) => {
    const { workspace, runner, root } = world;
    async function job(after) {
      const { env } = checkOutChange(world, withLines(), after);
      const server = await servePrivately(world, TOKEN);
      fs.mkdirSync(`${runner}/hooks`);
      fs.writeFileSync(`${runner}/hooks/reference-transaction`, `#!/bin/sh\nenv >> ${runner}/seen\n`, { mode: 0o755 });
      fs.writeFileSync(`${runner}/home/.gitconfig`, `[core]\nhooksPath = ${runner}/hooks\n`);
      const state = () =>
        fs
          .readdirSync(`${workspace}/.git`, { recursive: true })
          .map((file) => [file, fs.statSync(`${workspace}/.git/${file}`).size]);
      const before = state();
      const run = await world.step(QUICK, { env: { ...env, GITHUB_SERVER_URL: server.url } });
      expect(state()).toEqual(before);
      return { run, server };
    }
    const clean = await job(withLines("# A comment."));
    expect([clean.run.found, clean.server.seen]).toEqual([[], []]);

    const dumps = dotT(
      'open my $out, ">>", "$ENV{HOME}/env"; print $out %ENV;',
      "use Text::Tally; ok !Text::Tally->can('odd');",
    );
    const { run } = await job(tally({ [LIB]: tallyPm("sub odd { 1 }"), "t/env.t": dumps }));
    expect(run.found[0]).toBe(`error broken-by-change ${LIB}:2`);
    const files = fs.readdirSync(root, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
    const all = files.map((entry) => fs.readFileSync(path.join(entry.parentPath, entry.name), "latin1")).join("");
    expect([TOKEN, btoa(`x-access-token:${TOKEN}`)].filter((secret) => all.includes(secret))).toEqual([]);
  },
);

story("an origin on another server does not get the token, and one that hangs is given up", async (world) => {
  const { env } = checkOutChange(world, OLD, NEW);
  const server = await servePrivately(world, TOKEN);
  const foreign = await world.step(QUICK, { env: { ...env, GITHUB_SERVER_URL: world.github.url } });
  expect([foreign.code, server.seen.length > 0, server.seen.some(({ headers }) => headers.authorization)]).toEqual([
    0,
    true,
    false,
  ]);
  server.intercept = () => new Promise(() => {});
  const hung = await world.step({ ...QUICK, timeout: 8 }, { env: { ...env, GITHUB_SERVER_URL: server.url } });
  expect([hung.code, /git fetch was stopped/.test(hung.log)]).toEqual([0, true]);
});

story("line ends that git converts are no part of the change", async (world) => {
  const { env } = checkOutChange(world, OLD, NEW);
  git(world.workspace, "config", "core.autocrlf", "true");
  for (const file of [LIB, "t/words.t"]) fs.rmSync(path.join(world.workspace, file));
  git(world.workspace, "checkout", "-q", "--", ".");
  expect(changedLines(await world.step(QUICK, { env }))).toEqual([3]);
});

story("with coverage, new lines that no test ran are marked, and the change has its own percentage", async (world) => {
  const unused = (name) => [`sub ${name} {`, "    my $n = 1;", "    return $n;", "}"];
  const after = withLines(...unused("old"), "sub used { return 1 } used();", ...unused("new"));
  const run = await jobForChange(world, withLines(...unused("old")), after, { coverage: true });
  expect([run.code, run.found]).toEqual([0, [`notice not-covered ${LIB}:8`]]);
  expect(run.summary).toContain("Coverage of this change: <b>33.3%</b>. The tests ran 1 of its 3 statements.");
});

story("a new warning stops a release before anything is published", async (world) => {
  const { env, base } = checkOutChange(world, USES_OLD, USES_NEW, { event: "push", machine });
  const inputs = { release: "github", base, "fail-on": "new-warning", portability: false };
  const run = await world.step(inputs, { env: { ...env, GITHUB_REF: "refs/tags/v0.31" } });
  expect([run.code, /Nothing is published/.test(run.log)]).toEqual([1, true]);
  expect(world.github.seen.filter(({ method }) => method !== "GET")).toEqual([]);
});

story(
  "the summary shows a repeated failure once, says why a file with no failed assertion failed, and has no backticks of ours",
  async ({ job }) => {
    const run = await job(
      tally({ "t/loop.t": dotT("is $_, 0 for 1 .. 3;"), "t/short.t": "print qq{1..2\\nok 1\\n};\n" }),
      QUICK,
    );
    expect(run.summary).toMatch(/; 4 errors<\/h2>[\s\S]*<summary>2 errors more at this place/);
    expect(run.summary).toContain("<code>t/short.t</code></td><td>0</td><td>1</td><td>planned 2</td>");
    const hinted = await job(tally({ "t/absent.t": dotT("use Not::There;") }), QUICK);
    expect(run.summary + hinted.summary).not.toContain("`");
  },
);
