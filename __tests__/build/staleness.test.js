import { expect, test } from "vitest";
import { staleProducts } from "../../src/build/staleness.ts";

const MADE = {
  configured: ["Makefile"],
  copied: ["pm_to_blib", "blib/lib/A.pm", "blib/lib/A/B.pm", "blib/man3/A::B.3pm", "blib/arch/auto/A/A.so"],
  compiled: ["A.c", "A.o", "util.o"],
};
const SOURCES = ["lib/A.pm", "lib/A/B.pm", "A.xs", "util.c"];
const RELINK = ["blib/arch/auto/A/A.so", "pm_to_blib"];

function stale(change, { more = {}, included = [], doubtful = [], custom = false } = {}) {
  const entries = Object.entries({ ...MADE, ...more });
  const products = new Map(entries.flatMap(([origin, files]) => files.map((file) => [file, origin])));
  const scripts = { name: () => false, include: (file) => included.includes(file) };
  const state = { products, doubtful: new Map(doubtful), sources: SOURCES, scripts, custom };
  return new Set(staleProducts(change ? [{ how: "edited", ...change }] : [], state));
}

test.each([
  ["nothing", undefined, {}, []],
  ["a test", { file: "t/a.t" }, {}, []],
  ["a module", { file: "lib/A/B.pm" }, {}, ["blib/lib/A/B.pm", "blib/man3/A::B.3pm", "pm_to_blib"]],
  ["a module's removal", { file: "lib/A/B.pm", how: "removed" }, {}, MADE.copied],
  ["one C file", { file: "util.c" }, {}, ["util.o", ...RELINK]],
  ["a C file that another includes", { file: "util.c" }, { included: ["util.c"] }, [...MADE.compiled, ...RELINK]],
  ["included data", { file: "table.txt" }, { included: ["table.txt"] }, [...MADE.compiled, ...RELINK]],
  ["the typemap", { file: "typemap" }, {}, [...MADE.compiled, ...RELINK]],
  ["the builder's subclass", { file: "inc/Builder.pm" }, {}, [...MADE.compiled, ...MADE.copied]],
  ["an object by another hand", undefined, { doubtful: [["util.o", "compiled"]] }, ["util.o", ...RELINK]],
  [
    "a generator's data",
    { file: "data.txt" },
    { more: { build: ["table.h"] }, custom: true },
    ["table.h", ...MADE.compiled, ...MADE.copied],
  ],
  ["prose, beside generated C", { file: "Changes" }, { more: { build: ["table.h"] }, custom: true }, ["pm_to_blib"]],
])("%s", (_title, change, state, expected) => {
  expect(stale(change, state)).toEqual(new Set(expected));
});
