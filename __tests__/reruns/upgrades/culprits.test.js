import { expect, test } from "vitest";
import { findCulprits } from "../../../src/reruns/upgrades/culprits.ts";

/** `needs` maps each upgrade's letter to the letters of those that it needs. */
async function blamed(needs, fails, hasTime = () => true) {
  const upgrades = Object.keys(needs).map((name) => ({ name }));
  for (const upgrade of upgrades) upgrade.needs = upgrades.filter(({ name }) => needs[upgrade.name].includes(name));
  async function passes(kept) {
    expect(kept).toEqual(expect.arrayContaining(kept.flatMap((upgrade) => upgrade.needs)));
    return !fails(Object.fromEntries(kept.map(({ name }) => [name, true])));
  }
  const culprits = await findCulprits(upgrades, passes, hasTime);
  return culprits
    ?.map(({ upgrade, together }) =>
      [upgrade, ...together]
        .map(({ name }) => name)
        .sort()
        .join("+"),
    )
    .sort();
}

const APART = { a: "", b: "", c: "", d: "", e: "" };
const A_NEEDS_B = { b: "", c: "", a: "b" };

test.each([
  ["one of many", APART, ({ d }) => d, ["d"]],
  ["two that each break it", APART, ({ a, e }) => a || e, ["a", "e"]],
  ["two that break it only together", APART, ({ b, e }) => b && e, ["b+e"]],
  ["one that another needs", A_NEEDS_B, ({ b }) => b, ["b"]],
  ["one that needs another", A_NEEDS_B, ({ a }) => a, ["a"]],
  ["not two that only work as a pair", A_NEEDS_B, ({ a, b, c }) => c || a !== b, ["c"]],
])("the search names %s", async (_, needs, fails, expected) => {
  expect(await blamed(needs, fails)).toEqual(expected);
});

test("with no time left, nothing is blamed", async () => {
  expect(
    await blamed(
      APART,
      ({ d }) => d,
      () => false,
    ),
  ).toBeUndefined();
});
