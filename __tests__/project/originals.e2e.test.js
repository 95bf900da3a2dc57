import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { expect } from "vitest";
import { atDesk, WAIT } from "../support/desk.js";
import { LIB, makefile, tally, tallyPm } from "../support/perl.js";
import { QUICK, story, whenWritten } from "../support/test.js";
import { git } from "../support/world.js";

const NOTICE = "notice tracked-file-rewritten README";
const withRule = (rule) => `${makefile()}sub MY::postamble { "${rule.replaceAll("\t", "\\t")}" }\n`;
const REWRITERS = {
  "configure writes": `${makefile()}open my $out, '>', 'README'; print $out 'made';\n`,
  "configure adds to": `${makefile()}open my $out, '>>', 'README'; print $out 'made';\n`,
  "each make adds to": withRule("pure_all ::\n\techo made >> README\n"),
  "a rule makes": withRule("pure_all :: README\nREADME : Makefile\n\techo made > README\n"),
};
const shipped = ({ report }, file) =>
  execFileSync("tar", ["xzOf", report.tarball.path, `Text-Tally-0.31/${file}`], { encoding: "utf8" });

story("on a runner, a tracked file that the build rewrites is put back", async ({ job, workspace }) => {
  const run = await job(tally({ README: "mine\n", "Makefile.PL": REWRITERS["configure writes"] }), QUICK);
  expect([run.code, run.found, git(workspace, "status", "--short", "-uno")]).toEqual([0, [NOTICE], ""]);
});

for (const [how, script] of Object.entries(REWRITERS)) {
  const files = tally({ README: "mine\n", "Makefile.PL": script });
  atDesk(`a tracked file that ${how} is reported and left, and ships as the author wrote it`, files, async (desk) => {
    desk.edit({ README: "not committed\n" }, new Date("2020-01-01"));
    for (let runs = 0; runs < 3; runs++) {
      const run = await desk.run(["--distcheck", "manifest"]);
      expect([run.found, shipped(run, "README")]).toEqual([[NOTICE], "not committed\n"]);
      expect(desk.read("README")).toContain("made");
      const [, copy] = /before is in (.*)/.exec(run.report.findings[0].message);
      expect(fs.readFileSync(copy, "utf8")).toBe("not committed\n");
    }
  });
}

const rewritten = tally({ README: "mine\n", "Makefile.PL": REWRITERS["configure writes"] });
atDesk("once it is committed, what the build writes is the author's", rewritten, async ({ run, git }) => {
  await run(["--no-test", "--no-distcheck"]);
  git("commit", "-qam", "Made");
  const again = await run(["--distcheck", "manifest"]);
  expect([again.found, shipped(again, "README")]).toEqual([[], "made"]);
});

const PAUSING = {
  configure: `${WAIT}\n${makefile()}`,
  "the build": withRule("pure_all ::\n\t\\$(PERL) wait.pl\n"),
};
for (const [stage, script] of Object.entries(PAUSING)) {
  const files = tally({ "Makefile.PL": script, "wait.pl": WAIT });
  atDesk(`a file saved while ${stage} runs stays, and the next run tests and ships it`, files, async (desk) => {
    const saved = tallyPm("# saved meanwhile");
    const running = desk.quick();
    await whenWritten(desk.waiting);
    desk.edit({ [LIB]: saved });
    desk.go();
    expect([(await running).found, desk.read(LIB)]).toEqual([[`notice tracked-file-rewritten ${LIB}`], saved]);
    const next = await desk.run(["--distcheck", "manifest"]);
    expect([next.found, shipped(next, LIB), desk.read(`blib/${LIB}`)]).toEqual([[], saved, saved]);
  });
}
