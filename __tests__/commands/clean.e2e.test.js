import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { walk } from "../../src/system/files.ts";
import { atDesk, WAIT } from "../support/desk.js";
import {
  BOOT,
  buildScript,
  dotT,
  LIB,
  makefile,
  meta,
  tally,
  tallyNeeding,
  tallyPm,
  tallyXs,
  text,
  xs,
} from "../support/perl.js";
import { rootStory } from "../support/releasing.js";
import { whenWritten } from "../support/test.js";

const listing = (dir) =>
  fs
    .readdirSync(dir, { recursive: true })
    .filter((file) => !file.startsWith(".git"))
    .sort();
const inLib = { "Makefile.PL": undefined, "lib/Text/Tally.xs": xs("Text::Tally"), [LIB]: tallyPm(BOOT) };

const DISTS = {
  "MakeMaker, with files of its script and its rules": tallyXs(undefined, {
    "Makefile.PL": text(
      "my $name = 'config.h'; open my $out, '>', $name; close $out;",
      makefile(),
      'sub MY::postamble { "pure_all :: table.txt\\ntable.txt :\\n\\techo 1 > table.txt\\n" }',
    ),
  }),
  "Module::Build": tally({
    ...inLib,
    "Build.PL": buildScript(),
    "lib/Text/Made.pm.PL": "open my $out, '>', shift; print $out 1;",
  }),
  "Module::Build::Tiny": tally({
    ...inLib,
    "Build.PL": text("use Module::Build::Tiny;", "Build_PL();"),
    "META.json": meta("Text-Tally", "0.31"),
  }),
};
const MINE = {
  "notes.txt": "mine\n",
  "t/draft.t": dotT("pass;"),
  "scratch/try.c": "int x;\n",
  "scratch/try.o": "\0mine",
};

for (const [name, files] of Object.entries(DISTS)) {
  atDesk(`${name}: clean leaves the checkout as it was`, files, async ({ quick, cli, edit, workspace, env }) => {
    edit(MINE);
    const before = listing(workspace);
    expect([(await quick()).code, (await quick()).code]).toEqual([0, 0]);
    const built = listing(workspace);
    expect((await cli(["clean", "--dry-run"])).stdout).toMatch(/^Would remove \d+ files: .*blib\//);
    expect(listing(workspace)).toEqual(built);

    expect((await cli(["clean"], { cwd: path.join(workspace, "t") })).code).toBe(0);
    expect([listing(workspace), listing(env.TMPDIR)]).toEqual([before, []]);
    expect(walk(path.join(env.HOME, ".cache/dist-build/checkouts"))).toEqual([]);
    expect((await cli(["clean"])).stdout).toBe("Nothing to remove.\n");
  });
}

const writing = tally({ "Makefile.PL": `${WAIT}\nopen my $out, '>', 'made.txt';\n${makefile()}` });
atDesk("a file saved during a run stays, and so does a generated one that was edited", writing, async (desk) => {
  const running = desk.quick();
  await whenWritten(desk.waiting);
  desk.edit({ "lib/Text/New.pm": "1;\n" });
  desk.go();
  await running;
  desk.edit({ "made.txt": "mine now\n" });
  expect((await desk.cli(["clean"])).stdout).toContain("Kept lib/Text/New.pm");
  expect(desk.git("status", "--short")).toBe("?? lib/Text/New.pm\n?? made.txt");
});

const lookAlikes = tally({
  "blib/kept": "",
  "t/data/MYMETA.json": "{}",
  Build: "#!/bin/sh\n",
  "sub/Makefile": "all:\n",
});
atDesk("what only has a product's name stays, with git or without", lookAlikes, async ({ cli, at, workspace }) => {
  const before = listing(workspace);
  await cli(["clean"]);
  fs.rmSync(at(".git"), { recursive: true });
  await cli(["clean"]);
  expect(listing(workspace)).toEqual(before);
});

atDesk(
  "the prerequisites go only with --all, and never from an install base",
  tallyNeeding(["Kit::Base"]),
  async (desk) => {
    const holdsModule = (base) => fs.existsSync(path.join(base, "lib/perl5/Kit/Base.pm"));
    const ours = (await desk.quick(["--no-test"])).report.prereqs.installBase;
    const theirs = path.join(desk.root, "base");
    await desk.quick(["--no-test", "--install-base", theirs]);
    await desk.cli(["clean"]);
    expect(holdsModule(ours)).toBe(true);
    await desk.cli(["clean", "--all"]);
    expect([holdsModule(ours), holdsModule(theirs)]).toEqual([false, true]);
  },
);

const slow = tally({ "Makefile.PL": makefile("clean => { FILES => 'src' }"), "t/slow.t": dotT(WAIT, "pass;") });
atDesk("a file that appears during the tests stays, even one that make clean would remove", slow, async (desk) => {
  const running = desk.quick();
  await whenWritten(desk.waiting);
  desk.edit({ "src/new.c": "int mine;\n" });
  desk.go();
  await running;
  await desk.cli(["clean"]);
  expect(desk.git("status", "--short")).toBe("?? src/");
});

atDesk("what a killed run left is removed", slow, async (desk) => {
  const onSpawn = (child) => whenWritten(desk.waiting).then(() => child.kill("SIGKILL") && desk.go());
  await desk.cli(["--no-distcheck"], { onSpawn });
  await desk.cli(["clean"]);
  expect([desk.git("status", "--short"), listing(desk.env.TMPDIR)]).toEqual(["", []]);
});

rootStory("a read-only folder that a test leaves in a copy is removed", async ({ checkout, cli, root, env }) => {
  checkout(tally({ "t/ro.t": dotT("mkdir 't/ro'; open my $out, '>', 't/ro/x';", "ok chmod 0555, 't/ro';") }));
  execFileSync("chown", ["-R", "65534", root]);
  const user = { uid: 65534, gid: 65534 };
  expect([(await cli([], user)).code, (await cli(["clean"], user)).code, listing(env.TMPDIR)]).toEqual([0, 0, []]);
});
