// Tells what a file is to the people who install the distribution.

import path from "node:path";
import { isFile } from "../../system/text.ts";

const OF_POD = "pod([-_]?(cov(er(age)?)?|spell(ing)?|syntax))?|spell(ing)?";
const OF_STYLE = "(perl)?[-_]?(critic|tidy)|no[-_]?tabs|eol|minimum[-_]?version";
const OF_PACKAGING = "kwalitee|manifest|boilerplate|(dist)?meta([-_]?(json|ya?ml))?|signature|changes";
/** Author tests, which are often left out on purpose. Matches `t/99-pod-coverage.t` and `t/author/x.t`. */
const AUTHOR_TEST = new RegExp(
  String.raw`/((author|release)[-/].*|[\dxz]*[-_]?(${OF_POD}|${OF_STYLE}|${OF_PACKAGING}))\.t$`,
  "i",
);

/** Undefined for a file that users do not need. `dir` is the built checkout. */
export function roleOf(file: string, dir: string): string | undefined {
  if (/(^|\/)\./.test(file)) return undefined;
  if (/^lib\/.*\.pm$/.test(file) && !file.includes("/t/")) return "module";
  if (/^t\/.*\.t$/.test(file)) return AUTHOR_TEST.test(file) ? undefined : "test";
  if (/^(bin|script)\/[^/]+$/.test(file) && !/README|\.md$/.test(file)) return "script";
  if (/^scripts\/[^/]+$/.test(file) && isFile(path.join(dir, "blib", "script", path.basename(file)))) return "script";
  if (file.startsWith("share/")) return "share file";
  return /^(LICEN[CS]E|COPYING)(\.\w+)?$/i.test(file) ? "licence" : undefined;
}
