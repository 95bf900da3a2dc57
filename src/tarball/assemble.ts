// Gathers the files that ship, by the builder's dist action.

import path from "node:path";
import type { Distribution } from "../builders/builder.ts";
import { diagnoseCommand } from "../diagnose/failed-command.ts";
import { SourceMap } from "../diagnose/source-map.ts";
import type { Finding } from "../findings/finding.ts";
import { Failure, failure } from "../findings/finding.ts";
import { readManifest } from "../project/manifest.ts";
import type { Command } from "../system/child.ts";
import { entriesOf, remove, walk } from "../system/files.ts";
import type { Outcome, Runner } from "../system/runner.ts";
import { isFile } from "../system/text.ts";
import type { PackingContext } from "./packing-context.ts";
import { filterManifest, missingFiles, stageCheckout, writeManifest } from "./staging.ts";

/** The files that ship, which are in `folder`. */
export interface Assembly {
  folder: string;
  files: string[];
  /** The top folder's name, where a dist action chose it. */
  top?: string;
  /** Files that are already known to be allowed in a tarball. */
  allowed?: Set<string>;
  findings: Finding[];
}

async function firstFailure(commands: Command[], runner: Runner): Promise<Outcome | undefined> {
  for (const command of commands) {
    const outcome = await runner.run(command);
    if (!outcome.ok) return outcome;
  }
  return undefined;
}

/** A dist action that rewrites MANIFEST lists every file in the copy, also the helpers, which git does not track. */
function removeHelpers(staging: string, folder: string, helpers: Set<string>): void {
  if (helpers.size === 0) return;
  const listed = new Set((readManifest(staging) ?? []).flatMap(({ file = "" }) => (helpers.has(file) ? file : [])));
  if (listed.size === 0) return;
  for (const file of listed) remove(path.join(folder, file));
  filterManifest(folder, (file) => !listed.has(file));
}

/** Runs the builder's own dist action in a copy, so that the author's overrides apply. */
export async function assemble(context: PackingContext, dist: Distribution, runner: Runner): Promise<Assembly> {
  if (dist.generated) return { folder: dist.generated, files: walk(dist.generated), findings: [] };
  const { dir, rows, findings, allowed, helpers } = await stageCheckout(context, dist);
  const present = () => rows.filter(({ file }) => !file || isFile(path.join(dir, file)));
  const absentFrom = (folder: string) =>
    missingFiles(rows, context.checkout, (file) => [dir, folder].some((each) => isFile(path.join(each, file))));

  const copy = { ...dist.buildDir, dir, env: context.env };
  const action = dist.builder.distAction?.(dist.buildDir, copy, context.configureArgs);
  if (!action) {
    writeManifest(dir, present());
    const files = [...new Set(present().flatMap(({ file }) => file ?? []))];
    return { folder: dir, allowed, files, findings: [...findings, ...absentFrom(dir)] };
  }

  const before = new Set(entriesOf(dir).map(({ name }) => name));
  let failed = await firstFailure(action.commands, runner);
  if (failed && !failed.timedOut && present().length < rows.length) {
    writeManifest(dir, present()); // Module::Build stops at the first file that is missing.
    failed = await firstFailure(action.commands, runner);
  }
  const script = dist.builder.script?.file;
  if (failed)
    throw new Failure([
      ...diagnoseCommand(failed, new SourceMap(context.checkout, dir, context.platform), "dist-failed", script),
      ...findings,
    ]);
  const made = entriesOf(dir).filter(
    (entry) => entry.isDirectory() && !before.has(entry.name) && /-v?\d/.test(entry.name),
  );
  const top = (made.find(({ name }) => name.startsWith(dist.name)) ?? made[0])?.name;
  if (!top) throw failure("dist-failed", "The dist action left no folder of files to pack.", { file: script });
  const folder = path.join(dir, top);
  removeHelpers(dir, folder, helpers);
  findings.push(...action.findings, ...absentFrom(folder));
  return { folder, top, allowed, files: walk(folder), findings };
}
