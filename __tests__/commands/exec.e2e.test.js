import { expect } from "vitest";
import { atDesk } from "../support/desk.js";
import { LIB, tallyNeeding, tallyPm, tallyXs, text } from "../support/perl.js";

atDesk(
  "the command has the build, the prerequisites, and its own streams and status",
  tallyNeeding(["Kit::Base"]),
  async (desk) => {
    const code = "use Text::Tally; print Text::Tally::words(<STDIN>), $ENV{MODE}; print STDERR 'own'; exit 7";
    const onSpawn = (child) => child.stdin.end("a b c");
    const run = await desk.cli(["exec", "--env", "MODE=!", "--", "perl", "-e", code], { onSpawn, cwd: desk.at("t") });
    expect(run).toMatchObject({ code: 7, stdout: "3!", stderr: "own" });
    expect((await desk.cli(["exec", "--", "sh", "-c", "kill -TERM $$"])).code).toBe(143);
    expect((await desk.cli(["exec", "--", "no-such-program"])).code).toBe(127);
  },
);

atDesk("what has changed is built first, and after a failed build nothing runs", tallyXs(), async ({ cli, edit }) => {
  const twice = () => cli(["exec", "--", "perl", "-MText::Tally", "-e", "print Text::Tally::twice(4)"]);
  expect((await twice()).stdout).toBe("8");
  edit({ "Tally.xs": tallyXs({ body: "RETVAL = nothing;" })["Tally.xs"] });
  expect(await twice()).toMatchObject({ code: 1, stdout: "", stderr: expect.stringContaining("Tally.xs:11") });
});

const withDzil = {
  "dist.ini": text(
    "name = Text-Tally",
    "version = 0.31",
    "abstract = words",
    "author = A",
    "license = MIT",
    "copyright_holder = A",
    "[GatherDir]",
    "[MakeMaker]",
  ),
  [LIB]: tallyPm(),
};
atDesk("under Dist::Zilla the command gets the built distribution", withDzil, async ({ cli }) => {
  const { stdout } = await cli(["exec", "--", "perl", "-MText::Tally", "-e", "print $INC{'Text/Tally.pm'}"]);
  expect(stdout).toMatch(/blib\/lib\/Text\/Tally\.pm$/);
});
