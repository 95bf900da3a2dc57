import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { openCheckout } from "../../src/project/checkout.ts";
import { git } from "../../src/project/git.ts";
import { platformOf } from "../../src/system/platform.ts";
import { inFolder, plant, tally } from "../support/perl.js";
import { rootStory } from "../support/releasing.js";
import { story } from "../support/test.js";
import { git as runGit } from "../support/world.js";

const give = (...args) => execFileSync("chown", args);

for (const [title, folder, owned] of [
  ["all of the checkout is", ".", ["-R"]],
  ["only the workspace's folder is", "perl", []],
]) {
  rootStory(`where ${title} another user's, only tracked files ship`, async ({ checkout, step, workspace, env }) => {
    checkout(inFolder(folder, tally({ MANIFEST: undefined })));
    plant(path.join(workspace, folder), { "secrets.env": "left by an earlier step\n" });
    give(...owned, "1001", workspace);
    const run = await step({ "working-directory": folder, distcheck: "manifest", test: false });
    expect([run.code, run.packed().has("Changes"), run.packed().has("secrets.env")]).toEqual([0, true, false]);
    expect(fs.existsSync(path.join(env.HOME, ".gitconfig"))).toBe(false);
  });
}

rootStory("a third user's repository above the folder is not trusted", async ({ checkout, workspace, env }) => {
  checkout(inFolder("perl", tally()));
  const list = () => git(["ls-files"], path.join(workspace, "perl"), env, platformOf("linux"));
  give("-R", "1001", workspace);
  expect(await list()).toContain("Makefile.PL");
  give("-R", "1002", path.join(workspace, ".git"));
  expect(await list()).toBeUndefined();
});

rootStory("the files of another user's submodule are listed too", async ({ checkout, workspace, root, env }) => {
  checkout(tally());
  fs.cpSync(workspace, path.join(root, "part"), { recursive: true });
  runGit(workspace, "-c", "protocol.file.allow=always", "submodule", "add", "-q", path.join(root, "part"), "part");
  give("-R", "1001", workspace);
  const { files } = await openCheckout(workspace, workspace, {}, env, platformOf("linux"));
  expect(files).toContain("part/Changes");
});

function withSecret({ checkout, workspace }, machine) {
  checkout(tally({ MANIFEST: undefined, ".gitignore": "*.env\n" }), machine);
  plant(workspace, { "secrets.env": "KEY=1\n" });
}

story("a git that fails ends the run, and nothing ships", async (world) => {
  withSecret(world);
  fs.writeFileSync(path.join(world.workspace, ".git/index"), "damaged");
  const run = await world.step({ distcheck: "manifest" });
  expect([run.found, run.outputs.tarball]).toEqual([["error git-failed"], undefined]);
});

story("git is not asked what it cannot answer before 2.36", async (world) => {
  const real = execFileSync("sh", ["-c", "command -v git"], { encoding: "utf8" }).trim();
  withSecret(world, {
    "bin/git": `#!/bin/sh\ncase "$*" in *--recurse-submodules*) exit 128;; esac\nexec ${real} "$@"\n`,
  });
  const run = await world.step({ distcheck: "manifest" });
  expect([run.found, run.packed().has("secrets.env")]).toEqual([[], false]);
});

story("with neither git nor MANIFEST, what .gitignore names does not ship", async (world) => {
  withSecret(world);
  fs.rmSync(path.join(world.workspace, ".git"), { recursive: true });
  const run = await world.step({ distcheck: "manifest" });
  expect([run.packed().has("Changes"), run.packed().has("secrets.env")]).toEqual([true, false]);
});
