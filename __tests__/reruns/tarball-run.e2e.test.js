import { expect } from "vitest";
import { dotT, makefile, tally } from "../support/perl.js";
import { story } from "../support/test.js";
import { waitsInParallel } from "./side-by-side.js";

story("a tarball that does not build or pass names the file that it lacks", async ({ job }) => {
  const reads = await job({
    ...tally({ "t/data.t": dotT("ok -e 't/data/' . 'rows.csv';") }),
    "t/data/rows.csv": "",
    "t/other.txt": "",
  });
  expect([reads.found, reads.said("tarball-failed")]).toEqual([
    ["error tarball-failed t/data.t:2"],
    expect.stringContaining("It lacks t/data/rows.csv,"),
  ]);
  const configures = await job({
    ...tally({ "Makefile.PL": `require './maint/setup.pl';\n${makefile()}` }),
    "maint/setup.pl": "1;",
  });
  expect(configures.said("tarball-failed")).toMatch(/does not build.* It lacks maint\/setup.pl\./);
});

story("a tarball's tests that fail only in parallel leave it green", async ({ checkout, step }) => {
  // A suite that takes under a second is not run in parallel.
  const makes = dotT(`sleep 1; ${waitsInParallel("-e 'tried'")}`, "ok mkdir 't/state';");
  checkout(tally({ "t/1.t": makes, "t/2.t": dotT("ok rmdir 't/state';", "mkdir 'tried';") }));
  expect(await step({ portability: false })).toMatchObject({ code: 0, found: [] });
  expect(await step()).toMatchObject({ code: 0, found: ["notice depends-on-test-order t/2.t:2"] });
});

story("an earlier install does not stand in for a file that the tarball lacks", async ({ checkout, step }) => {
  const finds = dotT("ok grep -e qq{$_/Text/Tally/words.txt}, @INC;");
  checkout({ ...tally({ "t/finds.t": finds }), "lib/Text/Tally/words.txt": "" });
  expect((await step({ install: true, distcheck: false })).code).toBe(0);
  expect((await step()).said("tarball-failed")).toContain("It lacks lib/Text/Tally/words.txt");
});
