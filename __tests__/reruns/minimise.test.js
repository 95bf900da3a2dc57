import fc from "fast-check";
import { expect, test } from "vitest";
import { fewestThatPass } from "../../../src/reruns/oldest/fewest.ts";

const ALL = Array.from({ length: 32 }, (_, index) => index);

test("exactly the changes that are needed are found, each in a few trials", async () => {
  await fc.assert(
    fc.asyncProperty(fc.subarray(ALL, { minLength: 1, maxLength: 4 }), async (needed) => {
      let trials = 0;
      const found = await fewestThatPass(
        ALL,
        async (made) => ++trials > 0 && needed.every((item) => made.includes(item)),
      );
      expect(found).toEqual(needed);
      expect(trials).toBeLessThanOrEqual(10 * needed.length);
    }),
  );
});

test("of two changes that would each do, the earlier is chosen", async () => {
  expect(await fewestThatPass(ALL, async (made) => made.includes(9) || made.includes(20))).toEqual([9]);
});
