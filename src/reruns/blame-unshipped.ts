// Names the files whose absence most likely broke the tarball.

import path from "node:path";
import { CODES } from "../findings/codes.ts";
import type { Finding } from "../findings/finding.ts";
import { finding, groupBy } from "../findings/finding.ts";
import type { Checkout } from "../project/checkout.ts";
import { listSome, readSource } from "../system/text.ts";

const { basename, dirname } = path.posix;
const MOST_EXPLAINED = 50;
const NO_SUSPECT = "Look for what only the checkout has: an untracked file, .git, or an author-only variable.";
const MAY_MATTER = /^(t|lib|inc|share|bin|script|corpus)\/|\.(xs|c|h|PL|inc)$|typemap/;

/** Each path that `text` names, and each ending of it: "/a/t/x.csv" also names "t/x.csv" and "x.csv". */
function pathsIn(text: string): Set<string> {
  const words = text.replaceAll("\\", "/").match(/[^\s'"`(),:;=<>{}[\]$]{1,300}/g) ?? [];
  const paths = words.map((word) => word.replace(/[./*]+$/, "").split("/"));
  return new Set(paths.flatMap((parts) => parts.map((_, index) => parts.slice(index).join("/"))));
}

/** The unshipped files that a failure points to: those that its message names, or else those that the failed code names. */
function suspects({ message, file, seenIn }: Finding, unshipped: string[], dir: string) {
  const code = [file, seenIn?.[0]].map((name) => (name ? readSource(dir, name) : "")).join("\n");
  const [said, written] = [pathsIn(message), pathsIn(code)];
  const clues: [boolean, (name: string) => boolean][] = [
    [true, (name) => said.has(name) || (/\s/.test(name) && message.includes(name))],
    [true, (name) => said.has(basename(name))],
    [true, (name) => name !== file && (written.has(name) || (/\s/.test(name) && code.includes(name)))],
    [false, (name) => MAY_MATTER.test(name) && written.has(basename(name))],
    [false, (name) => name.includes("/") && dirname(name) !== "t" && written.has(dirname(name))],
    [false, (name) => MAY_MATTER.test(name) && !name.endsWith(".t")],
  ];
  for (const [sure, clue] of clues) {
    const files = unshipped.filter(clue);
    if (files.length) return { files, sure };
  }
  return { files: [], sure: false };
}

/** Rewords the errors of the tarball's run, naming the tracked files that it most likely lacks. */
export function blameUnshipped(errors: Finding[], step: string, checkout: Checkout, shipped: Set<string>): Finding[] {
  const unshipped = checkout.files.filter((file) => !shipped.has(file));
  const explained = errors.slice(0, MOST_EXPLAINED).map((error) => {
    if (CODES[error.code].setup || ["timeout", "unsteady-test", "fails-as-root"].includes(error.code))
      return { key: error.message, item: { ...error, message: `In the tarball: ${error.message}` } };
    const { files, sure } = suspects(error, unshipped, checkout.dir);
    const cause = files.length ? ` It lacks ${listSome(files)}${sure ? "" : ", which may be why"}.` : "";
    const message = `The tarball does not ${step}, though the checkout does.${cause}\n${error.message}`;
    const edits = sure ? files.map((add) => ({ kind: "manifest", add }) as const) : undefined;
    const item = finding("tarball-failed", message, { ...error, edits, hint: files.length ? undefined : NO_SUSPECT });
    return { key: sure ? cause : `${error.file} ${cause || error.message}`, item };
  });
  return [...groupBy(explained, ({ key }) => key).values()].map(([{ item }]) => item);
}
