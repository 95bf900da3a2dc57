// The patch with every fix of a run: its file, its part of the summary, and its line in a terminal.

import fs from "node:fs";
import path from "node:path";
import { quote } from "shlex";
import type { FileEdit } from "../edits/apply.ts";
import type { Finding } from "../findings/finding.ts";
import { chunksOf, remove } from "../system/files.ts";
import { count, decode, shorten } from "../system/text.ts";
import { folded, KiB } from "./html.ts";
import { escapeMarkup } from "./markup.ts";

export interface Patch {
  files: FileEdit[];
  /** From the repository's root to the distribution's. */
  folder: string;
  /** The diff, in the encoding and with the line ends of each file. */
  bytes: Buffer;
}

const PATCH_FILE = "dist-build.patch";
/** git skips these words. They tell our file from one of the user's. */
const OPENING = "Fixes from dist-build. Use git apply at the root of the repository.\n\n";

function isOurs(file: string): boolean {
  const [start] = fs.lstatSync(file).isFile() ? chunksOf(file, 0, OPENING.length) : [];
  return start?.toString() === OPENING;
}

/** Replaces an earlier run's patch in the folder `output`, and no file of the user's. Returns the new one's path. */
export function writePatch(patch: Patch | undefined, output: string): string | undefined {
  const file = path.join(output, PATCH_FILE);
  if (fs.lstatSync(file, { throwIfNoEntry: false })) {
    if (!isOurs(file)) return undefined;
    remove(file);
  }
  if (patch) fs.writeFileSync(file, Buffer.concat([Buffer.from(OPENING), patch.bytes]));
  return patch && file;
}

const fixable = (findings: Finding[]) => count(findings.filter(({ fix }) => fix).length, "finding");

/** For the end of a run in a terminal. `folder` leads from the current folder to the distribution. */
export function fixableText(findings: Finding[], folder: string): string | undefined {
  if (!findings.some(({ fix }) => fix)) return undefined;
  return `\`dist-build fix${/^[./\\]*$/.test(folder) ? "" : ` ${quote(folder)}`}\` can fix ${fixable(findings)}. Add --dry-run to see the diff first.`;
}

/** One line of HTML for the job summary. Empty when there is nothing to fix. */
export function patchBlock(
  { patch, findings }: { patch?: Patch; findings: Finding[] },
  redact: (text: string) => string,
): string {
  if (!patch) return "";
  const command = escapeMarkup(redact(`dist-build fix${patch.folder && ` ${quote(patch.folder)}`}`));
  const diff = escapeMarkup(shorten(redact(decode(patch.bytes)), 16 * KiB));
  const how = `<p>To apply it, run <code>${command}</code> in your clone. The <code>patch</code> output is the same diff, for <code>git apply</code>.</p>`;
  return folded(`A patch fixes ${fixable(findings)}`, `${how}<pre lang="diff">${diff}</pre>`, true);
}
