// Copies a checkout's sources, for a build that must not depend on, or write to, anything else in the checkout.

import fs from "node:fs";
import path from "node:path";
import { SourceMap } from "../diagnose/source-map.ts";
import { linkTo, placeCheckoutCopy } from "../project/copy-place.ts";
import { isSample } from "../project/folders.ts";
import { copyFile, remove, sha256OfFile } from "../system/files.ts";
import type { Runner } from "../system/runner.ts";
import { escapeRegExp, isFile, listSome, readSource } from "../system/text.ts";
import { binaryKindOf } from "./builder-files.ts";
import { type Buildable, type BuildSettings, configureAndBuild, configureOnce } from "./configure-and-build.ts";
import { isBuildScript } from "./plan.ts";
import type { BuildStage, WorkTree } from "./work-tree.ts";

/** `buildable` as it is in a new folder that holds only `sources`, and links to what a build has no part in. */
export function copySources(tree: WorkTree, sources: string[], buildable: Buildable): Buildable {
  const { scratch, platform } = buildable.buildDir;
  const dir = placeCheckoutCopy(tree.checkout, fs.mkdtempSync(path.join(scratch, "sources-")));
  for (const file of sources.filter((name) => isFile(path.join(tree.dir, name)))) {
    const [from, to] = [path.join(tree.dir, file), path.join(dir, file)];
    const { atime, mtime } = fs.statSync(from);
    copyFile(from, to);
    fs.utimesSync(to, atime, mtime);
  }
  for (const file of tree.snapshot.skipped) {
    const [from, to] = [path.join(tree.dir, file), path.join(dir, file)];
    if (fs.existsSync(from) && !fs.existsSync(to)) linkTo(from, to);
  }
  return {
    ...buildable,
    buildDir: { ...buildable.buildDir, dir },
    sources: new SourceMap(tree.checkout, dir, platform),
  };
}

/**
 * The files that the build may take for its own finished products, and that we can neither trust nor remove. A name
 * is reason enough for this doubt, since a wrong guess only costs the time of a build in a copy.
 */
export function foreignProducts(tree: WorkTree, isCustom: boolean): string[] {
  const { dir, finder, record, sources } = tree;
  const untracked = sources.filter((file) => !tree.isTracked(file) && !tree.files.get(file)?.linked);
  if (!isCustom || untracked.length === 0)
    return untracked.filter((file) => record.kept.includes(file) && binaryKindOf(file));
  const scripts = sources
    .filter(isBuildScript)
    .map((file) => readSource(dir, file))
    .join("\n");
  const hasRuleInScript = (file: string) =>
    /[./]/.test(file) && new RegExp(String.raw`(^|["']|\\n)${escapeRegExp(file)}[ \t]*:`, "m").test(scripts);
  const isObjectOfTracked = (file: string) =>
    binaryKindOf(file) &&
    !isSample(file) &&
    ["c", "cc", "cpp"].some((ending) => tree.isTracked(file.replace(/\w+$/, ending)));
  // Where there is neither git nor MANIFEST, any file may have come with the sources.
  if (untracked.length === sources.length) return record.kept;
  return untracked.filter(
    (file) => record.kept.includes(file) || finder.isTarget(file) || hasRuleInScript(file) || isObjectOfTracked(file),
  );
}

/** After a build in the copy `dir`: a foreign file that is just what the build makes has no work of the user's in it. */
export function adoptEqualFiles(tree: WorkTree, foreign: string[], dir: string): void {
  const hashIn = (folder: string, file: string) =>
    isFile(path.join(folder, file)) && sha256OfFile(path.join(folder, file));
  for (const file of foreign) {
    if (tree.submoduleOf(file) || hashIn(dir, file) !== hashIn(tree.dir, file)) continue;
    tree.addProduct(file, binaryKindOf(file) ?? "build-output", true);
    tree.record.sources.delete(file);
  }
}

/** Those of `files` that the stage also makes in `copy`, where nobody can be saving files. The copy is then removed. */
export async function madeInCopy(
  files: string[],
  stage: BuildStage,
  copy: Buildable,
  settings: BuildSettings,
  runner: Runner,
) {
  runner.log(`Repeating ${stage === "build" ? "the build" : stage} in a copy, to see if it makes ${listSome(files)}.`);
  const repeat = stage === "build" ? configureAndBuild : configureOnce;
  await repeat(copy, settings, runner.aside({ log() {} })).catch(() => {}); // What it has made so far counts.
  const made = files.filter((file) => isFile(path.join(copy.buildDir.dir, file)));
  remove(copy.buildDir.dir);
  return made;
}
