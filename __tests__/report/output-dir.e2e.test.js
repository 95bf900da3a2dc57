import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { dotT, LIB, plant, pm, tally, WORDS } from "../support/perl.js";
import { digestOf } from "../support/publishers.js";
import { STEM, tarballOf, zilla } from "../support/releasing.js";
import { story } from "../support/test.js";

const NAME = `${STEM}.tar.gz`;
const PACK = { distcheck: "manifest", "output-dir": "out" };

story(
  "it gets the tarball and the reports, keeps other files, and holds nothing stale",
  async ({ checkout, step, workspace }) => {
    const out = path.join(workspace, "out");
    const held = () => fs.readdirSync(out).sort();
    checkout(tally({ MANIFEST: undefined, "out/notes.txt": "mine", "out/Other-1.0.tar.gz": "mine" }));
    const first = await step({ ...PACK, coverage: true });
    expect([first.code, held()]).toEqual([
      0,
      ["Other-1.0.tar.gz", NAME, "junit.xml", "lcov.info", "notes.txt", "report.json"],
    ]);
    const paths = ["tarball", "report", "junit", "lcov"].map((name) => path.relative(out, first.outputs[name]));
    expect(paths).toEqual([NAME, "report.json", "junit.xml", "lcov.info"]);
    expect(digestOf(fs.readFileSync(first.report.tarball.path))).toBe(first.outputs.sha256);
    expect([...first.packed().keys()].filter((file) => file.startsWith("out/"))).toEqual([]);

    plant(workspace, { [LIB]: pm("Text::Tally", "0.32", WORDS) });
    await step(PACK);
    expect(held()).toEqual(["Other-1.0.tar.gz", "Text-Tally-0.32.tar.gz", "junit.xml", "notes.txt", "report.json"]);
    plant(workspace, { "t/words.t": dotT("fail;") });
    const failed = await step(PACK);
    expect([failed.report.ok, held()]).toEqual([false, ["Other-1.0.tar.gz", "junit.xml", "notes.txt", "report.json"]]);
  },
);

for (const [title, dist, folder, hasGit] of [
  ["with no git and no MANIFEST", tally({ MANIFEST: undefined }), "out", false],
  ["where it is the distribution's own folder", tally({ MANIFEST: undefined }), ".", false],
  ["under Dist::Zilla, which gathers what it finds", zilla([WORDS]), "out", true],
]) {
  story(`nothing of it ships in a second run ${title}`, async ({ checkout, step, workspace }) => {
    checkout(dist);
    if (!hasGit) fs.rmSync(path.join(workspace, ".git"), { recursive: true });
    const inputs = { ...PACK, "output-dir": folder, test: false };
    const first = await step(inputs);
    const second = await step(inputs);
    expect([second.code, second.found, second.outputs.sha256]).toEqual([0, first.found, first.outputs.sha256]);
  });
}

story("in the distribution's own folder, a bundled tarball ships and ours does not", async ({ checkout, step }) => {
  checkout(tally({ MANIFEST: undefined, "libtally-1.2.tar.gz": "bundled" }));
  for (const _ of ["first", "second"]) {
    const run = await step({ ...PACK, "output-dir": ".", test: false });
    expect([...run.packed().keys()].filter((file) => file.endsWith(".gz"))).toEqual(["libtally-1.2.tar.gz"]);
  }
});

story("a run that fails before it knows the name leaves no stale tarball", async ({ checkout, step, workspace }) => {
  checkout(tally());
  const inputs = { ...PACK, "output-dir": "t/out", test: false };
  const { outputs } = await step(inputs);
  expect(fs.existsSync(outputs.tarball)).toBe(true);
  plant(workspace, { "Makefile.PL": "die;" });
  expect([(await step(inputs)).code, fs.existsSync(outputs.tarball)]).toEqual([1, false]);
});

story("a given tarball in it is never taken away", async ({ checkout, step, workspace }) => {
  checkout(tally({ "t/words.t": dotT("ok !$ENV{ELSEWHERE};") }));
  const built = await step(PACK);
  const given = { "output-dir": "out", tarball: "out/*.tar.gz", distcheck: false };
  expect((await step(given, { env: { ELSEWHERE: "1" } })).code).toBe(1);
  expect(digestOf(fs.readFileSync(built.outputs.tarball))).toBe(built.outputs.sha256);
  plant(workspace, { [`out/${NAME}`]: tarballOf() });
  expect((await step(given)).code).toBe(0);
  await step({ "output-dir": "out", distcheck: false });
  expect(fs.readFileSync(built.outputs.tarball)).toEqual(tarballOf());
});

story("a folder that cannot serve is refused, and nothing in it is lost", async ({ checkout, step, workspace }) => {
  const theirs = {
    "a/report.json": '{"mine":1}',
    "b/junit.xml": "<testsuites/>",
    "c/report.json": { symlink: "../Changes" },
  };
  checkout(tally(theirs));
  const texts = () => Object.keys(theirs).map((file) => fs.readFileSync(path.join(workspace, file), "utf8"));
  const before = texts();
  for (const folder of ["a", "b", "c", "lib", "lib/Text", "Changes"]) {
    const run = await step({ "output-dir": folder });
    expect([folder, run.code, run.found]).toEqual([folder, 2, ["error bad-input"]]);
  }
  expect(texts()).toEqual(before);
});
