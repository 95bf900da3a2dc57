// Check: errors in the POD that is installed.

import path from "node:path";
import { type Finding, finding } from "../findings/finding.ts";
import { askPerl } from "../perl/helper.ts";
import { count, shorten } from "../system/text.ts";
import type { Audit } from "./check.ts";
import { isStandIn } from "./stand-in.ts";

/** Pod::Weaver takes directives of its own, and adds =encoding, as the release is made. */
const WOVEN = /Unknown directive|before =encoding/;

/** Pod::Simple judges, as it does for MetaCPAN and perldoc. Each file's first error is reported. */
export async function podErrors(audit: Audit): Promise<Finding[]> {
  const { code, made, sources } = audit;
  const { modules, pages } = code.installed;
  const files = [...[...modules.values(), ...code.scripts].filter((file) => code.read(file).hasPod), ...pages];
  if (files.length === 0) return [];
  const answers = await askPerl(
    audit,
    "pod",
    files.map((file) => [path.join(made.folder, file)]),
  );
  const errors = new Map<string, { line: number; complaint: string }[]>();
  const isWovenLater = isStandIn(audit);
  for (const [file = "", line, complaint = ""] of answers) {
    const error = { line: Number(line), complaint };
    if (!(isWovenLater && WOVEN.test(complaint)) && !errors.get(file)?.push(error)) errors.set(file, [error]);
  }
  return [...errors].flatMap(([file, all]) => {
    const [first, ...others] = all.sort((a, b) => a.line - b.line);
    const place = first && sources.locate(file, first.line || undefined);
    const more = others.length ? ` (and ${count(others.length, "more error")})` : "";
    return place ? finding("pod-error", `POD error: ${shorten(first.complaint, 300)}${more}`, place) : [];
  });
}
