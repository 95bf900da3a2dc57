import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { cpanRelease } from "../support/cpan.js";
import { atDesk } from "../support/desk.js";
import { inputsIn } from "../support/docs.js";
import { BOOT, dotT, inFolder, makefileFor, pm, tally, tallyNeeding, text, xs } from "../support/perl.js";
import { QUICK, story } from "../support/test.js";
import { git } from "../support/world.js";

/** A distribution of one module, at version 2.0, that loads what it needs. */
function dist(module, needs = [], ...code) {
  const pairs = needs.map((need) => `'${need}' => 0`).join(", ");
  return {
    "Makefile.PL": makefileFor(module, `PREREQ_PM => { ${pairs} }`),
    [`lib/${module.replaceAll("::", "/")}.pm`]: pm(module, "2.0", ...needs.map((need) => `use ${need};`), ...code),
  };
}
const tallyUsing = (module, ...code) =>
  inFolder("tally", tallyNeeding([module], { "t/uses.t": dotT(`use ${module};`, "pass;", ...code) }));
const inputs = (siblings, more = QUICK) => ({ "working-directory": "tally", siblings, ...more });
const outsideTally = (workspace) =>
  git(workspace, "status", "--short", "--ignored", "--", ".", ":!tally").split("\n").filter(Boolean);

story(
  "siblings are built in order, and only their prerequisites are cached",
  async ({ job, cpan, cache, workspace }) => {
    const files = {
      ...inFolder("gear", dist("Kit::Gear", ["Kit::Axle"])),
      ...inFolder("axle", dist("Kit::Axle", ["Kit::Frame"], "sub turns { 2 }")),
      ...tallyUsing("Kit::Gear", "is Kit::Axle::turns(), 2;"),
    };
    const [documented] = inputsIn("siblings.md");
    const cold = await job(files, documented);
    expect([cold.code, cold.found, cold.fetched]).toEqual([0, [], ["Kit-Base-1.5", "Kit-Frame-2.0"]]);
    expect([outsideTally(workspace), await cold.later("perl -MKit::Gear -e 'print Kit::Axle::turns()'")]).toEqual([
      [],
      "2",
    ]);
    const names = execFileSync("bsdtar", ["-tf", "-"], { input: cache.entries[0].bytes, encoding: "utf8" });
    expect([names.includes("Kit/Frame.pm"), /Gear|Axle/.test(names)]).toEqual([true, false]);

    const edited = await job(
      { ...files, ...inFolder("axle", dist("Kit::Axle", ["Kit::Frame"], "sub turns { 3 }")) },
      documented,
    );
    expect([edited.found, edited.outputs["cache-hit"], cpan.seen]).toEqual([
      ["error test-failed tally/t/uses.t:4"],
      "true",
      [],
    ]);
  },
);

story("a sibling takes the place of the mirror's release, also for other prerequisites", async ({ job, cpan }) => {
  cpan.releases.push(cpanRelease("Kit::Hub", "1.0", { needs: { "Kit::Base": "2.0" } }));
  const base = inFolder("base", dist("Kit::Base"));
  const files = { ...base, ...tallyUsing("Kit::Frame", "note(Kit::Base->VERSION);") };
  expect(await (await job(files, inputs(""))).later("perl -MKit::Base -e 'print Kit::Base->VERSION'")).toBe("1.5");
  expect(await (await job(files, inputs("base"))).later("perl -MKit::Base -e 'print Kit::Base->VERSION'")).toBe("2.0");
  const hub = await job({ ...base, ...tallyUsing("Kit::Hub") }, inputs("base", {}));
  expect([hub.code, hub.found, hub.fetched]).toEqual([0, [], ["Kit-Hub-1.0"]]);
});

story("a fault in a sibling is annotated in its folder", async ({ job }) => {
  const axle = dist("Kit::Axle");
  const faults = [
    [{ "Makefile.PL": `use strict;\ndie "no grease";\n` }, /^error \S+ axle\/Makefile\.PL:2$/],
    [dist("Kit::Axle", ["Kit::Nowhere"]), /^error prereq-missing axle\/Makefile\.PL:\d+$/],
    [{ "Axle.xs": xs("Kit::Axle", { body: "RETVAL = nothing;" }) }, /^error \S+ axle\/Axle\.xs:\d+$/],
    [dist("Kit::Axle", [], "my $x = ;"), /^error \S+ axle\/lib\/Kit\/Axle\.pm:\d+$/],
  ];
  for (const [changes, place] of faults) {
    const run = await job({ ...inFolder("axle", { ...axle, ...changes }), ...tallyUsing("Kit::Axle") }, inputs("axle"));
    expect([run.code, run.found[0]]).toEqual([1, expect.stringMatching(place)]);
  }
  const loads = inFolder("tally", tally({ "t/load.t": dotT("use_ok 'Kit::Axle';") }));
  const run = await job({ ...inFolder("axle", dist("Kit::Axle", [], "my $x = ;")), ...loads }, inputs("axle"));
  expect(
    run.annotations.map(({ file }) => file),
    run.log,
  ).toContain("axle/lib/Kit/Axle.pm");
});

story("a cycle, a version out of range and a wrong folder are refused by name", async ({ job }) => {
  const gear = inFolder("gear", dist("Kit::Gear", ["Kit::Axle"]));
  const withAxle = (needs) => ({ ...gear, ...inFolder("axle", dist("Kit::Axle", needs)), ...tallyUsing("Kit::Gear") });
  const among = await job(withAxle(["Kit::Gear"]), inputs("gear, axle"));
  expect(among.said("sibling-cycle")).toContain("Kit::Gear (gear) → Kit::Axle (axle) → Kit::Gear (gear)");
  const through = await job(withAxle(["Text::Tally"]), inputs("gear, axle"));
  expect(through.said("sibling-cycle")).toContain("Text::Tally → Kit::Gear (gear) → Kit::Axle (axle) → Text::Tally");
  const tooOld = await job(withAxle([]), inputs("axle", { "extra-modules": "Kit::Axle 3.0" }));
  expect(tooOld.said("prereq-version")).toContain("the sibling in axle has 2.0");
  expect((await job(withAxle([]), inputs("wheel"))).said("bad-input")).toContain("siblings names wheel");
});

story("a sibling may have any builder, and may be needed to configure another", async ({ job, workspace }) => {
  const lib = (module) => ({ [`lib/${module.replace("::", "/")}.pm`]: pm(module, "2.0", "# ABSTRACT: a part") });
  const buildScript =
    "use Kit::Pin; use Module::Build; Module::Build->new(module_name => 'Kit::Cog', dist_abstract => 'A cog', dist_author => 'Kit')->create_build_script;";
  const ini = text(
    "name = Kit-Belt",
    "version = 2.0",
    "author = Kit",
    "license = Perl_5",
    "copyright_holder = Kit",
    "[GatherDir]",
    "[MakeMaker]",
  );
  const run = await job(
    {
      ...inFolder("cog", { ...lib("Kit::Cog"), "Build.PL": buildScript }),
      ...inFolder("belt", { ...lib("Kit::Belt"), "dist.ini": ini }),
      ...inFolder("pin", { ...lib("Kit::Pin"), cpanfile: "requires 'Kit::Paint';" }),
      ...inFolder("motor", { ...dist("Kit::Motor", [], BOOT), "Motor.xs": xs("Kit::Motor") }),
      ...tallyUsing("Kit::Cog", "require_ok $_ for qw(Kit::Belt Kit::Motor Kit::Paint);"),
    },
    inputs("cog, belt, pin, motor"),
  );
  expect([run.code, run.fetched, outsideTally(workspace)], run.log).toEqual([0, ["Kit-Paint-1.9"], []]);
});

story("a script finds shared files and a sibling's blib/ where the checkout has them", async ({ job, workspace }) => {
  const axle = dist("Kit::Axle");
  const main = tallyUsing("Kit::Axle");
  const run = await job(
    {
      "shared/notes": "",
      ...inFolder("axle", {
        ...axle,
        "Makefile.PL": `-d '../.git' && -f '../shared/notes' or die; open my $out, '>', '../shared/made';\n${axle["Makefile.PL"]}`,
      }),
      ...main,
      "tally/Makefile.PL": `use blib '../axle';\n${main["tally/Makefile.PL"]}`,
    },
    inputs("axle"),
  );
  expect([run.code, outsideTally(workspace)]).toEqual([0, []]);
});

story("with a given tarball, the siblings come from the checkout", async ({ job, root }) => {
  const withAxle = (...code) => ({ ...inFolder("axle", dist("Kit::Axle", [], ...code)), ...tallyUsing("Kit::Axle") });
  const tarball = path.join(root, "Text-Tally-0.31.tar.gz");
  fs.copyFileSync((await job(withAxle(), inputs("axle", { distcheck: "manifest" }))).outputs.tarball, tarball);
  expect((await job(withAxle(), inputs("axle", { tarball }))).found).toEqual([]);
  const broken = await job(withAxle("die 'bent';"), inputs("axle", { tarball }));
  expect(broken.found[0]).toMatch(/^error \S+ axle\/lib\/Kit\/Axle\.pm:\d+$/);
});

const AT_DESK = { ...inFolder("axle", dist("Kit::Axle")), ...tallyUsing("Kit::Axle", "require_ok 'Kit::Axle::Cap';") };
atDesk("in a terminal, each run sees the sibling's files as they are now", AT_DESK, async ({ quick, edit }) => {
  const run = async () => (await quick(["tally", "--siblings", "axle"])).code;
  edit({ "axle/lib/Kit/Axle/Cap.pm": pm("Kit::Axle::Cap", "2.0") });
  expect(await run()).toBe(0);
  edit({ "axle/lib/Kit/Axle/Cap.pm": undefined });
  expect(await run()).toBe(1);
  expect((await quick(["tally"])).found[0]).toMatch(/^error prereq-missing/);
});
