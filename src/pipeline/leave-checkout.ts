// Settles, however the stages ended, what they did to the user's files.

import fs from "node:fs";
import path from "node:path";
import { writeRecord } from "../build/record.ts";
import type { Finding } from "../findings/finding.ts";
import { finding } from "../findings/finding.ts";
import type { Results } from "../report/results.ts";
import { copyFile } from "../system/files.ts";
import { listSome } from "../system/text.ts";
import { rewrittenToShip } from "./configure-checkout.ts";
import type { RunContext } from "./context.ts";
import { addFindings } from "./stage.ts";

const MOST_NAMED_APART = 10;

/** Where nothing is put back, the author's uncommitted work may now be in our copy alone. */
function keptCopy(file: string, { host, originals, output }: RunContext): string {
  if (!host.interactive) return "";
  const copy = path.join(output, "originals", file);
  copyFile(originals.copyOf(file), copy);
  return `\nWhat it held before is in ${copy}`;
}

function rewriteFindings(context: RunContext): Finding[] {
  const shipped = rewrittenToShip(context);
  const written = context.originals.written.filter(({ stage }) => stage !== "test");
  const findings = written.slice(0, MOST_NAMED_APART).map(({ file, stage, proven }) => {
    const actor = stage === "build" ? "the build" : stage;
    const ships = `A tarball gets it as ${shipped.includes(file) ? "rewritten" : "it was before"}.${keptCopy(file, context)}`;
    if (proven || shipped.includes(file) || !context.host.interactive)
      return finding("tracked-file-rewritten", `${file} is tracked by git, and ${actor} rewrites it. ${ships}`, {
        file,
      });
    return finding("tracked-file-rewritten", `${file} changed while ${actor} ran, and is left as it is now. ${ships}`, {
      file,
      hint: `If you saved it, run again. If ${actor} wrote it, commit what it writes, or stop tracking the file.`,
    });
  });
  const rest = written.slice(MOST_NAMED_APART).map(({ file }) => file);
  return rest.length
    ? [...findings, finding("tracked-file-rewritten", `Other tracked files changed too: ${listSome(rest)}.`)]
    : findings;
}

function remember({ incremental, records, installer, tools, siblings, options }: RunContext): void {
  const { record } = incremental.tree;
  const prefixes = [
    ...record.prefixes,
    ...(options.installBase ? [] : [installer.prefix.path]),
    tools.prefix.path,
    ...installer.others.map(({ prefix }) => prefix.path),
    ...(siblings ? [siblings.path] : []),
  ];
  record.prefixes = [...new Set(prefixes)].filter((folder) => fs.existsSync(folder));
  writeRecord(records, record);
}

export function leaveCheckout(context: RunContext, results: Results): void {
  const { originals, host, ignores } = context;
  addFindings(results, rewriteFindings(context), ignores);
  if (host.interactive) originals.save();
  else {
    const keep = path.join(context.output, "overwritten");
    const restored = originals.restore(keep);
    if (restored.length) host.log(`Put back ${listSome(restored)}. What the build wrote there is in ${keep}`);
  }
  remember(context);
}
