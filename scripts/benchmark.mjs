// Times the action against the hand-written recipe, in turn, on the same work. See docs/performance.md.
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { cpanRelease } from "../__tests__/support/cpan.js";
import { BOOT, dotT, tallyNeeding, xs } from "../__tests__/support/perl.js";
import { launch } from "../__tests__/support/step.js";
import { openWorld } from "../__tests__/support/world.js";

const { values } = parseArgs({
  options: { runs: { type: "string", default: "5" }, cpm: { type: "string" }, only: { type: "string", default: "" } },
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

/** `cached` is how many of the prerequisites an earlier run has left. */
const WORK = [
  { title: "One module, one test, no prerequisites", dist: needing(0), goal: 0.8 },
  { title: "Warm cache, 3 prerequisites, 16 test files of 0.2 s", dist: needing(3, busyTests), cached: 3, goal: 0.75 },
  {
    title: "The same with `test-jobs: 2`",
    dist: needing(3, busyTests),
    cached: 3,
    inputs: { "test-jobs": 2 },
    goal: 0.6,
  },
  { title: "10 prerequisites cached, one added", dist: needing(11), cached: 10, goal: 1 },
  { title: "Cold, 21 prerequisites, one of them XS, with cpanm", dist: needing(21), goal: 1.05 },
  ...(values.cpm ? [{ title: "The same with cpm", dist: needing(21), inputs: { installer: "cpm" }, goal: 0.65 }] : []),
];

async function secondsOf(work) {
  const started = performance.now();
  const { code, log } = await work();
  if (code !== 0) throw new Error(log);
  return (performance.now() - started) / 1000;
}

const median = (times) => times.toSorted((a, b) => a - b)[times.length >> 1];

async function measure({ dist, cached = 0, inputs = {} }) {
  const world = await openWorld(RELEASES);
  const [base, kept] = ["base", "kept"].map((name) => path.join(world.root, name));
  const cpanm = (prefix) => `cpanm -qn -l ${prefix} --from ${world.cpan.url} --installdeps .`;
  const shell = (command) =>
    launch("sh", ["-c", command], { cwd: world.workspace, env: { ...world.env, PERL5LIB: `${base}/lib/perl5` } });
  const machine = values.cpm ? { "bin/cpm": fs.readFileSync(values.cpm) } : {};

  await fetch(world.cpan.url); // The mirror is written on its first request.
  fs.mkdirSync(kept);
  await secondsOf(() => world.job(needing(cached), { installer: "cpanm", distcheck: false }));
  await secondsOf(() => shell(cpanm(kept)));
  const entries = world.cache.entries.length;

  const [recipe, action] = [[], []];
  for (let run = 0; run < Number(values.runs); run++) {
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

console.log("| Work | Recipe | dist-build | Ratio | Goal |\n| --- | --- | --- | --- | --- |");
for (const work of WORK.filter(({ title }) => title.includes(values.only))) {
  const [recipe, action] = await measure(work);
  console.log(
    `| ${work.title} | ${recipe.toFixed(1)} s | ${action.toFixed(1)} s | ${(action / recipe).toFixed(2)} | ${work.goal} |`,
  );
}
