// Measures the Node process's own CPU time and peak memory as the input grows, and what shards save.
// With the argument `shards` it measures only those. See docs/performance.md.
import { cpanRelease } from "../__tests__/support/cpan.js";
import { dotT, tally, tallyNeeding } from "../__tests__/support/perl.js";
import { openWorld } from "../__tests__/support/world.js";

const REPORT =
  "data:text/javascript,process.on('exit',()=>console.log('usage',JSON.stringify(process.resourceUsage())))";
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

function sized(tenths) {
  const modules = times(30 * tenths, (index) => `Part::N${index}`);
  const tests = times(100 * tenths, (index) => [
    `t/t${index}.t`,
    'print "1..100\\n", map "ok $_ - assertion\\n", 1 .. 100;\n',
  ]);
  const data = times(900 * tenths, (index) => [`share/d${index % 50}/f${index}.txt`, `${index}\n`.repeat(200)]);
  return { modules, dist: tallyNeeding(modules, Object.fromEntries([...tests, ...data])) };
}

const WORK = {
  "100 test files, 10,000 assertions, 1,000 files, 30 cached prerequisites": sized(1),
  "Ten times that": sized(10),
  "A test that prints 500 MB": {
    dist: tally({ "t/flood.t": dotT("print STDERR 'z' x 999, qq{\\n} for 1 .. 500_000;", "pass;") }),
  },
  "A test that prints one line of 50 MB on each stream": {
    dist: tally({ "t/line.t": dotT("print $_ 'z' x 50e6, qq{\\n} for \\*STDOUT, \\*STDERR;", "pass;") }),
  },
};

const work = process.argv.includes("shards") ? [] : Object.entries(WORK);
if (work.length) console.log("| Work | Whole run | Node's CPU time | Node's peak memory |\n| --- | --- | --- | --- |");
for (const [title, { dist, modules = [] }] of work) {
  const world = await openWorld(modules.map((name) => cpanRelease(name, "1.0")));
  if (modules.length) await world.job(tallyNeeding(modules), { test: false, distcheck: false });
  world.checkout(dist);
  const started = performance.now();
  const run = await world.step({}, { nodeArgs: ["--import", REPORT] });
  const seconds = (performance.now() - started) / 1000;
  world.close();
  if (run.code !== 0 || run.fetched.length) throw new Error(run.log);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(/^usage (.*)/m.exec(run.log)[1]);
  console.log(
    `| ${title} | ${seconds.toFixed(1)} s | ${((userCPUTime + systemCPUTime) / 1e6).toFixed(1)} s | ${Math.round(maxRSS / 1024)} MB |`,
  );
}

// The tests sleep, so that their time does not depend on what else the machine does.
const SHARDS = 4;
const slowTests = times(80, (index) => [
  `t/t${index}.t`,
  `select undef, undef, undef, ${(2 + ((index * 7) % 11)) / 10}; print "1..1\\nok\\n";\n`,
]);

/** The seconds of the test stage and of the whole default run, on a new runner. */
async function secondsOf(shard) {
  const world = await openWorld([]);
  world.checkout(tally(Object.fromEntries(slowTests)));
  const started = performance.now();
  const run = await world.step({ shard });
  const seconds = (performance.now() - started) / 1000;
  world.close();
  if (run.code !== 0) throw new Error(run.log);
  return { "The test stage": run.report.stages.find(({ name }) => name === "test").seconds, "The whole run": seconds };
}

const whole = await secondsOf("");
const parts = [];
for (let index = 1; index <= SHARDS; index++) parts.push(await secondsOf(`${index}/${SHARDS}`));
console.log("\n| 80 test files of 0.2 to 1.2 s | No shards | Longest of four | Ratio |\n| --- | --- | --- | --- |");
for (const [what, seconds] of Object.entries(whole)) {
  const longest = Math.max(...parts.map((part) => part[what]));
  console.log(`| ${what} | ${seconds.toFixed(1)} s | ${longest.toFixed(1)} s | ${(longest / seconds).toFixed(2)} |`);
}
