// A given tarball is released here, as that builds nothing.
import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { LIB, meta, pm, tally, text, WORDS } from "../support/perl.js";
import { onTag, SECRETS, serveIndex, TO_BOTH, writesTo } from "../support/publishers.js";
import { STEM, tarballOf } from "../support/releasing.js";
import { story } from "../support/test.js";

const PART = "lib/Text/Part.pm";
const TWO_MODULES = {
  [LIB]: text("package Text::Tally;", "our $VERSION = '0.31';", WORDS, "1;"),
  [PART]: text("# A part.", "package Text::Part;", "1;"),
};
const row = (name, version, upload = "Text-Tally-0.30") => `${name} ${version} K/KI/KIT/${upload}.tar.gz`;
const withMeta = (fields) => ({
  "META.json": JSON.stringify({ ...JSON.parse(meta("Text-Tally", "0.31")), ...fields }),
});

function release({ checkout, step, root }, { changes, inputs, env, stem = STEM } = {}) {
  const tarball = path.join(root, `${stem}.tar.gz`);
  fs.writeFileSync(tarball, tarballOf({ ...TWO_MODULES, ...changes }));
  checkout({ README: "" });
  return step({ ...TO_BOTH, tarball, ...inputs }, onTag("v0.31", env));
}

const BELOW = `error version-below-index ${LIB}:2`;
const OTHERS = { packages: [row("Text::Part", "9")], permissions: ["Text::Part,HELPER,c", "text::part,OWNER,f"] };

for (const [title, index, expected, options] of [
  ["a higher version", { packages: [row("Text::Tally", "0.300"), row("Text::Part", "undef")] }, []],
  ["an equal version", { packages: [row("Text::Tally", "0.31")] }, []],
  ["a version that is lower to Perl", { packages: [row("Text::Tally", "0.4")] }, [BELOW]],
  ["a version below a dotted one, in another case", { packages: [row("TEXT::tally", "v0.311.0")] }, [BELOW]],
  ["the same number with fewer digits", { packages: [row("Text::Tally", "0.310")] }, [BELOW]],
  ["no version after a number", { packages: [row("Text::Part", "1")] }, [`error version-below-index ${PART}:2`]],
  ["a lower version in a dry run", { packages: [row("Text::Tally", "1")] }, [BELOW], { inputs: { "dry-run": true } }],
  [
    "a lower version that is meant",
    { packages: [row("Text::Tally", "1")] },
    [],
    { inputs: { ignore: "version-below-index" } },
  ],
  ["another's package", OTHERS, [`warning package-not-yours ${PART}:2`]],
  ["another's package under no_index", OTHERS, [], { changes: withMeta({ no_index: { package: ["Text::Part"] } }) }],
  [
    "another's package outside provides",
    OTHERS,
    [],
    { changes: withMeta({ provides: { "Text::Tally": { file: LIB, version: "0.31" } } }) },
  ],
  ["another's main package", { permissions: ["Text::Tally,OWNER,f"] }, [`error package-not-yours ${LIB}:1`]],
  ["a distribution with no main module", {}, ["error no-main-package Makefile.PL"], { changes: { [LIB]: undefined } }],
  [
    "one with no main module, whose name is ours",
    { permissions: ["Text::Tally,KIT,f"] },
    [],
    { changes: { [LIB]: undefined } },
  ],
  [
    "a main package that is ours, and declared only after __END__",
    { permissions: ["Text::Tally,KIT,f"] },
    [`error no-main-package ${LIB}`],
    { changes: { [LIB]: text("our $VERSION = '0.31';", "__END__", "package Text::Tally;") } },
  ],
  ["a co-maintainer's package, in another case", { permissions: ["text::tally,KIT,c", "text::tally,OWNER,f"] }, []],
  [
    "a trial",
    { packages: [row("Text::Tally", "1")], permissions: ["Text::Tally,OWNER,f"] },
    [],
    { stem: `${STEM}-TRIAL` },
  ],
  [
    "the same release again, after a later one",
    { packages: [row("Text::Tally", "0.40"), row("Text::Part", "undef", STEM)] },
    [`notice version-below-index ${LIB}:2`],
  ],
]) {
  const stops = expected.some((item) => item.startsWith("error"));
  story(`${title} ${stops ? "stops the release" : "is uploaded"}`, async (world) => {
    serveIndex(world.cpan, index);
    const run = await release(world, options);
    expect([run.found, world.pause.files.size, world.github.releases.length]).toEqual([
      expected,
      ...(stops ? [0, 0] : [1, 1]),
    ]);
  });
}

story("the owner is named, and a login by password is checked as a token is", async (world) => {
  serveIndex(world.cpan, OTHERS);
  const inputs = { "pause-token": "", "pause-user": "kit", "pause-password": SECRETS["pause-password"] };
  expect((await release(world, { inputs })).said("package-not-yours")).toMatch(
    /^Text::Part belongs to OWNER, and KIT is no/,
  );
});

story("a release that the mirror has already is not stopped by a later one", async (world) => {
  serveIndex(world.cpan, { packages: [row("Text::Tally", "0.40")] });
  const { intercept } = world.cpan;
  world.cpan.intercept = (request, proceed) =>
    request.url.pathname === `/authors/id/K/KI/KIT/${STEM}.tar.gz` ? [200, tarballOf()] : intercept(request, proceed);
  expect((await release(world)).found).toEqual([`notice version-below-index ${LIB}:2`]);
});

story("an index that cannot be had stops nothing, and is said so", async (world) => {
  world.cpan.intercept = ({ url }) => (url.pathname.includes("06perms") ? [200, "<html>Hello</html>"] : "cut");
  const run = await release(world);
  expect([run.code, run.found, world.pause.files.size]).toEqual([0, ["notice index-unread", "notice index-unread"], 1]);
});

story("an upload to a private PAUSE is not judged by CPAN's index", async (world) => {
  // The proxy keeps a wrong request on loopback.
  const run = await release(world, { inputs: { mirror: "" }, env: { https_proxy: world.cpan.url } });
  expect([run.code, run.found, world.pause.files.size]).toEqual([0, ["notice index-unread"], 1]);
  expect(run.report.findings[0].message).toContain(`does not have the index of ${world.pause.url}`);
});

story("a release to GitHub alone reads neither file", async (world) => {
  expect([(await release(world, { inputs: { release: "github" } })).found, world.cpan.seen]).toEqual([[], []]);
});

story("a release from the checkout is checked as well", async ({ job, cpan, github, pause }) => {
  serveIndex(cpan, { packages: [row("Text::Tally", "0.4")], permissions: ["Text::Part,OWNER,f"] });
  const run = await job(tally({ [PART]: pm("Text::Part", "1") }), { ...TO_BOTH, portability: false }, onTag("v0.31"));
  expect([run.found, writesTo(github, pause)]).toEqual([
    [`error version-below-index ${LIB}:1`, `warning package-not-yours ${PART}:1`],
    [],
  ]);
});
