import { expect, test } from "vitest";
import { planBuild } from "../../src/build/plan.ts";

const MADE = {
  settings: ["Makefile"],
  "copy-stamp": ["pm_to_blib"],
  copy: ["blib/lib/A.pm", "blib/lib/A/B.pm", "blib/man3/A::B.3pm"],
  library: ["blib/arch/auto/A/A.so"],
  object: ["A.c", "A.o", "util.o"],
};
const SOURCES = ["lib/A.pm", "lib/A/B.pm", "A.xs", "util.c"];
const RELINK = ["blib/arch/auto/A/A.so", "pm_to_blib"];
const RECOPY = [...MADE.copy, "pm_to_blib"];
const EVERYTHING = [...MADE.object, ...MADE.copy, ...RELINK];
const GENERATING = { more: { "build-output": ["table.h"] }, isCustom: true };

function plan(change, { more = {}, included = [], untrusted = [], ...rest } = {}) {
  const entries = Object.entries({ ...MADE, ...more });
  return planBuild({
    changes: change ? [{ how: "edited", ...change }] : [],
    changedInputs: [],
    sources: SOURCES,
    products: new Map(entries.flatMap(([kind, files]) => files.map((file) => [file, kind]))),
    untrusted: new Map(untrusted),
    included: new Set(included),
    isCustom: false,
    isBuilt: true,
    isConfigured: false,
    ...rest,
  });
}

test.each([
  ["nothing", undefined, {}, []],
  ["a test", { file: "t/a.t" }, {}, []],
  ["a module", { file: "lib/A/B.pm" }, {}, ["blib/lib/A/B.pm", "blib/man3/A::B.3pm", "pm_to_blib"]],
  ["a module's removal", { file: "lib/A/B.pm", how: "removed" }, {}, RECOPY],
  ["one C file", { file: "util.c" }, {}, ["util.o", ...RELINK]],
  ["a C file that another includes", { file: "util.c" }, { included: ["util.c"] }, [...MADE.object, ...RELINK]],
  ["included data", { file: "table.txt" }, { included: ["table.txt"] }, [...MADE.object, ...RELINK]],
  ["included test data", { file: "t/table.txt" }, { included: ["t/table.txt"] }, [...MADE.object, ...RELINK]],
  ["a header outside the folder", undefined, { changedInputs: ["included"] }, [...MADE.object, ...RELINK]],
  ["the typemap", { file: "typemap" }, {}, [...MADE.object, ...RELINK]],
  ["the builder's subclass", { file: "inc/Builder.pm" }, {}, EVERYTHING],
  ["another Perl", undefined, { changedInputs: ["toolchain"] }, EVERYTHING],
  ["an object by another hand", undefined, { untrusted: [["util.o", "object"]] }, ["util.o", ...RELINK]],
  ["a generator's data", { file: "data.txt" }, GENERATING, ["table.h", ...EVERYTHING]],
  ["prose, which a generator may read", { file: "Changes" }, GENERATING, ["table.h", ...EVERYTHING]],
  ["a test, beside generated C", { file: "t/a.t" }, GENERATING, []],
  ["a variable, with no build code", undefined, { changedInputs: ["environment"] }, []],
])("what is removed after %s", (_title, change, state, expected) => {
  expect(new Set(plan(change, state).remove)).toEqual(new Set(expected));
});

test("an edit to a module's code is only copied", () => {
  expect(plan({ file: "lib/A.pm", codeOnly: true })).toEqual({
    remove: [],
    backdate: [],
    copy: ["lib/A.pm"],
    configure: false,
    build: false,
  });
  for (const doubt of [{ isCustom: true }, { isBuilt: false }, { included: ["lib/A.pm"] }])
    expect(plan({ file: "lib/A.pm", codeOnly: true }, doubt)).toMatchObject({ copy: [], build: true });
});

test("configure runs again for a new test or a touched Makefile, and not for an edited test", () => {
  expect(plan({ file: "t/a.t", how: "added" })).toMatchObject({ configure: true, build: false });
  expect(plan(undefined, { untrusted: [["Makefile", "settings"]] }).configure).toBe(true);
  expect(plan({ file: "t/a.t" }).configure).toBe(false);
});

test("after configure, which may have listed a generated file, that file gets an old date and stays", () => {
  const { remove, backdate } = plan(undefined, { ...GENERATING, changedInputs: ["configuration"], isConfigured: true });
  expect([backdate, new Set(remove)]).toEqual([["table.h"], new Set(EVERYTHING)]);
});
