import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { plant, tally } from "../support/perl.js";
import { digestOf, onTag, TO_BOTH, writesTo } from "../support/publishers.js";
import { releaseStory as story } from "../support/releasing.js";
import { git } from "../support/world.js";
import { shop } from "./shop.js";

const assetsOf = ({ releases }) => releases.flatMap(({ assets }) => assets.map(({ name }) => name));
const withSums = (...names) => names.flatMap((name) => [name, `${name}.sha256`]);

story("an application releases its bundle on GitHub, under the tag's version", async ({ job, github, pause }) => {
  const run = await job(shop(), { ...TO_BOTH, bundle: true }, onTag("v2.1.0"));
  expect([run.code, run.found, run.outputs.version], run.log).toEqual([0, [], "2.1.0"]);
  expect([assetsOf(github), pause.files.size]).toEqual([withSums("Shop-2.1.0-bundle.tar.gz"), 0]);
  expect(digestOf(github.releases[0].assets[0].bytes)).toBe(run.report.bundle.sha256);
  const refused = await job(shop(), { ...TO_BOTH, release: "pause", bundle: true }, onTag("v2.1.0"));
  expect(refused.found).toEqual(["error release-setup"]);
});

story("a later job releases the bundle and the zips beside the tarball", async ({ job, root, github, pause }) => {
  const out = path.join(root, "out");
  await job(tally(), { bundle: true, zip: true, distcheck: "manifest", "output-dir": out });
  const inputs = { ...TO_BOTH, tarball: `${out}/*.tar.gz`, archives: out };
  const run = await job({ README: "" }, inputs, onTag("v0.31"));
  expect([run.code, run.found], run.log).toEqual([0, []]);
  const names = [".tar.gz", "-bundle.tar.gz", "-bundle.zip", ".zip"].map((ending) => `Text-Tally-0.31${ending}`);
  expect([assetsOf(github), [...pause.files.keys()]]).toEqual([withSums(...names), [names[0]]]);

  plant(out, { "Text-Tally-0.30.zip": "old" });
  expect((await job({ README: "" }, inputs, onTag("v0.31"))).found).toEqual(["error release-refused"]);
});

story("a later job releases an application, and keeps a published bundle with XS", async ({ job, root, github }) => {
  const out = path.join(root, "out");
  const built = await job(shop({ Changes: "1.00\n - Open.\n" }), { bundle: true, "output-dir": out });
  const release = (tag) => job({ README: "" }, { release: "github", archives: out }, onTag(tag));
  expect((await release("v1.01")).found).toEqual(["error release-version"]);
  const withXs = built.outputs.bundle.replace("-bundle", "-perl5.36-linux-bundle");
  fs.writeFileSync(withXs, "one build");
  expect([(await release("v1.00")).found, github.releases[0].body]).toEqual([[], "- Open."]);
  fs.writeFileSync(withXs, "another build");
  expect([(await release("v1.00")).found, `${github.releases[0].assets[2].bytes}`]).toEqual([[], "one build"]);
});

story(
  "in a terminal, a dry run needs no tag and no credentials",
  async ({ checkout, cli, step, workspace, pause, github }) => {
    checkout(tally());
    git(workspace, "tag", "v0.30");
    plant(workspace, { Changes: "0.30\n - Begin.\n" });
    const run = await cli([
      "--release",
      "github,pause",
      "--pause-url",
      pause.url,
      "--dry-run",
      "--no-portability",
      "--json",
    ]);
    expect([run.code, JSON.parse(run.stdout).findings.map(({ code }) => code)], run.log).toEqual([
      0,
      ["changes-missing"],
    ]);
    expect(run.stderr).toMatch(
      /Would publish "Text-Tally-0\.31" on GitHub for the tag v0\.31[\s\S]*Would upload Text-Tally/,
    );
    expect(writesTo(github, pause)).toEqual([]);

    git(workspace, "tag", "v0.31");
    const late = await cli(["--release", "github", "--dry-run", "--no-portability", "--json"]);
    expect(JSON.parse(late.stdout).findings.map(({ code }) => code)).toContain("release-version");

    const pushed = await step({ release: "pause", "dry-run": true, distcheck: false });
    expect([pushed.code, pushed.report.release]).toEqual([0, undefined]);
  },
);
