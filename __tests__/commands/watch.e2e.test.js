import fs from "node:fs";
import { expect } from "vitest";
import { atDesk } from "../support/desk.js";
import { LIB, tally, tallyPm } from "../support/perl.js";
import { takeRan, telling } from "../support/telling.js";
import { isRunning, whenWritten } from "../support/test.js";

/** Runs `drive` beside the command. Its `rest` resolves, once the command waits again, to what it has printed since. */
async function watching({ cli }, args, drive) {
  let driven;
  function onSpawn(child) {
    let [printed, check] = ["", () => {}];
    child.stdout.on("data", (text) => {
      printed += text;
      check();
    });
    const rest = () =>
      new Promise((resolve) => {
        check = () => {
          if (!printed.includes("Waiting for a save")) return;
          resolve(printed);
          [printed, check] = ["", () => {}];
        };
        check();
      });
    driven = drive(rest).finally(() => child.kill("SIGINT"));
    driven.catch(() => {});
  }
  const { code } = await cli(["--watch", "--no-second-look", ...args], { onSpawn });
  await driven;
  expect(code).toBe(130);
}

const LITTER = "open my $out, '>', 't/litter.txt'; print $out $$;";
const files = tally({
  ".gitignore": "*.tmp\n",
  "t/a.t": telling(LITTER, "pass;"),
  "t/words.t": telling("require Text::Tally;", "is Text::Tally::words('a b'), 2;"),
});

atDesk("only a save starts a run, with the failed files first", files, (desk) =>
  watching(desk, [], async (rest) => {
    expect([await rest(), takeRan(desk)]).toEqual([expect.stringContaining("0.31 passed"), ["a.t", "words.t"]]);
    desk.edit({ "lib/Text/.Tally.pm.swp": "x", "server.tmp": "x", Changes: files.Changes });
    desk.edit({ [LIB]: tallyPm("sub {{") });
    expect([await rest(), takeRan(desk)]).toEqual([expect.stringContaining("failed in test"), ["a.t", "words.t"]]);
    desk.git("checkout", "-q", ".");
    expect([await rest(), takeRan(desk)]).toEqual([expect.stringContaining(`Changed: ${LIB}\n`), ["words.t", "a.t"]]);
  }),
);

const HANG =
  'open my $out, ">", "$ENV{HOME}/pid"; print $out $$; close $out; 1 while select(undef, undef, undef, 1) >= 0;';
atDesk("a save during a run ends it and starts it again", tally({ "t/a.t": telling(HANG) }), (desk) =>
  watching(desk, ["t/a.t"], async (rest) => {
    const pid = await whenWritten(`${desk.env.HOME}/pid`);
    desk.edit({ "t/a.t": telling("pass;") });
    expect([await rest(), isRunning(pid)]).toEqual([expect.stringContaining("0.31 passed"), false]);
    expect(fs.readdirSync(desk.env.TMPDIR)).toHaveLength(1);
  }),
);

const appending = tally({
  "t/log.txt": "",
  "t/a.t": telling("open my $out, '>>', 't/log.txt'; print $out 1;", "pass;"),
});
atDesk("a test that writes to a tracked file does not run for ever", appending, (desk) =>
  watching(desk, ["t/a.t"], async (rest) => {
    await rest();
    expect(takeRan(desk).length).toBeLessThanOrEqual(2);
  }),
);
