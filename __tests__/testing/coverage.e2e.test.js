import { expect } from "vitest";
import { pm, tally } from "../support/perl.js";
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
