import fc from "fast-check";
import { expect, test } from "vitest";
import { minimise } from "../../src/reruns/minimise.ts";

const ALL = Array.from({ length: 32 }, (_, index) => index);
const FEW = ALL.slice(0, 8);

/** Runs a search with a fake probe, and keeps the sets that it asked about. */
async function search(changes, answerFor, goal = {}) {
  const asked = [];
  const probe = async (made) => asked.push(made) && answerFor(made);
  const hasTime = () => asked.length < (goal.probes ?? Infinity);
  return { ...(await minimise(changes, probe, { wanted: "passes", hasTime, ...goal })), asked };
}
const passesWith = (needed) => (made) => (needed.every((item) => made.includes(item)) ? "passes" : "fails");
/** Any probe at all: it has its own answer for each set. */
const anyProbe = fc.func(fc.constantFrom("passes", "fails", "cannot tell"));

test("exactly the changes that are needed are found, each in a few probes", async () => {
  await fc.assert(
    fc.asyncProperty(fc.subarray(ALL, { minLength: 1, maxLength: 4 }), async (needed) => {
      const { fewest, isCutShort, asked } = await search(ALL, passesWith(needed));
      expect([fewest, isCutShort]).toEqual([needed, false]);
      expect(asked.length).toBeLessThanOrEqual(1 + 10 * needed.length);
    }),
  );
});

test("of two changes that would each do, the earlier is chosen", async () => {
  const either = (made) => (made.includes(9) || made.includes(20) ? "passes" : "fails");
  expect((await search(ALL, either)).fewest).toEqual([9]);
});

test("it finds the changes that make a test fail, too", async () => {
  const failing = (made) => (made.includes(3) && made.includes(30) ? "fails" : "passes");
  expect((await search(ALL, failing, { wanted: "fails" })).fewest).toEqual([3, 30]);
});

test("nothing is found where all the changes together do not give the answer, or there are none", async () => {
  expect(await search(ALL, () => "fails")).toMatchObject({ fewest: undefined, asked: [ALL] });
  expect(await search([], () => "passes")).toMatchObject({ fewest: undefined, asked: [] });
});

test("a change that cannot be tested without another is found with it", async () => {
  const builds = (made) => made.includes(2) === made.includes(6);
  expect((await search(FEW, (made) => (builds(made) ? passesWith([6])(made) : "cannot tell"))).fewest).toEqual([2, 6]);
});

test("single changes come first when asked for, and need no answer for the whole", async () => {
  const alone = (made) => (made.length > 1 ? "cannot tell" : passesWith([1])(made));
  expect(await search(ALL, alone, { singles: 3 })).toMatchObject({ fewest: [1], asked: [[0], [1]] });
  expect((await search(ALL, passesWith([1, 9]), { singles: 3 })).fewest).toEqual([1, 9]);
});

test("with any probe, the result gave the answer and can lose no change, and no set is probed twice", async () => {
  await fc.assert(
    fc.asyncProperty(anyProbe, fc.nat(8), async (answerFor, singles) => {
      const probe = (made) => (made.length === FEW.length ? "passes" : answerFor(made));
      const { fewest, asked } = await search(FEW, probe, { singles });
      expect(asked).toContainEqual(fewest);
      expect(probe(fewest)).toBe("passes");
      const smaller = fewest.length > 1 ? fewest.map((_, index) => fewest.toSpliced(index, 1)) : [];
      expect(smaller.map(probe)).not.toContain("passes");
      expect(new Set(asked.map(String)).size).toBe(asked.length);
    }),
  );
});

test("when time ends, it probes no more, says so, and keeps every change that is needed", async () => {
  const cases = [fc.subarray(ALL, { minLength: 1, maxLength: 4 }), fc.integer({ min: 1, max: 45 })];
  await fc.assert(
    fc.asyncProperty(...cases, async (needed, probes) => {
      const whole = await search(ALL, passesWith(needed));
      const { fewest, isCutShort, asked } = await search(ALL, passesWith(needed), { probes });
      expect([asked.length, isCutShort]).toEqual([Math.min(probes, whole.asked.length), probes < whole.asked.length]);
      expect(fewest).toEqual(expect.arrayContaining(needed));
    }),
  );
});
