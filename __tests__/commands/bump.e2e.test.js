import fs from "node:fs";
import { expect } from "vitest";
import { atDesk } from "../support/desk.js";
import { LIB, makefile, pm, tally, text } from "../support/perl.js";

const files = tally({
  "Makefile.PL": makefile("EXE_FILES => ['bin/tally']"),
  Changes: text("Unreleased", "    - More.", "", "0.31 2026-02-02", "    - Count words."),
  "bin/tally": text("#!/usr/bin/perl", "our $VERSION = '0.31'; # Müller"),
  "lib/Text/Own.pm": pm("Text::Own", "2.5"),
  "t/lib/Fixture.pm": pm("Fixture", "0.31"),
});

atDesk(
  "the version is set wherever it is the distribution's, and nothing is committed",
  files,
  async ({ cli, git, read, at, quick }) => {
    expect([(await cli(["bump", "--dry-run"])).stdout, git("status", "--short")]).toEqual([
      expect.stringContaining("0.31 to 0.32"),
      "",
    ]);
    await cli(["bump"]);
    expect(git("diff", "--name-only").split("\n")).toEqual(["Changes", "bin/tally", LIB]);
    expect([read("bin/tally"), fs.statSync(at("bin/tally")).mode & 0o777]).toEqual([
      files["bin/tally"].replace("0.31", "0.32"),
      0o755,
    ]);
    expect(read("Changes")).toMatch(/^0\.32 \d{4}-\d\d-\d\d\n {4}- More/);
    expect((await quick()).report.dist.version).toBe("0.32");
  },
);

atDesk("a version that cannot be used is refused, and nothing changes", files, async ({ cli, git, edit }) => {
  for (const [version, said] of [
    ["0.300", "not higher"],
    ["v0.32", "not higher"],
    ["soon", "not a version"],
    ["0.31_01", "does not allow"],
  ])
    expect(await cli(["bump", version])).toMatchObject({ code: 2, stderr: expect.stringContaining(said) });
  expect(git("status", "--short")).toBe("");
  edit({ "dist.ini": "name = Text-Tally\n" });
  expect((await cli(["bump"])).stderr).toContain("dzil release");
});
