import { expect } from "vitest";
import { cpanRelease, series } from "../../support/cpan.js";
import { dotT, pm, tallyNeeding } from "../../support/perl.js";
import { QUICK, story } from "../../support/test.js";

const oldest = (cpan, more) => ({ ...QUICK, "prereq-versions": "oldest", "history-url": cpan.url, ...more });
const versionIn = (run, module) => run.later(`perl -M${module} -e 'print ${module}->VERSION'`);
const GEARS = ["1.0", "1.1", "1.2", "2.0"];

story(
  "the lowest release in Perl's order stands in for the machine's, and a hit asks no server",
  async ({ job, cpan }) => {
    // 1.10 is below 1.2, and was uploaded after it. What Gear needs stays new.
    cpan.releases.push(...series("Gear", ["1.2", "1.10", "1.01", "2.0"], () => ({ needs: { "Kit::Base": "1.0" } })));
    const dist = tallyNeeding(["Gear 1.05", "Kit::Paint", "Carp 1.01"]);
    const machine = { "lib/Gear.pm": pm("Gear", "2.0") };
    const cold = await job(dist, oldest(cpan), { machine });
    expect([cold.found, cold.report.prereqs.releases]).toEqual([
      ["notice no-minimum Makefile.PL:4"],
      ["Gear-1.10", "Kit-Base-1.5", "Kit-Paint-1.9"],
    ]);
    const warm = await job(dist, oldest(cpan), { machine });
    expect([warm.found, warm.outputs["cache-hit"], cpan.seen]).toEqual([cold.found, "true", []]);
    expect(await versionIn(warm, "Gear")).toBe("1.10");
    const newest = await job(dist, QUICK);
    expect([await versionIn(newest, "Gear"), newest.outputs["cache-hit"]]).toEqual(["2.0", "false"]);
  },
);

story("a changed minimum moves the release, and one that is dropped frees it", async ({ job, cpan, root }) => {
  cpan.releases.push(...series("Gear", GEARS));
  const base = { "install-base": `${root}/base`, test: false };
  const releases = async (wanted, inputs) =>
    (await job(tallyNeeding([wanted]), { ...inputs, ...base })).report.prereqs.releases;
  expect(await releases("Gear 1.2", oldest(cpan))).toEqual(["Gear-1.2"]);
  expect(await releases("Gear", oldest(cpan))).toEqual(["Gear-2.0"]);
  expect(await releases("Gear 1.0", oldest(cpan))).toEqual(["Gear-1.0"]);
  expect(await releases("Gear 1.0", QUICK)).toEqual(["Gear-2.0"]);
});

story("a release that does not build, or does not load, is said so, on a hit too", async ({ job, cpan }) => {
  const flaws = {
    "1.0": { files: { "Makefile.PL": "die qq{rusted through\\n};" } },
    1.1: { code: ["defined(@ARGV);"] },
  };
  cpan.releases.push(...series("Gear", GEARS, (version) => flaws[version]));
  for (const hit of ["false", "true"]) {
    const run = await job(tallyNeeding(["Gear 1.0"]), oldest(cpan));
    expect([run.code, run.found, run.outputs["cache-hit"]]).toEqual([
      0,
      ["notice oldest-does-not-build Makefile.PL:3"],
      hit,
    ]);
    expect(run.said("oldest-does-not-build")).toMatch(
      /Gear 1\.0 .*Gear-1\.1\. Gear 1\.2 is tested[\s\S]*rusted through/,
    );
    expect(run.report.prereqs.releases).toEqual(["Gear-1.2"]);
  }
});

story("what another prerequisite upgrades goes back as far as it can, and that is said", async ({ job, cpan }) => {
  cpan.releases.push(
    ...series("Gear", GEARS, (version) => ({ also: version === "2.0" ? ["Gear::Late"] : [] })),
    cpanRelease("Winch", "1.0", { needs: { Gear: "1.2" } }),
  );
  const run = await job(tallyNeeding(["Gear 1.0", "Winch 1.0"]), oldest(cpan));
  expect([run.found, run.report.prereqs.releases]).toEqual([
    ["notice oldest-outgrown Makefile.PL:3"],
    ["Gear-1.2", "Winch-1.0"],
  ]);
  expect(run.said("oldest-outgrown")).toContain(
    "Gear 1.0 cannot be tested, as Winch-1.0 needs Gear >= 1.2. Gear 1.2 is",
  );
  expect([await versionIn(run, "Gear"), await versionIn(run, "Gear::Late")]).toEqual([
    "1.2",
    expect.stringContaining("Can't locate"),
  ]);
});

story("a module that only later releases have raises its distribution to the first of those", async ({ job, cpan }) => {
  cpan.releases.push(...series("Gear", GEARS, (version) => ({ also: version >= "1.2" ? ["Gear::Box"] : [] })));
  const run = await job(tallyNeeding(["Gear 1.0", "Gear::Box"]), oldest(cpan, { ignore: "no-minimum" }));
  expect([run.found, run.report.prereqs.releases]).toEqual([["notice oldest-outgrown Makefile.PL:3"], ["Gear-1.2"]]);
});

story("the machine's newer copy supplies no module that the old release lacks", async ({ job, cpan }) => {
  cpan.releases.push(...series("Gear", GEARS, (version) => ({ also: version >= "1.1" ? ["Gear::Box"] : [] })));
  const machine = { "lib/Gear.pm": pm("Gear", "2.0"), "lib/Gear/Box.pm": pm("Gear::Box", "2.0") };
  const run = await job(tallyNeeding(["Gear 1.0"], { "t/box.t": dotT("use Gear::Box;", "pass;") }), oldest(cpan), {
    machine,
  });
  expect([run.code, run.said("minimum-too-low")]).toEqual([
    1,
    expect.stringContaining("Gear 1.0 is too old; 1.1 passes."),
  ]);
});

story("a copy that Perl finds ahead of the prefix stops the run", async ({ job, cpan, runner }) => {
  cpan.releases.push(...series("Gear", GEARS));
  const surroundings = { machine: { "first/Gear.pm": pm("Gear", "2.0") }, env: { PERL5OPT: `-I${runner}/first` } };
  const run = await job(tallyNeeding(["Gear 1.0"]), oldest(cpan), surroundings);
  expect([run.found, run.said("oldest-displaced")]).toEqual([
    ["error oldest-displaced Makefile.PL:3"],
    expect.stringContaining("first/Gear.pm"),
  ]);
});

story("a core module that has releases of its own is held back too", async ({ job, cpan }) => {
  cpan.releases.push(...series("Text::Abbrev", ["0.5", "1.02"]));
  const run = await job(tallyNeeding(["Text::Abbrev 0.4"]), oldest(cpan));
  expect([run.found, await versionIn(run, "Text::Abbrev")]).toEqual([[], "0.5"]);
});

story("a history that is none, and a mirror that lacks old releases, are each said to be", async ({ job, cpan }) => {
  cpan.releases.push(...series("Gear", GEARS));
  async function runWith(pattern, reply, inputs = {}) {
    cpan.intercept = ({ url }, proceed) => (pattern.test(url.pathname) ? reply : proceed());
    const run = await job(tallyNeeding(["Gear 1.0"]), oldest(cpan, { test: false, cache: false, ...inputs }));
    return `${run.code} ${run.found} ${run.report.findings[0].message}`;
  }
  expect(await runWith(/history/, [200, ""])).toMatch(/^2 error history-unreadable Makefile.PL:3 .*Gear is empty/);
  expect(await runWith(/history/, [200, "<html>Log in</html>"])).toMatch(/^2 error history-unreadable .* an HTML page/);
  expect(await runWith(/history/, [404])).toMatch(
    /^0 warning oldest-not-tested Makefile.PL:3 .*no release for Gear >= 1\.0/,
  );
  expect(await runWith(/Gear-1\.0/, [404])).toMatch(
    /^0 warning oldest-not-tested .*not have Gear-1\.0\. Gear 1\.1 is tested/,
  );
  expect(await runWith(/Gear-1/, [404])).toMatch(
    /^1 error old-releases-missing Makefile.PL:3 .*Gear-1\.0, Gear-1\.1, Gear-1\.2/,
  );
  expect(await runWith(/^$/, [404], { "history-url": "" })).toMatch(/^2 error bad-input .*history-url must be given/);
  expect(cpan.seen).toEqual([]);
});
