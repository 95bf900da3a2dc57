import { expect } from "vitest";
import { dotT, plant, pm, tally, text } from "../support/perl.js";
import { QUICK, story } from "../support/test.js";

const configured = (root, values) => {
  const settings = Object.entries(values).map(([key, value]) => `(tied %Config)->{${key}} = '${value}';`);
  plant(root, { "lib/Reconfigure.pm": pm("Reconfigure", "1", "use Config; my $loaded = $Config{make};", ...settings) });
  return { PERL5OPT: `-I${root}/lib -MReconfigure` };
};

story("Perl's script folders come after all that is on PATH, now and later", async ({ job, root, env }) => {
  const says = (word) => text("#!/bin/sh", `echo ${word}`);
  plant(root, { "scripts/only": says("perl"), "scripts/both": says("perl") });
  const dist = tally({ "t/path.t": dotT('is `only; both`, "perl\\nmachine\\n";') });
  const run = await job(dist, QUICK, {
    machine: { "bin/both": says("machine") },
    env: configured(root, { scriptdirexp: `${root}/scripts` }),
  });
  expect([run.found, await run.later("only; both")]).toEqual([[], "perl\nmachine"]);

  // A runner puts the folders that steps have added ahead of a later step's own PATH.
  const added = run.laterEnv.PATH.slice(0, -env.PATH.length);
  plant(root, { "later/both": says("later") });
  expect(await run.later(`PATH=${added}${root}/later:${env.PATH}; only; both`)).toBe("perl\nlater");
});
