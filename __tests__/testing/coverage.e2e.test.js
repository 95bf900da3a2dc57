import { expect } from "vitest";
import { atDesk } from "../support/desk.js";
import { BOOT, buildScript, LIB, pm, tally, tallyPm, tallyXs } from "../support/perl.js";
import { QUICK, story } from "../support/test.js";

story("a module that no test loads counts as not run, and one of documentation does not count", async ({ job }) => {
  const files = tally({
    "lib/Text/Idle.pm": pm("Text::Idle", "0.31", "sub idle {", "    my $value = $_[0]{key};", "    $value", "}"),
    "lib/Text/Manual.pm": pm("Text::Manual", "0.31"),
  });
  const { found, report } = await job(files, { ...QUICK, coverage: 90 });
  expect(found).toEqual(["error coverage-low lib/Text/Idle.pm:1"]);
  expect(report.coverage.files.map(({ file }) => file)).toEqual(["lib/Text/Idle.pm", "lib/Text/Tally.pm"]);
});

const inRoot = tallyXs({ body: 'if (n < 0)\n  croak("negative");\n RETVAL = 2 * n;' });
const inLib = tally({
  ...inRoot,
  MANIFEST: undefined,
  "Makefile.PL": undefined,
  "Build.PL": buildScript(),
  "Tally.xs": undefined,
  "lib/Text/Tally.xs": inRoot["Tally.xs"],
  [LIB]: tallyPm(BOOT),
});
for (const [file, files] of Object.entries({ "Tally.xs": inRoot, "lib/Text/Tally.xs": inLib })) {
  atDesk(
    `${file} is measured, also after a plain build, and leaves nothing behind`,
    files,
    async ({ quick, cli, git }) => {
      await quick();
      const { code, stdout } = await cli(["test", "--coverage", "100"]);
      expect([code, stdout]).toEqual([0, expect.stringMatching(new RegExp(`^${file} +[\\d.]+% {2}12$`, "m"))]);
      expect((await quick()).code).toBe(0);
      expect(git("status", "--short")).not.toContain(".gc");
      await cli(["clean"]);
      expect(git("status", "--short")).toBe("");
    },
  );
}
