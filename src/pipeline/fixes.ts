// Turns the edits that the findings carry into fixes and one patch, once the stages are over. It writes no file of the user's.

import fs from "node:fs";
import path from "node:path";
import { authoringToolFor, builderFor } from "../builders/all-builders.ts";
import { declarationStyles } from "../checks/shared/how-to-declare.ts";
import { applyEdits, describeEdit, type Editable, type Edited } from "../edits/apply.ts";
import { unifiedDiff } from "../edits/unified-diff.ts";
import type { Finding } from "../findings/finding.ts";
import type { Edit } from "../findings/fix.ts";
import { minimumPerlInSource } from "../perl/minimum-perl.ts";
import type { Results } from "../report/results.ts";
import { realPath, relativeTo } from "../system/files.ts";
import { LIMITS } from "../system/limits.ts";
import { decode, isFile, listSome, readSource, sizeOf } from "../system/text.ts";
import { skippedFiles } from "../tarball/manifest-skip.ts";
import { reasonNotToShip } from "../tarball/never-ship.ts";
import type { RunContext } from "./context.ts";
import { FixProof, isRefusal, needsProof } from "./fix-proof.ts";

/** The next run offers the rest. */
const MOST_FIXES = 500;
/** How many fixes are proven one by one, when the proof of all together has failed. */
const MOST_PROOFS = 12;

interface FixCandidate {
  item: Finding;
  edits: readonly Edit[];
  /** The files with only this finding's edits. */
  alone: Edited;
}

/** The tracked files as the run found them. A link is left alone, since its target may be anywhere. */
function editable({ checkout, originals, builderName }: RunContext, script: string): Editable {
  const { dir } = checkout;
  const tracked = new Set(checkout.files);
  const styles = declarationStyles(dir, builderName, script);
  const ini = readSource(dir, "dist.ini");
  // Beside a script for contributors, nothing shows whether a plugin already finds a module for the release.
  const mayFindModules = script !== "" && (/^[ \t]*\[AutoPrereqs/m.test(ini) || !/^[ \t]*\[Prereqs/m.test(ini));
  return {
    minimumPerl: minimumPerlInSource(dir) ?? 0,
    stylesFor: ({ version }) => styles.filter((style) => style !== "dist.ini" || version || !mayFindModules),
    read(file) {
      const own = path.join(dir, file);
      if (!tracked.has(file) || realPath(own) !== path.join(realPath(dir) ?? dir, file)) return undefined;
      const source = isFile(originals.copyOf(file)) ? originals.copyOf(file) : own;
      return (sizeOf(source) ?? Infinity) > LIMITS.sourceFileBytes ? undefined : fs.readFileSync(source, "latin1");
    },
  };
}

const listedBy = (edits: readonly Edit[] = []) => edits.flatMap((edit) => (edit.kind === "manifest" && edit.add) || []);

async function candidatesIn(findings: Finding[], project: Editable, context: RunContext): Promise<FixCandidate[]> {
  const { checkout, installer } = context;
  const wanted = findings.filter(({ edits }) => edits?.length).slice(0, MOST_FIXES);
  const skipped = await skippedFiles(
    context,
    checkout.dir,
    wanted.flatMap(({ edits }) => listedBy(edits)),
  );
  const isKeptOut = (file: string) => skipped.has(file) || reasonNotToShip(file, checkout, installer.prefix.path);
  return wanted.flatMap((item) => {
    const { edits = [] } = item;
    const alone = listedBy(edits).some(isKeptOut) ? undefined : applyEdits(edits, project);
    return alone?.files.length ? { item, edits, alone } : [];
  });
}

const together = (candidates: FixCandidate[], project: Editable) =>
  applyEdits(
    candidates.flatMap(({ edits }) => edits),
    project,
  );

/** The candidates that hold together: all of them, or else each that holds with those before it. */
async function proven(candidates: FixCandidate[], project: Editable, proof: FixProof): Promise<FixCandidate[]> {
  async function holds(some: FixCandidate[]): Promise<boolean> {
    const edited = together(some, project);
    const renames = some.some(({ edits }) => edits.some(({ kind }) => kind === "rename-key"));
    return edited !== undefined && proof.holds(edited, renames);
  }
  if (await holds(candidates)) return candidates;
  const doubtful = candidates.filter(({ alone }) => alone.files.some(needsProof));
  const kept = candidates.filter((each) => !doubtful.includes(each));
  for (const each of doubtful.length > 1 ? doubtful.slice(0, MOST_PROOFS) : [])
    if (await holds([...kept, each])) kept.push(each);
  return kept;
}

async function planFixes(context: RunContext, results: Results): Promise<void> {
  const { checkout, builderName, options, signal } = context;
  // A given tarball, or the clone that a release is built in, is not what the author edits.
  if (checkout.dir !== options.directory || signal.aborted) return;
  const script = authoringToolFor(builderName) ? "" : (builderFor(builderName, checkout.dir).script?.file ?? "");
  const project = editable(context, script);
  const candidates = await candidatesIn(results.findings, project, context);
  const offered = await proven(candidates, project, new FixProof(context, script));
  const files = together(offered, project)?.files ?? [];
  if (files.length === 0) return;

  const folder = relativeTo(checkout.root, realPath(checkout.dir) ?? checkout.dir) ?? "";
  const fixes = new Map(
    offered.map(({ item, edits, alone }) => {
      const changed = alone.files.map(({ file }) => file);
      const summary = `${listSome([...new Set(edits.map(describeEdit))])} in ${listSome(changed)}.`;
      return [item, { summary, files: changed, diff: decode(Buffer.from(unifiedDiff(alone.files, folder), "latin1")) }];
    }),
  );
  results.findings = results.findings.map((item) => (fixes.has(item) ? { ...item, fix: fixes.get(item) } : item));
  results.patch = { files, folder, bytes: Buffer.from(unifiedDiff(files, folder), "latin1") };
}

export async function offerFixes(context: RunContext, results: Results): Promise<void> {
  try {
    await planFixes(context, results);
  } catch (error) {
    if (!isRefusal(error) || context.signal.aborted) throw error;
    context.host.log(`No fix is offered: ${(error as Error).message}`);
  }
}
