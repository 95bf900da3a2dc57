import { execSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { atDesk, WAIT } from "../support/desk.js";
import { dotT, inFolder, LIB, makefile, tally, tallyPm, tallyXs, text } from "../support/perl.js";
import { whenWritten } from "../support/test.js";
import { git } from "../support/world.js";

const MADE = "lib/Text/Made.pm";
const withRules = (rules, ...fields) => `${makefile(...fields)}sub MY::postamble { <<'END' }\n${rules}\nEND\n`;
const generating = tally({
  "answer.txt": "42\n",
  [`${MADE}.PL`]: text(
    "open my $in, '<', 'answer.txt' or die; my $answer = <$in>;",
    "open my $out, '>', shift or die; print $out qq{package Text::Made; sub answer { $answer } 1;};",
  ),
  "Makefile.PL": makefile(`PL_FILES => { '${MADE}.PL' => '${MADE}' }`),
  "t/made.t": dotT("use lib 'lib';", "require Text::Made;", "is Text::Made::answer(), 42;"),
});

atDesk("a generated file that was edited is kept for good, and is not what is tested", generating, async (desk) => {
  const { quick, edit, read, cli, at } = desk;
  await quick();
  edit({ [MADE]: "my work\n", [`${MADE}.PL`]: `${generating[`${MADE}.PL`]}# newer\n` });
  for (let round = 0; round < 2; round++) {
    const run = await quick();
    expect([run.code, run.found, read(MADE)]).toEqual([0, [`notice product-kept ${MADE}`], "my work\n"]);
    expect((await cli(["clean"])).stdout).toContain(`Kept ${MADE}`);
  }
  edit({ [MADE]: undefined });
  expect([(await quick()).found, fs.existsSync(at(MADE))]).toEqual([[], true]);
});

atDesk("what another build generated is neither trusted nor removed", generating, async (desk) => {
  const { quick, edit, read, workspace } = desk;
  execSync("perl Makefile.PL && make", { cwd: workspace });
  edit({ "answer.txt": "43\n" });
  expect([(await quick()).code, read(MADE)]).toEqual([1, expect.stringContaining("42")]);
  // Once the build is seen to make the same bytes, the file is a product like any other.
  edit({ "answer.txt": "42\n" });
  expect([(await quick()).code, (await quick()).found]).toEqual([0, []]);
});

atDesk("another work tree and an install base in the checkout are left alone", generating, async (desk) => {
  const { quick, edit, cli, at } = desk;
  desk.git("worktree", "add", "-q", "wt");
  const theirs = {
    ...inFolder("wt", { [MADE]: "edited\n", "MYMETA.json": "{}", pm_to_blib: "" }),
    ...inFolder("base/lib/perl5", { ".meta/Foo-1/MYMETA.json": "{}", "Foo.pm": "1;", "Foo.pm.PL": "" }),
    "MYMETA.d/MYMETA.yml": "",
  };
  edit(theirs);
  await cli(["clean"]);
  expect(Object.keys(theirs).filter((file) => !fs.existsSync(at(file)))).toEqual([]);
  await quick();
  await cli(["clean"]);
  expect([desk.read(`wt/${MADE}`), fs.existsSync(at("base/lib/perl5/.meta/Foo-1/MYMETA.json"))]).toEqual([
    "edited\n",
    true,
  ]);
});

const inSubmodule = tally({
  "Makefile.PL": withRules("pure_all :: part/copy.txt\npart/copy.txt :\n\tcp part/value.txt part/copy.txt"),
  "t/part.t": dotT("open my $in, '<', 'part/copy.txt';", "is scalar(<$in>), 1;"),
});
atDesk("what a build made in a submodule stays, and is not trusted after a change there", inSubmodule, async (desk) => {
  const { quick, edit, read, cli, root } = desk;
  edit({ "../../part/value.txt": "1" });
  for (const args of [
    ["init", "-q"],
    ["add", "."],
    ["commit", "-qm", "Part"],
  ])
    git(path.join(root, "part"), ...args);
  desk.git("-c", "protocol.file.allow=always", "submodule", "add", "-q", path.join(root, "part"), "part");
  expect([(await quick()).found, (await quick()).found]).toEqual([[], []]);
  edit({ "part/value.txt": "2" });
  expect((await quick()).code).toBe(1);
  await cli(["clean"]);
  expect(read("part/copy.txt")).toBe("1");
});

const waiting = tally({
  "Makefile.PL": withRules("pure_all ::\n\t$(PERL) wait.pl\n\ttouch side.txt", "clean => { FILES => 'src *.o' }"),
  "wait.pl": WAIT,
});
atDesk("a file saved during the build stays, whatever its name and its words", waiting, async (desk) => {
  const saved = { "src/new.c": "/* generated automatically: DO NOT EDIT */\n", "mine.o": "\0" };
  const running = desk.quick();
  await whenWritten(desk.waiting);
  desk.edit(saved);
  desk.go();
  await running;
  await desk.cli(["clean"]);
  expect(desk.git("status", "--short")).toBe("?? mine.o\n?? src/");
});

const twoSources = (rules) =>
  tallyXs(undefined, { "plus.c": "int plus;\n", "Makefile.PL": withRules(rules, "OBJECT => '$(O_FILES)'") });

const halfWriting = twoSources("pure_all :: table.txt\ntable.txt :\n\tfalse > table.txt");
atDesk("the serial retry does not take a half-written target for finished", halfWriting, async ({ quick, step }) => {
  expect((await quick(["--jobs", "2"])).code).toBe(1);
  expect((await step({ jobs: 2, distcheck: false })).code).toBe(1);
});

const serialOnly = twoSources(
  'pure_all :: table.txt\ntable.txt :\n\ttouch table.txt\n\tcase "$$MAKEFLAGS" in *-j*) exit 1;; esac; echo whole > table.txt',
);
atDesk("a build that only passes serially is done again from the start", serialOnly, async ({ run, read }) => {
  const { code, found } = await run(["--jobs", "2", "--no-portability"]);
  expect([code, found, read("table.txt")]).toEqual([0, ["notice serial-build Makefile.PL"], "whole\n"]);
});

const withGnuMakefile = { ...tally(), GNUmakefile: "all test:\n\tfalse\n" };
atDesk("a GNUmakefile that does not ship has no part in the build", withGnuMakefile, async ({ quick }) => {
  expect((await quick()).found).toEqual([]);
});

atDesk("records in layout 1 still open, less what was taken for a product without proof", generating, async (desk) => {
  const { quick, edit, cli, env, at } = desk;
  await quick();
  edit({ "src/new.c": "int mine;\n", [LIB]: tallyPm("# edited") });
  const home = path.join(env.HOME, ".cache/dist-build/checkouts");
  const file = path.join(home, fs.readdirSync(home)[0], "build.json");
  const { sources, outputs } = JSON.parse(fs.readFileSync(file, "utf8")).value;
  const product = (name, origin) => {
    const { ino, size, mtimeMs, ctimeMs } = fs.statSync(at(name));
    return [name, { origin, stamp: `${ino} ${size} ${mtimeMs} ${ctimeMs}` }];
  };
  const products = [product(MADE, "build"), product("Makefile", "configured"), product("src/new.c", "test")];
  fs.writeFileSync(file, JSON.stringify({ layout: 1, value: { sources, products, outputs, prefixes: [] } }));
  await cli(["clean"]);
  expect([desk.git("status", "--short"), fs.existsSync(outputs[0])]).toEqual([`M ${LIB}\n?? src/`, false]);
});
