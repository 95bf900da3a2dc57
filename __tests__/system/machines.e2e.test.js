import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { dotT, inFolder, makefile, plant, pm, tally, tallyNeeding, tallyXs, text } from "../support/perl.js";
import { ROOT } from "../support/step.js";
import { isRunning, QUICK, story, whenWritten } from "../support/test.js";

const isRoot = process.getuid() === 0;
const NOBODY = 65534;
const configured = (root, values) => {
  const settings = Object.entries(values).map(([key, value]) => `(tied %Config)->{${key}} = '${value}';`);
  plant(root, { "lib/Reconfigure.pm": pm("Reconfigure", "1", "use Config; my $loaded = $Config{make};", ...settings) });
  return { PERL5OPT: `-I${root}/lib -MReconfigure` };
};

story(
  "the bundle runs under Node 24 with no node_modules: cache, tarball and release",
  async ({ job, root, github }) => {
    const node = path.join(ROOT, ".tools/node24/bin/node");
    expect(execFileSync(node, ["--version"], { encoding: "utf8" })).toMatch(/^v24\./);
    fs.cpSync(path.join(ROOT, "dist"), path.join(root, "action/dist"), { recursive: true });
    const options = { node, home: path.join(root, "action"), env: { GITHUB_REF: "refs/tags/0.31" } };
    const cold = await job(tallyNeeding(["Kit::Base"]), { release: "github" }, options);
    expect([cold.found, cold.stderr, github.releases.length]).toEqual([[], "", 1]);
    expect((await job(tallyNeeding(["Kit::Base"]), QUICK, options)).outputs["cache-hit"]).toBe("true");
  },
);

story("BSD make builds, tests, packs and installs", async ({ job, root }) => {
  const run = await job(tallyXs(), { jobs: 2, install: true }, { env: configured(root, { make: "bmake" }) });
  expect([run.found, run.log]).toEqual([[], expect.stringContaining("$ bmake -j2")]);
});

story("spaces, non-ASCII letters and symlinks in every folder's path", async ({ checkout, step, root }) => {
  const temp = path.join(root, "tëmp dir");
  plant(root, { "réal dir/.keep": "", "tëmp dir": { symlink: "réal dir" } });
  checkout(
    inFolder("mön dist", tallyNeeding(["Kit::Wrench"], { "t/é.t": dotT("ok !$ENV{FAIL};", "like `wrench`, qr/3/;") })),
  );
  const inputs = { "working-directory": "mön dist", install: true };
  expect((await step(inputs, { env: { RUNNER_TEMP: temp } })).found).toEqual([]);
  fs.rmSync(path.join(temp, "dist-build"), { recursive: true });
  const warm = await step(inputs, { env: { RUNNER_TEMP: temp, FAIL: "1" } });
  expect([warm.found, warm.outputs["cache-hit"]]).toEqual([["error test-failed mön dist/t/é.t:2"], "true"]);
});

story(
  "a user who is not root writes only to the checkout and temp folders",
  async ({ checkout, step, root, runner }) => {
    checkout(tallyNeeding(["Kit::Motor"]));
    fs.cpSync(path.join(ROOT, "dist"), path.join(root, "action/dist"), { recursive: true });
    fs.copyFileSync(process.execPath, path.join(root, "node"));
    fs.chmodSync(root, 0o755);
    if (isRoot) execFileSync("chown", ["-R", `${NOBODY}`, runner]);
    const options = {
      home: path.join(root, "action"),
      node: path.join(root, "node"),
      ...(isRoot && { uid: NOBODY, gid: NOBODY }),
    };
    expect((await step({ install: true }, options)).found).toEqual([]);
    expect(["home", "tools"].flatMap((folder) => fs.readdirSync(path.join(runner, folder)))).toEqual([]);

    checkout(tally({ "Makefile.PL": makefile("INSTALLSITELIB => '/usr/share/nowhere'") }));
    if (isRoot) execFileSync("chown", ["-R", `${NOBODY}`, runner]);
    expect((await step({ ...QUICK, install: true }, options)).found).toEqual(["error permission-denied Makefile.PL"]);
  },
);

story("tests that start `perl` get the chosen one", async ({ job }) => {
  const perl = execFileSync("perl", ["-e", "print $^X"], { encoding: "utf8" });
  const run = await job(
    tally({ "t/child.t": dotT("is `perl -e 'print 7'`, 7;") }),
    { ...QUICK, perl },
    { machine: { "bin/perl": text("#!/bin/sh", "exit 9") } },
  );
  expect(run.found).toEqual([]);
});

story("a write that fails halfway is one clear error, and leaves no tarball", async ({ job, root, runner }) => {
  // Mounting a small disk needs rights that CI may lack, so the partial tarball is made a link to the full device.
  const hook = `import fs from "node:fs"; const open = fs.createWriteStream;
    fs.createWriteStream = (file) => { fs.symlinkSync("/dev/full", file); return open(file); };`;
  plant(root, { "full.mjs": hook });
  const run = await job(tally(), {}, { nodeArgs: ["--import", path.join(root, "full.mjs")] });
  expect([run.code, run.found]).toEqual([2, ["error disk-full"]]);
  expect(
    fs.readdirSync(path.join(runner, "tmp"), { recursive: true }).filter((file) => file.includes(".tar.gz")),
  ).toEqual([]);
});

story("SIGINT ends every child, and the report is still written", async ({ job, runner }) => {
  const file = `${runner}/home/pid`;
  const stubborn = text(
    "$SIG{$_} = 'IGNORE' for qw(INT TERM);",
    `open my $out, '>', '${file}'; print $out $$; close $out; sleep 100;`,
  );
  const run = await job(
    tally({ "t/wait.t": stubborn }),
    {},
    { onSpawn: (child) => whenWritten(file).then(() => child.kill("SIGINT")) },
  );
  expect([run.code, run.found, isRunning(await whenWritten(file))]).toEqual([130, ["error cancelled"], false]);
});
