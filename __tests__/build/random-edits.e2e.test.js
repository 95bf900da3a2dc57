// After random edits, runs and cleans, the verdict is that of a fresh clone and the user's files are intact.
// SEED and ROUNDS choose other sequences, and more of them.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { expect } from "vitest";
import { atDesk } from "../support/desk.js";
import { dotT, inFolder, makefile, plant, pm, tallyXs, text } from "../support/perl.js";

/** Each source with a value that reaches the test. It passes only while all the values are 1. */
const SOURCES = {
  "perl/lib/Text/Plain.pm": (value) => pm("Text::Plain", "0.31", `sub value { ${value} }`),
  "perl/inner.h": (value) => `#define INNER ${value}\n`,
  "common/outer.c": (value) => `#define OUTER ${value}\n`,
  "perl/made.txt": (value) => `${value}\n`,
  "perl/configured.txt": (value) => `${value}\n`,
};
const DIST = {
  ...inFolder(
    "perl",
    tallyXs(
      { top: '#include "all.h"', body: "RETVAL = 2 * n * INNER * OUTER * CONFIGURED;" },
      {
        "all.h": text('#include "inner.h"', '#include "../common/outer.c"', '#include "configured.h"'),
        "Makefile.PL": text(
          "open my $in, '<', 'configured.txt'; open my $out, '>', 'configured.h';",
          "print $out '#define CONFIGURED ', <$in>; close $out;",
          makefile("PL_FILES => { 'Made.pl.PL' => 'Made.pl' }", "OPTIMIZE => '-O0'"),
        ),
        "Made.pl.PL": "open my $in, '<', 'made.txt'; open my $out, '>', shift; print $out <$in>;\n",
        "t/values.t": dotT("use Text::Plain;", "is Text::Plain::value(), 1;", "is do('./Made.pl'), 1;"),
      },
    ),
  ),
  ...Object.fromEntries(Object.entries(SOURCES).map(([file, content]) => [file, content(1)])),
};
/** Files that the user may write. Some have a product's name, or are products that the user edits. */
const OWN = ["perl/notes.txt", "perl/Made.pl", "perl/scratch/try.o", "perl/scratch/MYMETA.json", "perl/t/draft.c"];

const step = fc.oneof(
  { weight: 4, arbitrary: fc.record({ flip: fc.constantFrom(...Object.keys(SOURCES)), backdated: fc.boolean() }) },
  { weight: 2, arbitrary: fc.record({ write: fc.constantFrom(...OWN) }) },
  { weight: 3, arbitrary: fc.record({ command: fc.constantFrom("clean", "forget", "make") }) },
);
const { SEED = 20261224, ROUNDS = 2 } = process.env;
const sequences = fc.sample(fc.array(step, { minLength: 7, maxLength: 7 }), {
  seed: Number(SEED),
  numRuns: Number(ROUNDS),
});

for (const steps of sequences) {
  atDesk(JSON.stringify(steps), DIST, async ({ quick, cli, edit, read, at, env, root }) => {
    const sources = { ...DIST };
    const own = {};
    const shell = (command, cwd) => spawnSync("sh", ["-c", command], { cwd, env }).status;
    const verdicts = new Map();
    function freshVerdict() {
      const key = JSON.stringify(sources);
      const fresh = fs.mkdtempSync(path.join(root, "fresh-"));
      plant(fresh, sources);
      if (!verdicts.has(key))
        verdicts.set(key, shell("perl Makefile.PL && make && make test", `${fresh}/perl`) ? 1 : 0);
      return verdicts.get(key);
    }
    async function check() {
      expect((await quick(["perl", "--no-second-look"])).code).toBe(freshVerdict());
      for (const [file, content] of Object.entries({ ...sources, ...own })) expect(read(file), file).toBe(content);
    }
    function set(file, value, backdated) {
      sources[file] = SOURCES[file](value);
      edit({ [file]: sources[file] }, backdated ? new Date("2020-01-01") : undefined);
    }

    await check();
    let broken;
    for (const [index, { flip, backdated, write, command }] of steps.entries()) {
      // One fault at a time, since a second would hide a stale product.
      if (flip) {
        const next = broken ? undefined : flip;
        set(broken ?? flip, broken ? 1 : 2, backdated);
        broken = next;
        await check();
      }
      if (write) own[write] = `\0 the user's, ${index}\n`;
      if (write) edit({ [write]: own[write] });
      if (command === "clean") expect((await cli(["clean", "perl"])).code).toBe(0);
      if (command === "forget") fs.rmSync(path.join(env.HOME, ".cache"), { recursive: true, force: true });
      if (command === "make" && !own["perl/Made.pl"]) shell("perl Makefile.PL && make", at("perl"));
    }
    await check();
  });
}
