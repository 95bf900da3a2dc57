import fs from "node:fs";
import path from "node:path";
import { gunzipSync } from "node:zlib";
import { expect } from "vitest";
import { buildScript, dotT, LIB, listing, makefile, meta, pm, tally, tallyNeeding, text } from "../support/perl.js";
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
