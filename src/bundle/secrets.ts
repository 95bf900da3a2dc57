// Looks for private keys, and for the secrets of this run, in the files that are about to be handed on.

import fs from "node:fs";
import { type Finding, finding, type Place } from "../findings/finding.ts";
import { LIMITS } from "../system/limits.ts";
import { sizeOf } from "../system/text.ts";
import type { BundleFiles } from "./layout.ts";

const HEADING = String.raw`-----BEGIN [A-Z\d ]*PRIVATE KEY(?: BLOCK)?-----`;
/** Matches a PEM, OpenSSH or PGP key, also inside a JSON string. Text that only names the heading has no key after it. */
const PRIVATE_KEY = new RegExp(
  String.raw`${HEADING}(?:(?!-----)[\s\S]){0,300}?[A-Za-z\d+/]{40}|^PuTTY-User-Key-File-\d:`,
  "m",
);
/** A shorter secret, such as the password "postgres", may be in a file by chance. */
const SHORTEST_SECRET = 9;

export function secretsAmong(
  files: BundleFiles,
  secrets: string[],
  locate: (file: string, line?: number) => Place | undefined,
): Finding[] {
  const telling = secrets.filter(({ length }) => length >= SHORTEST_SECRET);
  return [...files].flatMap(([file, { from }]) => {
    if ((sizeOf(from) ?? Infinity) > LIMITS.controlFileBytes) return [];
    const bytes = fs.readFileSync(from);
    const placeOf = (at: number) => locate(file, bytes.toString("latin1", 0, at).split("\n").length);
    const key = bytes.toString("latin1").search(PRIVATE_KEY);
    // The place has no line, as a line is quoted in the report.
    const hasSecret = telling.some((secret) => bytes.includes(secret));
    return [
      ...(key < 0
        ? []
        : [finding("bundle-private-key", `${file} has a private key, and is in the bundle.`, placeOf(key))]),
      ...(hasSecret ? [finding("bundle-secret", `${file} contains a secret of this run.`, locate(file))] : []),
    ];
  });
}
