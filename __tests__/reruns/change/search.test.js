import { expect, test } from "vitest";
import { searchEdits } from "../../../src/reruns/change/search.ts";

const PASSES = { answer: "passes" };
const FAILS = { answer: "fails", isAlike: true };
const BROKEN = { answer: "fails", isWorse: true, isHalfDone: true };

/** Edits are letters. `outcome` gets a function that says whether one is made. */
async function search(letters, outcome, more) {
  let runs = 0;
  const end = await searchEdits({
    edits: [...letters],
    trial: async (reverted) => outcome((edit) => !reverted.includes(edit), ++runs),
    isLastResort: () => false,
    partsOf: (edit) => [edit],
    mayNeedEdits: false,
    rounds: 1,
    hasTime: () => true,
    ...more,
  });
  return { ...end, runs };
}

test("the likeliest edit takes four runs, and one of sixteen is found wherever it is", async () => {
  const letters = "abcdefghijklmnop";
  for (const bad of letters) {
    const end = await search(letters, (made) => (made(bad) ? FAILS : PASSES));
    expect(end).toMatchObject({ kind: "found", faulty: [bad], partners: [] });
    expect(end.runs).toBeLessThanOrEqual(bad === "a" ? 4 : 18);
  }
});

test("two faults are both marked, but not an edit that only has to go with one", async () => {
  expect((await search("abcde", (made) => (made("b") || made("e") ? FAILS : PASSES))).faulty).toEqual(["b", "e"]);
  const needed = await search("abc", (made) => (made("c") ? FAILS : made("a") ? BROKEN : PASSES));
  expect(needed).toMatchObject({ edits: ["a", "c"], faulty: ["c"] });
});

test("an edit whose reversal only hides the fault is not blamed", async () => {
  // a is harmless at the base. b is at fault, and shows there too, unless a is reverted while c is made.
  const outcome = (made) => (made("b") && (made("a") || !made("c")) ? FAILS : PASSES);
  expect((await search("abc", outcome)).faulty).toEqual(["b"]);
});

test("edits that fail only together are named together", async () => {
  const end = await search("abc", (made) => (made("a") && made("c") ? FAILS : PASSES));
  expect(end).toMatchObject({ faulty: ["a"], partners: ["c"] });
});

test("a test that needs one edit still finds two others", async () => {
  const outcome = (made) => (!made("a") ? BROKEN : made("d") || made("e") ? FAILS : PASSES);
  expect((await search("abcde", outcome, { mayNeedEdits: true })).faulty).toEqual(["d", "e"]);
});

test("nothing is blamed for a test that always fails, or fails every second or third time", async () => {
  expect(await search("abcde", () => FAILS)).toMatchObject({ kind: "fails without", isAlike: true });
  for (const period of [2, 3])
    for (let phase = 0; phase < period; phase++) {
      const end = await search("abcde", (_, run) => (run % period === phase ? PASSES : FAILS));
      expect(end.kind).toBe("flaky");
    }
});

test("a revert that does not build, many edits, and the end of the time give no culprit", async () => {
  expect((await search("ab", (made) => (made("a") && made("b") ? FAILS : { answer: "cannot tell" }))).kind).toBe(
    "unknown",
  );
  expect((await search("abcdef", (made) => ([..."abcde"].some(made) ? FAILS : PASSES))).kind).toBe("among");
  for (const most of [0, 1, 2, 3]) {
    let runs = 0;
    const outcome = (made, run) => {
      runs = run;
      return made("a") ? FAILS : PASSES;
    };
    expect((await search("ab", outcome, { hasTime: () => runs < most })).kind).toMatch(/no time|among/);
  }
});
