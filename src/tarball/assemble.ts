// Gathers the files that ship, by the builder's dist action.

import path from "node:path";
import type { Distribution } from "../builders/builder.ts";
import { diagnoseCommand } from "../diagnose/failed-command.ts";
import { SourceMap } from "../diagnose/source-map.ts";
import type { Finding } from "../findings/finding.ts";
import { Failure, failure } from "../findings/finding.ts";
import { GENERATED_META, readManifest } from "../project/manifest.ts";
import type { Command } from "../system/child.ts";
import { entriesOf, remove, walk } from "../system/files.ts";
import type { Outcome, Runner } from "../system/runner.ts";
import { isFile } from "../system/text.ts";
import type { PackingContext } from "./packing-context.ts";
import { missingFinding, stageCheckout, writeManifest } from "./staging.ts";

/** The files that ship, as they lie in `folder`. */
export interface Assembly {
  folder: string;
  files: string[];
  /** The top folder's name, where a dist action chose it. */
  top?: string;
  /** Files that need no second check of their fitness to ship. */
  vetted?: Set<string>;
  findings: Finding[];
}

async function firstFailure(commands: Command[], runner: Runner): Promise<Outcome | undefined> {
  for (const command of commands) {
    const outcome = await runner.run(command);
    if (!outcome.ok) return outcome;
  }
  return undefined;
}

/** A dist action that writes MANIFEST anew lists whatever lies in the copy, though git does not track it. */
function dropStrays(staging: string, folder: string, helpers: Set<string>): void {
  if (helpers.size === 0) return;
  const strays = new Set((readManifest(staging) ?? []).flatMap(({ file = "" }) => (helpers.has(file) ? file : [])));
  if (strays.size === 0) return;
  for (const file of strays) remove(path.join(folder, file));
  const rows = readManifest(folder);
  if (rows)
    writeManifest(
      folder,
      rows.filter(({ file = "" }) => !strays.has(file)),
    );
}

/** Has the builder's own dist action gather the files, in a copy, so that the author's overrides hold. */
export async function assemble(context: PackingContext, dist: Distribution, runner: Runner): Promise<Assembly> {
  if (dist.generated) return { folder: dist.generated, files: walk(dist.generated), findings: [] };
  const { dir, rows, findings, vetted, helpers } = await stageCheckout(context, dist);
  const present = () => rows.filter(({ file }) => !file || isFile(path.join(dir, file)));
  const absentFrom = (folder: string) =>
    rows
      .filter(
        ({ file }) =>
          file && !GENERATED_META.test(file) && ![dir, folder].some((each) => isFile(path.join(each, file))),
      )
      .slice(0, 1000)
      .map((row) => missingFinding(row, context.checkout));

  const copy = { ...dist.buildDir, dir, env: context.env };
  const action = dist.builder.distAction?.(dist.buildDir, copy, context.configureArgs);
  if (!action) {
    writeManifest(dir, present());
    return {
      folder: dir,
      vetted,
      files: [...new Set(present().flatMap(({ file }) => file ?? []))],
      findings: [...findings, ...absentFrom(dir)],
    };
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
  dropStrays(dir, folder, helpers);
  return {
    folder,
    top,
    vetted,
    files: walk(folder),
    findings: [...findings, ...action.findings, ...absentFrom(folder)],
  };
}
