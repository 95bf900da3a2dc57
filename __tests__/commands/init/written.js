// What `init` writes for a repository with given files, without the bundle.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parse } from "yaml";
import { writeFiles } from "../../../src/commands/init/write-files.ts";
import { walk } from "../../../src/system/files.ts";
import { plant } from "../../support/perl.js";
import { ROOT } from "../../support/step.js";

export const REUSABLE = fs.readFileSync(path.join(ROOT, ".github/workflows/dist.yml"), "utf8");

/** `files` has those that are new, `text` is the first workflow among them, and `call` its call. */
export async function initIn(
  files,
  { folder = "", inputs = {}, isSpelledOut = false, isDryRun = false, prepare } = {},
) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "init-")));
  try {
    plant(root, files);
    fs.mkdirSync(path.join(root, ".git"));
    prepare?.(root);
    const before = walk(root);
    const log = await writeFiles({ dir: path.join(root, folder), inputs, isSpelledOut, isDryRun }, REUSABLE);
    const read = (name) => fs.readFileSync(path.join(root, name), "utf8");
    const changed = Object.keys(files).filter((name) => read(name) !== files[name]);
    if (changed.length) throw new Error(`init changed ${changed}`);
    const made = Object.fromEntries(walk(root).flatMap((name) => (before.includes(name) ? [] : [[name, read(name)]])));
    const text = Object.entries(made).find(([name]) => name.startsWith(".github/"))?.[1] ?? "";
    const workflow = parse(text);
    return { log: log.replaceAll(`${root}${path.sep}`, ""), files: made, text, workflow, call: workflow?.jobs.dist };
  } finally {
    fs.rmSync(root, { recursive: true });
  }
}

/** The workflow for a repository that has none yet. Without a tarball it is an application. */
export async function workflowFromInit({ folder = "", hasTarball = true, isSpelledOut = false } = {}) {
  const files = { [path.posix.join(folder, hasTarball ? "Makefile.PL" : "cpanfile")]: "" };
  return (await initIn(files, { folder, isSpelledOut })).text;
}
