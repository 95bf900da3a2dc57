// Real Minilla, on what its own `minil new` makes.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { beforeAll, expect } from "vitest";
import { plant } from "../support/perl.js";
import { onTag, TO_BOTH, writesTo } from "../support/publishers.js";
import { releaseStory as story } from "../support/releasing.js";
import { git, openWorld } from "../support/world.js";

let mini;
beforeAll(async () => {
  const { root, close } = await openWorld();
  plant(root, { ".gitconfig": "[user]\nname = The authors\nemail = authors@example.org\n" });
  execFileSync("minil", ["new", "Text::Mini"], {
    cwd: root,
    env: { PATH: process.env.PATH, HOME: root },
    stdio: "pipe",
  });
  const dir = path.join(root, "Text-Mini");
  const read = (file) => [file, fs.readFileSync(path.join(dir, file), "utf8")];
  mini = Object.fromEntries(git(dir, "ls-files").split("\n").map(read));
  close();
}, 60_000);

const inside = (bytes, file) =>
  execFileSync("tar", ["-xzO", "--wildcards", `*/${file}`], { input: bytes, encoding: "utf8" });
const QUICK = { ...TO_BOTH, portability: false };

story(
  "a tag releases Minilla's own tarball, the same each time",
  async ({ checkout, step, pause, github, workspace }) => {
    checkout(mini);
    const run = await step(QUICK, onTag("0.01"));
    expect([run.code, run.report.dist.builder, [...pause.files.keys()]], run.log).toEqual([
      0,
      "minilla",
      ["Text-Mini-0.01.tar.gz"],
    ]);
    const bytes = pause.files.get("Text-Mini-0.01.tar.gz");
    expect(JSON.parse(inside(bytes, "META.json"))).toMatchObject({
      release_status: "stable",
      provides: { "Text::Mini": { version: "0.01" } },
      x_contributors: ["tests <tests@example.org>"],
    });
    expect(inside(bytes, "Changes")).toMatch(/^Revision[^{]*\n0\.01 2026-02-02T10:00:00Z\n/);
    expect([github.releases[0].prerelease, github.releases[0].body]).toEqual([false, "- original version"]);
    expect(git(workspace, "status", "--short")).toBe("");
    expect((await step({ builder: "release", distcheck: "manifest", test: false })).outputs.sha256).toBe(
      run.outputs.sha256,
    );
  },
);

story(
  "a -TRIAL tag makes a trial, and the commit of `minil release` gets no second entry",
  async ({ job, pause, github }) => {
    const Changes = mini.Changes.replace("{{$NEXT}}\n", "{{$NEXT}}\n\n0.01 2026-01-01T00:00:00Z\n");
    const run = await job({ ...mini, Changes }, QUICK, onTag("0.01-TRIAL2"));
    expect([run.code, [...pause.files.keys()], github.releases[0]?.prerelease], run.log).toEqual([
      0,
      ["Text-Mini-0.01-TRIAL2.tar.gz"],
      true,
    ]);
    const [bytes] = pause.files.values();
    expect(JSON.parse(inside(bytes, "META.json")).release_status).toBe("testing");
    expect(inside(bytes, "Changes").match(/^(0\.01|\{).*/gm)).toEqual(["0.01 2026-01-01T00:00:00Z"]);
  },
);

story(
  "the committed Build.PL builds a branch, and what it packs is never released",
  async ({ checkout, step, pause, github }) => {
    checkout(mini);
    const branch = await step(QUICK);
    expect([branch.code, branch.report.dist.builder], branch.log).toEqual([0, "module-build"]);
    const given = await step({ ...TO_BOTH, tarball: branch.outputs.tarball }, onTag("0.01"));
    expect(given.said("release-refused")).toMatch(/not the release that Minilla makes.*\nSet builder to release/);
    expect((await step({ ...QUICK, builder: "module-build" }, onTag("0.01"))).found).toEqual(["error release-setup"]);
    expect(writesTo(pause, github)).toEqual([]);
  },
);
