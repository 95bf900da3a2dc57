// Times dist-build against the hand-written recipe, in turn, on the same work. See docs/performance.md.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { createInterface } from "node:readline";
import { parseArgs } from "node:util";
import { cpanRelease } from "../__tests__/support/cpan.js";
import { BOOT, dotT, LIB, plant, tally, tallyNeeding, tallyPm, xs } from "../__tests__/support/perl.js";
import { launch, ROOT } from "../__tests__/support/step.js";
import { openWorld } from "../__tests__/support/world.js";

const { values } = parseArgs({
  options: { runs: { type: "string" }, cpm: { type: "string" }, only: { type: "string", default: "" } },
});

const NAMES = Array.from({ length: 21 }, (_, index) => `Part::N${index}`);
const RELEASES = NAMES.map((name, index) =>
  cpanRelease(name, "1.0", index === 20 ? { code: [BOOT], files: { "N20.xs": xs(name) } } : {}),
);
const BUSY = dotT("use Text::Tally;", "1 while (times)[0] + (times)[1] < 0.2;", "pass;");
const busyTests = {
  "t/words.t": undefined,
  ...Object.fromEntries(Array.from({ length: 16 }, (_, index) => [`t/busy${index}.t`, BUSY])),
};
const needing = (count, changes) => tallyNeeding(NAMES.slice(0, count), changes);

/** `--only` picks rows by `name`. `cached` is how many of the prerequisites an earlier run has left. */
const WORK = [
  { name: "edit", title: "Edit a module and run one test", measure: measureEdit, runs: 21 },
  { name: "watch", title: "The same under `--watch`, from the save to the verdict", measure: measureEdit, runs: 21 },
  { name: "small", title: "One module, one test, no prerequisites", dist: needing(0) },
  {
    name: "warm",
    title: "Warm cache, 3 prerequisites, 16 test files of 0.2 s",
    dist: needing(3, busyTests),
    cached: 3,
  },
  {
    name: "parallel",
    title: "The same with `test-jobs: 2`",
    dist: needing(3, busyTests),
    cached: 3,
    inputs: { "test-jobs": 2 },
  },
  { name: "added", title: "10 prerequisites cached, one added", dist: needing(11), cached: 10 },
  { name: "cpanm", title: "Cold, 21 prerequisites, one of them XS, with cpanm", dist: needing(21) },
  { name: "cpm", title: "The same with cpm", dist: needing(21), inputs: { installer: "cpm" } },
];

async function secondsOf(work) {
  const started = performance.now();
  const { code, log } = await work();
  if (code !== 0) throw new Error(log);
  return (performance.now() - started) / 1000;
}

const median = (times) => times.toSorted((a, b) => a - b)[times.length >> 1];

/** Each side has a checkout of its own, which its first runs have built. */
async function measureEdit({ name }, runs) {
  const world = await openWorld([]);
  world.checkout(tally());
  const theirs = path.join(world.root, "theirs");
  fs.cpSync(world.workspace, theirs, { recursive: true });
  const shell = (command) => launch("sh", ["-c", command], { cwd: theirs, env: world.env });
  const cli = [path.join(ROOT, "dist/cli.js"), "t/words.t", "--installer", "none"];
  await secondsOf(() => shell("perl Makefile.PL"));

  const options = { cwd: world.workspace, env: world.env };
  const watcher = name === "watch" ? spawn(process.execPath, [...cli, "--watch"], options) : undefined;
  const lines = watcher && createInterface({ input: watcher.stdout })[Symbol.asyncIterator]();
  async function untilLine(pattern) {
    for (let line = await lines.next(); !line.done; line = await lines.next())
      if (pattern.test(line.value)) return { code: / failed/.test(line.value) ? 1 : 0, log: line.value };
    return { code: 1, log: "The command has ended." };
  }

  const [recipe, command] = [[], []];
  for (let run = 0; run <= runs; run++) {
    const edit = (dir) => plant(dir, { [LIB]: tallyPm(`sub edit { ${run} }`) });
    if (watcher) await untilLine(/^Waiting for a save/);
    edit(theirs);
    recipe.push(await secondsOf(() => shell("make && prove -b t/words.t")));
    edit(world.workspace);
    command.push(
      await secondsOf(() => (watcher ? untilLine(/^Text-Tally 0\.31 /) : launch(process.execPath, cli, options))),
    );
  }
  if (watcher?.kill("SIGINT")) await once(watcher, "exit");
  world.close();
  return [median(recipe.slice(1)), median(command.slice(1))];
}

async function measureJob({ dist, cached = 0, inputs = {} }, runs) {
  const world = await openWorld(RELEASES);
  const [base, kept] = ["base", "kept"].map((name) => path.join(world.root, name));
  const cpanm = (prefix) => `cpanm -qn -l ${prefix} --from ${world.cpan.url} --installdeps .`;
  const shell = (command) =>
    launch("sh", ["-c", command], { cwd: world.workspace, env: { ...world.env, PERL5LIB: `${base}/lib/perl5` } });
  const machine = inputs.installer === "cpm" ? { "bin/cpm": fs.readFileSync(values.cpm) } : {};

  await fetch(world.cpan.url); // The mirror is written on its first request.
  fs.mkdirSync(kept);
  await secondsOf(() => world.job(needing(cached), { installer: "cpanm", distcheck: false }));
  await secondsOf(() => shell(cpanm(kept)));
  const entries = world.cache.entries.length;

  const [recipe, action] = [[], []];
  for (let run = 0; run < runs; run++) {
    world.checkout(dist);
    fs.rmSync(base, { recursive: true, force: true });
    fs.cpSync(kept, base, { recursive: true }); // The recipe's cache restore is free.
    recipe.push(
      await secondsOf(() =>
        shell(
          `${cpanm(base)} && perl Makefile.PL && make && make test && make distcheck && make disttest && make dist`,
        ),
      ),
    );
    world.checkout(dist, machine);
    world.cache.entries.length = entries;
    action.push(await secondsOf(() => world.step({ installer: "cpanm", ...inputs })));
  }
  world.close();
  return [median(recipe), median(action)];
}

const named = values.only.split(",").filter(Boolean);
const chosen = WORK.filter(({ name }) => (named.length ? named.includes(name) : name !== "cpm" || values.cpm));
if (chosen.length < named.length) throw new Error(`--only takes ${WORK.map(({ name }) => name).join(", ")}.`);
if (named.includes("cpm") && !values.cpm) throw new Error("That row needs --cpm FILE.");

console.log("| Row | Work | Recipe | dist-build | Ratio |\n| --- | --- | --- | --- | --- |");
for (const work of chosen) {
  const [recipe, ours] = await (work.measure ?? measureJob)(work, Number(values.runs ?? work.runs ?? 5));
  const shown = (seconds) => `${seconds.toFixed(recipe < 1 ? 2 : 1)} s`;
  console.log(
    `| \`${work.name}\` | ${work.title} | ${shown(recipe)} | ${shown(ours)} | ${(ours / recipe).toFixed(2)} |`,
  );
}
