import { expect } from "vitest";
import { CONTENTS } from "../support/contents.js";
import { LIB, makefile, tally, tallyPm, text } from "../support/perl.js";
import { story } from "../support/test.js";

story(
  "POD errors are found in modules, pages and commands, but not in what Pod::Weaver will rewrite",
  async ({ job }) => {
    const pod = (...rows) => rows.map((row) => `\n${row}\n`).join("");
    const woven = { [LIB]: tallyPm() + pod("=head1 NAME", "naïve", "=method words") };
    const dist = tally({
      ...woven,
      "Makefile.PL": makefile("EXE_FILES => ['bin/tally']"),
      "lib/Text/Tally/Guide.pod": pod("=head1 NAME", "=item loose"),
      "bin/tally": `#!perl\n${pod("=head1 NAME", "B<open")}`,
      "t/data/broken.pod": pod("=item loose"),
    });
    const places = [`${LIB}:7`, "bin/tally:5", "lib/Text/Tally/Guide.pod:4"];
    expect((await job(dist, CONTENTS)).found).toEqual(places.map((place) => `warning pod-error ${place}`));
    expect((await job(tally({ ...woven, "dist.ini": text("[PodWeaver]") }), CONTENTS)).found).toEqual([]);
  },
);
