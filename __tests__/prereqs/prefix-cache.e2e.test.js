import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { cpanRelease } from "../support/cpan.js";
import { dotT, plant, pm, tallyNeeding } from "../support/perl.js";
import { QUICK, story, whenWritten } from "../support/test.js";

const app = (...modules) => ({
  cpanfile: modules.map((name) => `requires '${name}';\n`).join(""),
  "t/load.t": dotT(...modules.map((name) => `use_ok '${name}';`)),
});
const outcome = (run) => [run.code, run.outputs["cache-hit"], run.fetched];

story("cold, then warm with no request, then only the difference, then all again", async ({ job, cpan }) => {
  const cold = await job(app("Kit::Frame", "Kit::Wrench"));
  expect(outcome(cold)).toEqual([0, "false", ["Kit-Base-1.5", "Kit-Frame-2.0", "Kit-Wrench-1.0"]]);
  expect(cold.log).toMatch(/system: \w+-[\s\S]*perl: 5\.[\s\S]*requirements: Kit::Frame; Kit::Wrench/);
  const warm = await job(app("Kit::Wrench", "Kit::Frame"));
  expect([...outcome(warm), cpan.seen, await warm.later("wrench")]).toEqual([0, "true", [], [], "wrench 3.2.1"]);
  expect(outcome(await job(app("Kit::Frame", "Kit::Wrench", "Kit::Paint")))).toEqual([0, "false", ["Kit-Paint-1.9"]]);
  expect((await job(app("Kit::Wrench"), { "cache-key": "anew" })).fetched).toEqual(["Kit-Wrench-1.0"]);
});

story("restore-only saves nothing, and false asks nothing", async ({ job, cache }) => {
  await job(app("Kit::Base"), { cache: false });
  expect(cache.seen).toEqual([]);
  await job(app("Kit::Base"), { cache: "restore-only" });
  expect([cache.seen.length, cache.entries]).toEqual([1, []]);
});

story("the entry holds prerequisites alone", async ({ job, cache }) => {
  await job(tallyNeeding(["Kit::Base"]), { ...QUICK, install: true });
  const names = execFileSync("bsdtar", ["-tf", "-"], { input: cache.entries[0].bytes, encoding: "utf8" });
  expect(names).toContain("Kit/Base.pm");
  expect(names).not.toContain("Tally");
});

story("a damaged entry is repaired for good", async ({ job, cache }) => {
  await job(app("Kit::Base"));
  cache.entries[0].bytes = cache.entries[0].bytes.subarray(0, 200);
  const repairing = await job(app("Kit::Base"));
  expect([...outcome(repairing), repairing.annotations.map(({ name }) => name)]).toEqual([
    0,
    "false",
    ["Kit-Base-1.5"],
    ["notice"],
  ]);
  expect(outcome(await job(app("Kit::Base")))).toEqual([0, "true", []]);
});

story("an indirect prerequisite that only the saving machine had is added", async ({ job }) => {
  await job(app("Kit::Frame"), {}, { machine: { "lib/Kit/Base.pm": pm("Kit::Base", "1.5") } });
  expect(outcome(await job(app("Kit::Frame")))).toEqual([0, "false", ["Kit-Base-1.5"]]);
  expect(outcome(await job(app("Kit::Frame")))).toEqual([0, "true", []]);
});

story("a cache service that refuses or is gone costs a notice", async ({ job, cache }) => {
  cache.intercept = () => [403, { code: "permission_denied", msg: "no" }];
  const refused = await job(app("Kit::Base"));
  expect([refused.code, refused.found]).toEqual([0, ["notice cache-trouble"]]);
  cache.stop();
  expect((await job(app("Kit::Base"))).code).toBe(0);
});

for (const [step, isSilent, verb] of [
  ["look-up", () => true, "restored"],
  ["download", ({ method }) => method === "GET", "restored"],
  ["upload", ({ method }) => method === "PUT", "saved"],
]) {
  story(`a cache service that is silent in the ${step} is waited for once`, async ({ job, cache }) => {
    if (step === "download") await job(app("Kit::Base"));
    let unanswered = 0;
    cache.intercept = (request, proceed) => (isSilent(request) ? new Promise(() => unanswered++) : proceed());
    const run = await job(app("Kit::Base"));
    expect([run.code, run.found, unanswered]).toEqual([0, ["notice cache-trouble"], 1]);
    expect(run.said("cache-trouble")).toContain(`could not be ${verb}: the server did not answer for 10 s`);
  });
}

story("a user's install base is repaired, and keeps the user's files", async ({ job, root }) => {
  const base = path.join(root, "my base");
  plant(base, { "lib/perl5/Mine.pm": pm("Mine", "1"), "notes.txt": "keep" });
  const inputs = { "install-base": base, cache: false };
  await job(app("Kit::Motor"), inputs);
  const object = fs.readdirSync(base, { recursive: true }).find((file) => file.endsWith("Motor.so"));
  fs.rmSync(path.join(base, object));
  fs.writeFileSync(path.join(base, object), "stale");
  expect(outcome(await job(app("Kit::Motor"), inputs))).toEqual([0, "false", ["Kit-Motor-1.0"]]);
  expect(["lib/perl5/Mine.pm", "notes.txt"].filter((file) => !fs.existsSync(path.join(base, file)))).toEqual([]);
});

story("two runs that share a prefix install once", async ({ checkout, step, root }) => {
  checkout(app("Kit::Frame", "Kit::Motor"));
  const runs = await Promise.all([0, 1].map(() => step({ "install-base": path.join(root, "shared"), cache: false })));
  expect(runs.map(({ code }) => code)).toEqual([0, 0]);
  expect(runs.map(({ report }) => report.prereqs.installed.length).sort()).toEqual([0, 3]);
});

story("cancelling an install saves nothing", async ({ job, cpan, cache, root }) => {
  const started = path.join(root, "started");
  cpan.releases.push(
    cpanRelease("Kit::Slow", "1.0", {
      files: {
        "Makefile.PL": `open my $out, '>', '${started}'; print $out $$; close $out; select undef, undef, undef, undef;`,
      },
    }),
  );
  const run = await job(
    app("Kit::Base", "Kit::Slow"),
    {},
    { onSpawn: (child) => whenWritten(started).then(() => child.kill("SIGTERM")) },
  );
  expect([run.code, run.found, cache.entries, run.report.prereqs.releases]).toEqual([130, ["error cancelled"], [], []]);
});
