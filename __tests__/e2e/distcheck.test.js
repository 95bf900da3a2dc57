import fs from "node:fs";
import path from "node:path";
import { gunzipSync } from "node:zlib";
import { expect } from "vitest";
import {
  buildScript,
  dotT,
  LIB,
  listing,
  makefile,
  meta,
  pm,
  tally,
  tallyNeeding,
  tallyPm,
  text,
} from "../support/perl.js";
import { story } from "../support/test.js";

const CONTENTS = { distcheck: "manifest", test: false };
const withLines = (dist, ...rows) => ({ ...dist, MANIFEST: text(...rows) + dist.MANIFEST });

for (const [builder, changes] of [
  ["MakeMaker", {}],
  ["Module::Build", { "Build.PL": buildScript() }],
]) {
  story(`${builder}: each MANIFEST fault is on its line or its file`, async ({ job }) => {
    const unlisted = {
      "lib/Text/Extra.pm": pm("Text::Extra", "1"),
      "lib/Text/Dev.pm": "1;",
      "t/more.t": dotT("pass;"),
      "t/pod.t": dotT("pass;"),
      "bin/tool": "",
      "share/list": "",
      LICENSE: "",
      "README.md": "",
      "t/cold.t": "",
    };
    const dist = withLines(
      tally({ ...changes, "MANIFEST.SKIP": text("Dev\\.pm$ # on purpose", ".old") }),
      "gone.txt",
      "changes",
      "META.json",
      "MYMETA.json",
    );
    const run = await job({ ...dist, ...unlisted }, CONTENTS);
    expect(run.found.sort()).toEqual([
      "error manifest-missing MANIFEST:1",
      "error manifest-missing MANIFEST:2",
      "error unshipped-module lib/Text/Extra.pm",
      "warning manifest-unsafe MANIFEST:4",
      "warning skip-pattern MANIFEST.SKIP:2",
      "warning unshipped-file LICENSE",
      "warning unshipped-file bin/tool",
      "warning unshipped-file share/list",
      "warning unshipped-file t/more.t",
    ]);
    expect(run.log).toContain("only the letter case differs");
    expect(run.outputs.tarball).toBeUndefined();
  });
}

story("nothing from outside the checkout's files ships", async ({ job, root }) => {
  fs.writeFileSync(path.join(root, "secret"), "hush");
  const links = {
    out: { symlink: path.join(root, "secret") },
    config: { symlink: ".git/config" },
    inside: { symlink: "Changes" },
  };
  const run = await job({ ...withLines(tally(), "out", "config", "../../secret", "inside"), ...links }, CONTENTS);
  expect(run.found).toEqual([1, 2, 3].map((line) => `error manifest-unsafe MANIFEST:${line}`));
  expect([...run.packed().keys()].filter((file) => /^(out|config|inside)$|secret/.test(file))).toEqual(["inside"]);
});

story("a version-control folder stays out, unless it is test data", async ({ job }) => {
  const run = await job(tally({ "t/swamp/CVS/Entries": "", "lib/CVS/Entries": "" }), CONTENTS);
  expect([...run.packed().keys()].filter((file) => file.includes("CVS"))).toEqual(["t/swamp/CVS/Entries"]);
});

story(
  "a made MANIFEST leaves out clutter and the prefix, with or without git",
  async ({ checkout, step, workspace }) => {
    checkout({
      ...tallyNeeding(["Kit::Base"], {
        MANIFEST: undefined,
        "t/with space.txt": "",
        "._Changes": "",
        ".github/x.yml": "",
      }),
      "MANIFEST.SKIP": "^notes/\n",
      "notes/a": "",
    });
    const shipped = async () => [...(await step({ ...CONTENTS, "install-base": "deps" })).packed().keys()];
    const expected = [
      "Changes",
      "MANIFEST",
      "MANIFEST.SKIP",
      "META.json",
      "META.yml",
      "Makefile.PL",
      LIB,
      "t/with space.txt",
      "t/words.t",
    ];
    expect(await shipped()).toEqual(expected);
    fs.rmSync(path.join(workspace, ".git"), { recursive: true });
    expect(await shipped()).toEqual(expected);
  },
);

story("the bytes are plain ustar, and the same however MANIFEST was saved", async ({ job }) => {
  const long = `t/${"folder/".repeat(15)}naïve.txt`;
  const dist = tally({ [long]: "x", "bin/go": "#!perl\n" });
  const plain = await job(dist, CONTENTS);
  const tar = gunzipSync(fs.readFileSync(plain.outputs.tarball));
  expect([tar.toString("latin1", 257, 265), tar.includes("PaxHeader"), tar.length % 10240]).toEqual([
    "ustar\x0000",
    false,
    0,
  ]);
  expect([long, "bin/go"].map((file) => plain.packed().get(file).mode)).toEqual([0o644, 0o755]);
  for (const MANIFEST of [
    `\ufeff${dist.MANIFEST.replaceAll("\n", " \r\n")}\r\n`,
    Buffer.from(dist.MANIFEST, "latin1"),
  ]) {
    expect((await job({ ...dist, MANIFEST }, CONTENTS)).outputs.sha256).toBe(plain.outputs.sha256);
  }
});

for (const [title, dist, expected] of [
  [
    "an unreadable version",
    tally({ [LIB]: text("package Text::Tally;", "our $VERSION;", "sub words {}", "1;") }),
    `error version-unreadable ${LIB}:2`,
  ],
  [
    "a META of another name",
    tally({ "Makefile.PL": makefile("NO_META => 1"), "META.json": meta("Text-Other", "0.31") }),
    "error meta-mismatch META.json:5",
  ],
  ["a name too long for ustar", tally({ [`t/${"n".repeat(101)}`]: "" }), `error dist-failed t/${"n".repeat(101)}`],
  ["an empty MANIFEST", tally({ MANIFEST: "" }), "error unreadable-file MANIFEST"],
  ["an overlong MANIFEST line", withLines(tally(), "x".repeat(5000)), "error limit-exceeded MANIFEST:1"],
  [
    "a MANIFEST.SKIP that is no regex",
    tally({ MANIFEST: undefined, "MANIFEST.SKIP": "ok\n*.bak\n" }),
    "error unreadable-file MANIFEST.SKIP:2",
  ],
]) {
  story(`${title} is an error`, async ({ job }) => {
    expect((await job(dist, CONTENTS)).found).toEqual([expected]);
  });
}

story("a tarball that does not build or pass names the file that it lacks", async ({ job }) => {
  const reads = await job({
    ...tally({ "t/data.t": dotT("ok -e 't/data/' . 'rows.csv';") }),
    "t/data/rows.csv": "",
    "t/other.txt": "",
  });
  expect([reads.found, reads.said("tarball-failed")]).toEqual([
    ["error tarball-failed t/data.t:2"],
    expect.stringContaining("It lacks t/data/rows.csv,"),
  ]);
  const configures = await job({
    ...tally({ "Makefile.PL": `require './maint/setup.pl';\n${makefile()}` }),
    "maint/setup.pl": "1;",
  });
  expect(configures.said("tarball-failed")).toMatch(/does not build.* It lacks maint\/setup.pl\./);
});

story("a tarball's tests that fail only in parallel leave no finding", async ({ job }) => {
  const run = await job(
    tally({ "t/1.t": dotT("sleep 1;", "ok mkdir 't/state';"), "t/2.t": dotT("ok rmdir 't/state';") }),
  );
  expect([run.code, run.found]).toEqual([0, []]);
});

story("the audit flags what a stranger lacks, on the line that loads it", async ({ job }) => {
  const machine = Object.fromEntries(
    ["Stray", "Parent", "Lazy", "Maybe", "InTest", "CGI"].map((name) => [`lib/${name}.pm`, pm(name, "1")]),
  );
  const fields = [
    "MIN_PERL_VERSION => '5.010001'",
    "PREREQ_PM => { 'Kit::Base' => 0 }",
    "TEST_REQUIRES => { 'Kit::Paint' => 0 }",
  ];
  const code = [
    "use Stray;",
    "use parent 'Parent';",
    "sub later { require Lazy }",
    "use Kit::Paint;",
    "use HTTP::Tiny;",
    "use CGI;",
    "use Rivet;",
    "eval { require Maybe };",
    "use List::Util;",
  ];
  const dist = tally({
    "Makefile.PL": makefile(...fields),
    [LIB]: tallyPm(...code),
    "t/loads.t": dotT("use InTest;", "require 't/common.pl';", "is system('wrench'), 0;"),
    "t/guarded.t": dotT("BEGIN { eval { require Maybe } or plan skip_all => 'no' }", "use Maybe;", "pass;"),
    "t/common.pl": "1;",
  });
  const run = await job(dist, { distcheck: "manifest", "extra-modules": "Kit::Wrench" }, { machine });
  const inLib = [
    "undeclared-prereq",
    "undeclared-prereq",
    "undeclared-prereq",
    "prereq-phase",
    "core-too-new",
    "core-removed",
  ].map((name, index) => `${name} ${LIB}:${index + 2}`);
  expect(run.found).toEqual(
    [...inLib, "undeclared-prereq t/loads.t:2", "dot-in-inc t/loads.t:3", "undeclared-script t/loads.t:4"].map(
      (item) => `warning ${item}`,
    ),
  );
  expect(run.said("undeclared-script")).toContain("Add 'Kit::Wrench' => 0 to TEST_REQUIRES");
});

story("what a prerequisite brings with it is not thereby declared", async ({ job }) => {
  const dist = tallyNeeding(["Kit::Frame"], { [LIB]: tallyPm("use Kit::Frame;", "use Kit::Base;") });
  expect((await job(dist, CONTENTS)).found).toEqual([`warning undeclared-prereq ${LIB}:3`]);
});

story(
  "Module::Install works with a fresh inc/, with a committed one, and names a missing plugin",
  async ({ job, workspace }) => {
    const script = (...extra) =>
      text(
        "use inc::Module::Install;",
        "name 'Text-Tally'; version '0.31'; abstract 'count'; author 'The authors'; license 'mit';",
        "requires 'Kit::Base';",
        ...extra,
        "auto_install; WriteAll;",
      );
    const fresh = await job(tally({ "Makefile.PL": script() }));
    expect([fresh.found, fresh.fetched]).toEqual([["notice dot-in-inc Makefile.PL:1"], ["Kit-Base-1.5"]]);
    const inc = [...fresh.packed().keys()]
      .filter((file) => file.startsWith("inc/"))
      .map((file) => [file, fs.readFileSync(path.join(workspace, file))]);
    expect(inc.length).toBeGreaterThan(3);
    expect((await job(tally({ "Makefile.PL": script(), ...Object.fromEntries(inc) }))).code).toBe(0);
    const unknown = await job(tally({ "Makefile.PL": script("frobnicate_docs 'lib';") }));
    expect([unknown.found, unknown.said("missing-plugin")]).toEqual([
      ["error missing-plugin Makefile.PL:4"],
      expect.stringContaining("Module::Install::FrobnicateDocs"),
    ]);
  },
);

story("MANIFEST's quotes, comments and indented lines read as in ExtUtils::Manifest", async ({ job }) => {
  const dist = tally({ "t/it's here.txt": "" });
  const MANIFEST = listing(dist).replace(
    "t/it's here.txt",
    "'t/it\\'s here.txt'  a comment\n  indented/is/ignored\n# so is this",
  );
  const run = await job({ ...dist, MANIFEST }, CONTENTS);
  expect([run.found, run.packed().has("t/it's here.txt")]).toEqual([[], true]);
});

story("an earlier install does not stand in for a file that the tarball lacks", async ({ checkout, step }) => {
  const finds = dotT("ok grep -e qq{$_/Text/Tally/words.txt}, @INC;");
  checkout({ ...tally({ "t/finds.t": finds }), "lib/Text/Tally/words.txt": "" });
  expect((await step({ install: true, distcheck: false })).code).toBe(0);
  expect((await step()).said("tarball-failed")).toContain("It lacks lib/Text/Tally/words.txt");
});

story("look-alikes of a declaration or a shipped module hide nothing from the audit", async ({ job }) => {
  const machine = Object.fromEntries(
    ["Named", "Prose", "Mocked", "Helped", "Made"].map((name) => [`lib/${name}.pm`, pm(name, "1")]),
  );
  const dist = tally({
    "Makefile.PL": makefile("ABSTRACT => 'Counts Prose in files'", "PL_FILES => { 'gen.PL' => 'gen.txt' }"),
    [LIB]: tallyPm("use Named;", "use Prose;", "use Mocked;"),
    "lib/Text/Tally/Named.pm": pm("Text::Tally::Named", "1"),
    "gen.PL": "use Made;",
    "t/lib/Mocked.pm": "1;",
    "t/helper.pl": "use Helped; 1;",
    "t/words.t": dotT("ok eval { require Text::Tally };", "require './t/helper.pl';"),
  });
  const run = await job({ ...dist, "t/podcast.t": dotT("pass;") }, { distcheck: "manifest" }, { machine });
  const places = [`${LIB}:2`, `${LIB}:3`, `${LIB}:4`, "gen.PL:1", "t/helper.pl:1"];
  expect(run.found).toEqual([
    "warning unshipped-file t/podcast.t",
    ...places.map((place) => `warning undeclared-prereq ${place}`),
  ]);
});
