import { execSync } from "node:child_process";
import fs from "node:fs";
import { describe, expect } from "vitest";
import { atDesk } from "../support/desk.js";
import {
  BOOT,
  buildScript,
  dotT,
  inFolder,
  LIB,
  makefile,
  meta,
  pm,
  tally,
  tallyPm,
  tallyXs,
  text,
  xs,
} from "../support/perl.js";

const LONG_AGO = new Date("2020-01-01");
const BROKEN = pm("Text::Tally", "0.31", "sub words { 0 }");
const EXTRA = { "lib/Text/Extra.pm": pm("Text::Extra", "1"), "t/extra.t": dotT("require_ok 'Text::Extra';") };
const builds = ({ commands }) => commands.filter((command) => !/\btest$|^prove/.test(command));

const BUILDERS = {
  MakeMaker: { script: "Makefile.PL", files: {}, xs: "Tally.xs", object: "Tally.o" },
  "Module::Build": {
    script: "Build.PL",
    files: { "Makefile.PL": undefined, "Build.PL": buildScript() },
    xs: "lib/Text/Tally.xs",
    object: "lib/Text/Tally.o",
  },
  "Module::Build::Tiny": {
    script: "Build.PL",
    files: {
      "Makefile.PL": undefined,
      "Build.PL": text("use Module::Build::Tiny;", "Build_PL();"),
      "META.json": meta("Text-Tally", "0.31"),
    },
    xs: "lib/Text/Tally.xs",
    object: "temp/Tally.o",
  },
};

describe.each(Object.entries(BUILDERS))("%s", (_name, builder) => {
  atDesk("what is tested is what is there now", tally({ ...builder.files, ...EXTRA }), async ({ quick, edit, at }) => {
    expect((await quick()).code).toBe(0);
    expect(builds(await quick())).toEqual([]);

    edit({ [LIB]: BROKEN }, LONG_AGO);
    expect((await quick()).found).toEqual(["error test-failed t/words.t:3"]);
    edit({ [LIB]: tallyPm() }, LONG_AGO);
    const mended = await quick();
    expect([mended.code, mended.commands]).toEqual([0, expect.not.arrayContaining([`perl ${builder.script}`])]);

    edit({ "lib/Text/Extra.pm": undefined });
    expect([(await quick()).code, fs.existsSync(at("blib/lib/Text/Extra.pm"))]).toEqual([1, false]);
    edit(EXTRA, LONG_AGO);
    expect((await quick()).code).toBe(0);
  });

  const header = builder.xs.replace("Tally.xs", "factor.h");
  const withXs = tally({
    ...builder.files,
    [builder.xs]: xs("Text::Tally", { top: '#include "factor.h"', body: "RETVAL = FACTOR * n;" }),
    [header]: "#define FACTOR 2\n",
    [LIB]: tallyPm(BOOT),
    "t/xs.t": dotT("use Text::Tally;", "is Text::Tally::twice(4), 8;"),
  });
  atDesk("XS is compiled again for a header or a version, and for nothing less", withXs, async (desk) => {
    const { quick, edit, at } = desk;
    const compiledAt = () => fs.statSync(at(builder.object)).mtimeMs;
    expect((await quick()).code).toBe(0);
    const first = compiledAt();
    edit({ "t/new.t": dotT("pass;") });
    expect([(await quick()).report.tests.files, compiledAt()]).toEqual([3, first]);

    edit({ [header]: "#define FACTOR 3\n" }, LONG_AGO);
    expect((await quick()).found).toEqual(["error test-failed t/xs.t:3"]);

    const bumped = { [LIB]: tallyPm(BOOT).replace("0.31", "0.32"), [header]: "#define FACTOR 2\n" };
    edit({ [header]: bumped[header] });
    await quick(["--no-test"]);
    edit({ [LIB]: bumped[LIB], ...(builder.files["META.json"] && { "META.json": meta("Text-Tally", "0.32") }) });
    const run = await quick();
    expect([run.found, run.report.dist.version]).toEqual([[], "0.32"]);
  });
});

atDesk("what a make by hand left is not trusted, before our first run or after", tally(), async (desk) => {
  const { quick, edit, workspace } = desk;
  const byHand = (command) => execSync(command, { cwd: workspace });
  byHand("perl Makefile.PL && make");
  edit({ [LIB]: BROKEN }, LONG_AGO);
  expect((await quick()).code).toBe(1);

  edit({ [LIB]: tallyPm() });
  byHand("make");
  edit({ [LIB]: BROKEN }, LONG_AGO);
  expect((await quick()).code).toBe(1);
});

const GENERATOR = text(
  "open my $in, '<', 'answer.txt' or die; my $answer = <$in>;",
  "open my $out, '>', shift or die; print $out qq{package Text::Made; sub answer { $answer } 1;};",
);
const generating = {
  "Makefile.PL": undefined,
  "Build.PL": buildScript(),
  "answer.txt": "42\n",
  "lib/Text/Made.pm.PL": GENERATOR,
  "t/made.t": dotT("require Text::Made;", "is Text::Made::answer(), 42;"),
};
atDesk("a generated module follows its data, and goes with its generator", tally(generating), async (desk) => {
  const { quick, edit, at } = desk;
  expect((await quick()).code).toBe(0);
  const madeAt = fs.statSync(at("lib/Text/Made.pm")).mtimeMs;
  expect([(await quick()).code, fs.statSync(at("lib/Text/Made.pm")).mtimeMs]).toEqual([0, madeAt]);
  edit({ "answer.txt": "43\n" });
  expect((await quick()).found).toEqual(["error test-failed t/made.t:3"]);
  edit({ "answer.txt": "42\n" });
  expect((await quick()).code).toBe(0);
  edit({ "lib/Text/Made.pm.PL": undefined });
  expect([(await quick()).code, fs.existsSync(at("lib/Text/Made.pm"))]).toEqual([1, false]);
});

const probing = tally({
  "Makefile.PL": `open my $in, '<', "$ENV{HOME}/factor"; my $factor = <$in> || 2;\n${makefile('DEFINE => "-DFACTOR=$factor"')}`,
  "Tally.xs": xs("Text::Tally", { body: "RETVAL = FACTOR * n;" }),
  [LIB]: tallyPm(BOOT),
  "t/xs.t": dotT("use Text::Tally;", "is Text::Tally::twice(4), 8;", "open my $log, '>', 'run.out'; print $log $$;"),
});
atDesk(
  "a script that looks at the machine always runs, and rebuilds only if it decides otherwise",
  probing,
  async (desk) => {
    const { quick, at, env } = desk;
    await quick();
    const compiledAt = fs.statSync(at("Tally.o")).mtimeMs;
    const again = await quick();
    expect([again.code, again.commands[0], fs.statSync(at("Tally.o")).mtimeMs]).toEqual([
      0,
      "perl Makefile.PL",
      compiledAt,
    ]);
    expect(again.stderr).not.toContain("Removed");
    fs.writeFileSync(`${env.HOME}/factor`, "3");
    expect((await quick()).found).toEqual(["error test-failed t/xs.t:3"]);
  },
);

atDesk(
  "configure runs again for its arguments, a variable, or a script that was only touched",
  tally(),
  async (desk) => {
    const { quick, edit } = desk;
    const configures = async (env, ...args) => {
      const { code, commands } = await quick(["--no-test", ...args], { env });
      return code === 0 && commands.some((command) => command.startsWith("perl Makefile.PL"));
    };
    expect([await configures(), await configures()]).toEqual([true, false]);
    edit({ "Makefile.PL": makefile() });
    expect(await configures()).toBe(true);
    expect(await configures({ FLAVOUR: "other" })).toBe(true);
    expect(await configures({ FLAVOUR: "other" }, "--configure-args", "OPTIMIZE=-g")).toBe(true);
  },
);

atDesk("a branch with another builder gets nothing of this one's build", tally(EXTRA), async ({ quick, edit, git }) => {
  git("checkout", "-qb", "other");
  edit({ "Makefile.PL": undefined, "Build.PL": buildScript(), "lib/Text/Extra.pm": undefined });
  git("add", "-A");
  git("commit", "-qm", "Other");
  git("checkout", "-q", "-");
  expect((await quick()).code).toBe(0);
  git("checkout", "-q", "other");
  const { report } = await quick();
  expect([report.dist.builder, report.tests.failed]).toEqual(["module-build", 1]);
});

const halfWritten = tally({
  "Makefile.PL": `${makefile()}sub MY::postamble { "pure_all :: made.txt\\nmade.txt :\\n\\tfalse > made.txt\\n" }\n`,
});
atDesk("a build that failed halfway through a file fails again", halfWritten, async ({ quick }) => {
  expect([(await quick()).code, (await quick()).code]).toEqual([1, 1]);
});

const nested = {
  "include/factor.h": "#define FACTOR 2\n",
  ...inFolder("perl", tallyXs({ top: '#include "../include/factor.h"', body: "RETVAL = FACTOR * n;" })),
};
atDesk("a header elsewhere in the repository counts", nested, async ({ quick, edit }) => {
  expect((await quick(["perl"])).code).toBe(0);
  edit({ "include/factor.h": "#define FACTOR 3\n" });
  expect((await quick(["perl"])).code).toBe(1);
});

const warned = tally({
  "Tally.xs": xs("Text::Tally", { body: 'RETVAL = 2 * n; if (n < 0) RETVAL = "text";' }),
  [LIB]: tallyPm(BOOT),
});
atDesk("a compiler's warning stands until its file is compiled again", warned, async ({ quick, edit }) => {
  const found = async () => (await quick(["--no-test"])).found;
  expect(await found()).toEqual(["warning c-warning Tally.xs:11"]);
  edit({ [LIB]: tallyPm(BOOT, "# a comment") });
  expect([await found(), await found()]).toEqual(Array(2).fill(["warning c-warning Tally.xs:11"]));
  edit({ "Tally.xs": xs("Text::Tally") });
  expect(await found()).toEqual([]);
});

atDesk("with no folder for records, or with damaged ones, it only builds more", tally(), async (desk) => {
  const { quick, edit, env } = desk;
  await quick();
  execSync(`for file in $(find ${env.HOME}/.cache/dist-build/checkouts -name '*.json'); do echo '{' > $file; done`);
  edit({ [LIB]: BROKEN }, LONG_AGO);
  expect((await quick()).found).toEqual(["error test-failed t/words.t:3"]);
  edit({ [LIB]: tallyPm() }, LONG_AGO);
  expect((await quick([], { env: { XDG_CACHE_HOME: "/dev/null/cache" } })).code).toBe(0);
});

atDesk("builder prove does not test a blib/ that is out of date", tally(), async ({ quick, edit }) => {
  await quick();
  edit({ [LIB]: BROKEN });
  expect((await quick(["--builder", "prove"])).code).toBe(1);
});

atDesk("nor one that a make by hand left", tally(), async ({ quick, edit, workspace }) => {
  execSync("perl Makefile.PL && make", { cwd: workspace });
  expect((await quick(["--builder", "prove"])).commands).toEqual(["prove -b t/words.t"]);
  edit({ [LIB]: BROKEN }, LONG_AGO);
  expect((await quick(["--builder", "prove"])).code).toBe(1);
});

const headerWriting = tally({
  "Makefile.PL": undefined,
  "Build.PL": `open my $out, '>', 'lib/Text/factor.h'; print $out "#define FACTOR $ENV{FACTOR}\\n"; close $out;\n${buildScript()}`,
  "lib/Text/factor.h": "#define FACTOR 2\n",
  "lib/Text/Tally.xs": xs("Text::Tally", { top: '#include "factor.h"', body: "RETVAL = FACTOR * n;" }),
  [LIB]: tallyPm(BOOT),
  "t/xs.t": dotT("use Text::Tally;", "is Text::Tally::twice(4), 8;"),
});
atDesk("a source that configure rewrites counts in the same run", headerWriting, async ({ quick }) => {
  expect((await quick([], { env: { FACTOR: "2" } })).code).toBe(0);
  expect((await quick([], { env: { FACTOR: "3" } })).code).toBe(1);
});

atDesk("a make by hand between two runs costs no run of the builder", tally(), async ({ quick, edit, workspace }) => {
  await quick();
  edit({ [LIB]: BROKEN });
  execSync("make", { cwd: workspace });
  edit({ [LIB]: tallyPm() });
  const run = await quick();
  expect([run.code, builds(run)]).toEqual([0, []]);
});
