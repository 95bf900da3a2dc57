import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "vitest";
import { cpanRelease, writeMirror } from "../support/cpan.js";
import { atDesk } from "../support/desk.js";
import { dotT, LIB, makefile, makefileFor, pm, tally, tallyNeeding } from "../support/perl.js";
import { QUICK, story } from "../support/test.js";

const declaring = (...modules) => makefile(`PREREQ_PM => { ${modules.map((name) => `'${name}' => 0`).join(", ")} }`);
const both = tallyNeeding(["Kit::Frame", "Kit::Paint"]);
const PAINT_IS_ABSENT = `error module-not-found ${LIB}:3`;

story(
  "a prerequisite that is no longer declared leaves a warm run, later steps and the cache",
  async ({ job, cache }) => {
    await job(both, QUICK);
    const cold = await job({ ...both, "Makefile.PL": declaring("Kit::Frame") }, { ...QUICK, cache: false });
    const warm = await job({ ...both, "Makefile.PL": declaring("Kit::Frame") }, QUICK);
    expect([cold.code, warm.found, warm.fetched]).toEqual([1, cold.found, []]);
    expect(warm.report.prereqs.releases).toEqual(["Kit-Base-1.5", "Kit-Frame-2.0"]);
    expect(await warm.later("perl -MKit::Paint -e 1")).toContain("Can't locate");
    expect(execFileSync("bsdtar", ["-tf", "-"], { input: cache.entries[1].bytes, encoding: "utf8" })).not.toContain(
      "Paint",
    );
  },
);

for (const place of ["its own prefix", "a user's install base"]) {
  atDesk(`an undeclared prerequisite is hidden in ${place}, and comes back with no download`, both, async (desk) => {
    const args = place === "its own prefix" ? [] : ["--install-base", path.join(desk.root, "base")];
    const { installBase } = (await desk.quick(args)).report.prereqs;
    desk.cpan.seen.length = 0;
    desk.edit({ "Makefile.PL": declaring("Kit::Frame") });
    expect((await desk.quick(args)).found).toEqual([PAINT_IS_ABSENT]);
    const again = await desk.quick(args);
    expect([again.found, again.commands.filter((command) => command.includes("Makefile.PL"))]).toEqual([
      [PAINT_IS_ABSENT],
      [],
    ]);
    expect(fs.existsSync(path.join(installBase, "lib/perl5/Kit/Paint.pm"))).toBe(true);
    desk.edit({ "Makefile.PL": both["Makefile.PL"] });
    expect([(await desk.quick(args)).found, desk.cpan.seen]).toEqual([[], []]);
  });
}

story("a module that an upgraded prerequisite has dropped is gone from a warm run", async ({ job, root }) => {
  const needing = (range) => tallyNeeding([`Pair ${range}`], { "t/old.t": dotT("require_ok 'Pair::Old';") });
  function mirrorWith(version, also) {
    writeMirror(path.join(root, version), [cpanRelease("Pair", version, { also })]);
    return { ...QUICK, mirror: pathToFileURL(path.join(root, version)).href };
  }
  expect((await job(needing("1"), mirrorWith("1.0", ["Pair::Old", "Pair::Kept"]))).code).toBe(0);
  const warm = await job(needing("2"), mirrorWith("2.0", ["Pair::Kept"]));
  expect([warm.found, warm.report.prereqs.releases]).toEqual([
    [expect.stringMatching(/^error .* t\/old\.t/)],
    ["Pair-2.0"],
  ]);
  expect(await warm.later("perl -MPair::Kept -e 'print 1'")).toBe("1");
});

const withScript = tallyNeeding([], {
  "Makefile.PL": declaring("Kit::Wrench"),
  "t/run.t": dotT("like `wrench`, qr/3/;"),
});
atDesk("the script of an undeclared prerequisite is hidden too", withScript, async ({ quick, edit }) => {
  expect((await quick()).code).toBe(0);
  edit({ "Makefile.PL": declaring() });
  expect((await quick()).code).toBe(1);
});

story("what only the configure script loads stays, for the tarball too", async ({ job }) => {
  const dist = tally({ "Makefile.PL": `use Kit::Paint;\nuse Kit::Base;\n${makefile()}` });
  const [cold, warm] = [await job(dist), await job(dist)];
  expect([cold.code, warm.found, warm.fetched, warm.outputs["cache-hit"]]).toEqual([0, cold.found, [], "true"]);
});

atDesk("what a prerequisite needed to build stays visible, as in a first run", both, async (desk) => {
  const builder = cpanRelease("Kit::Made", "1.0");
  const script = makefileFor("Kit::Made", "BUILD_REQUIRES => { 'Kit::Paint' => 0 }");
  desk.cpan.releases.push({ ...builder, tree: { ...builder.tree, "Makefile.PL": script } });
  desk.edit({ "Makefile.PL": declaring("Kit::Made", "Kit::Frame") });
  expect([(await desk.quick()).found, (await desk.quick()).found]).toEqual([[], []]);
});

const renamed = {
  [LIB]: undefined,
  "lib/Text/Count.pm": pm("Text::Count", "1"),
  "Makefile.PL": makefileFor("Text::Count"),
};
for (const place of ["its own prefix", "a user's install base"]) {
  atDesk(`an earlier install in ${place} does not supply a renamed distribution`, tally(), async (desk) => {
    const args = place === "its own prefix" ? [] : ["--install-base", path.join(desk.root, "base")];
    const { installBase } = (await desk.quick([...args, "--install"])).report.prereqs;
    desk.edit(renamed);
    expect((await desk.quick(args)).found).toEqual([expect.stringMatching(/^error module-not-found t\/words/)]);
    expect(fs.existsSync(path.join(installBase, "lib/perl5/Text/Tally.pm"))).toBe(true);
  });
}

const whole = tallyNeeding(["Kit::Base"], { "lib/Kit/Base.pm": pm("Kit::Base", "0.1") });
atDesk("a module that became a prerequisite is installed, not taken from an earlier install", whole, async (desk) => {
  await desk.quick(["--install"]);
  desk.edit({ "lib/Kit/Base.pm": undefined });
  const { found, report } = await desk.quick();
  expect([found, report.prereqs.installed]).toEqual([[], ["Kit-Base-1.5"]]);
});

for (const ledger of ["today's", "an earlier version's"]) {
  story(
    `in a shared install base with ${ledger} ledger, an installed distribution brings its prerequisites`,
    async ({ job, root }) => {
      const inputs = { ...QUICK, "install-base": path.join(root, "base"), cache: false };
      await job(tallyNeeding(["Kit::Frame"]), { ...inputs, install: true });
      const file = path.join(root, "base/.dist-build/ledger.json");
      const { installDetails, ...earlier } = JSON.parse(fs.readFileSync(file, "utf8"));
      expect(installDetails["Text-Tally"].needs).toEqual(["Kit::Frame"]);
      if (ledger !== "today's") fs.writeFileSync(file, JSON.stringify(earlier));
      const run = await job({ cpanfile: "requires 'Text::Tally';", "t/use.t": dotT("use_ok 'Text::Tally';") }, inputs);
      expect([run.found, run.fetched]).toEqual([[], []]);
    },
  );
}
