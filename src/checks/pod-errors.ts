// Check: errors in the POD that is installed.

import path from "node:path";
import { type Finding, finding, groupBy } from "../findings/finding.ts";
import { askPerl } from "../perl/helper.ts";
import { count, shorten } from "../system/text.ts";
import type { Uses } from "./shared/check.ts";

type PodErrorsFacts = Uses<"access" | "made" | "isStandIn" | "code" | "sources" | "isIgnored">;

/** Pod::Weaver takes directives of its own, and adds =encoding, as the release is made. */
const WOVEN = /Unknown directive|before =encoding/;

/** Pod::Simple decides, as it does for MetaCPAN and perldoc. Each file's first error is reported. */
export async function podErrors(facts: PodErrorsFacts): Promise<Finding[]> {
  const { code, made, sources } = facts;
  const { modules, pages } = code.installed;
  const files = [...[...modules.values(), ...code.scripts].filter((file) => code.read(file).hasPod), ...pages];
  if (files.length === 0) return [];
  const questions = files.map((file) => [path.join(made.folder, file)]);
  const errors = (await askPerl(facts.access, "pod", questions))
    .map(([file = "", line, complaint = ""]) => ({ file, line: Number(line), complaint }))
    .filter(({ complaint }) => !(facts.isStandIn && WOVEN.test(complaint)))
    .filter(({ file, line }) => !facts.isIgnored(finding("pod-error", "", sources.locate(file, line || undefined))));
  return [...groupBy(errors, ({ file }) => file)].flatMap(([file, all]) => {
    const [first, ...others] = all.sort((a, b) => a.line - b.line);
    const place = sources.locate(file, first.line || undefined);
    const more = others.length ? ` (and ${count(others.length, "more error")})` : "";
    return place ? finding("pod-error", `POD error: ${shorten(first.complaint, 300)}${more}`, place) : [];
  });
}
