import fs from "node:fs";
import { describe, expect } from "vitest";
import { atDesk } from "../support/desk.js";
import { inFolder, makefile, tallyXs, text, xs } from "../support/perl.js";

const LONG_AGO = new Date("2020-01-01");
const using = (top, changes) => tallyXs({ top, body: "RETVAL = FACTOR * n;" }, changes);
const factor = (value) => `#define FACTOR ${value}\n`;

describe.each(["gcc", "clang"])("%s", (compiler) => {
  const files = {
    "src/first.c": '#include "second.def"\n',
    "src/second.def": factor(2),
    ...inFolder("perl", using('#include "../src/first.c"', { "Makefile.PL": makefile(`CC => '${compiler}'`) })),
  };
  atDesk("what is included from outside, through another file, counts", files, async ({ quick, edit, at }) => {
    const compiledAt = () => fs.statSync(at("perl/Tally.o")).mtimeMs;
    expect((await quick(["perl"])).code).toBe(0);
    const first = compiledAt();
    expect([(await quick(["perl"])).code, compiledAt()]).toEqual([0, first]);
    edit({ "src/second.def": factor(3) }, LONG_AGO);
    expect((await quick(["perl"])).code).toBe(1);
  });
});

atDesk("a system header counts", using("#include <factor.h>"), async ({ quick, edit, at }) => {
  const env = { C_INCLUDE_PATH: at("../system") };
  edit({ "../system/factor.h": factor(2) });
  expect((await quick([], { env })).code).toBe(0);
  edit({ "../system/factor.h": factor(3) }, LONG_AGO);
  expect((await quick([], { env })).code).toBe(1);
});

const silent = using("#include <factor.h>", { "Makefile.PL": makefile("DEFINE => '-MMD -MF deps.log'") });
atDesk(
  "where the compiler does not tell us, everything is compiled in each run",
  silent,
  async ({ quick, edit, at }) => {
    const env = { CPATH: at("../system") };
    edit({ "../system/factor.h": factor(2) });
    expect((await quick([], { env })).code).toBe(0);
    edit({ "../system/factor.h": factor(3) }, LONG_AGO);
    expect((await quick([], { env })).code).toBe(1);
  },
);

const xsub = (body) => xs("Text::Tally", { body }).split("\n").slice(7).join("\n");
const including = tallyXs(undefined, {
  "Tally.xs": text(...xs("Text::Tally").split("\n").slice(0, 7), "INCLUDE: twice.txt"),
  "twice.txt": xsub("RETVAL = 2 * n;"),
});
atDesk("a file that XS includes counts, whatever its name", including, async ({ quick, edit }) => {
  expect((await quick()).code).toBe(0);
  edit({ "twice.txt": xsub("RETVAL = 3 * n;") });
  expect((await quick()).found).toEqual(["error test-failed t/xs.t:3"]);
});
