// Reads and writes MANIFEST.

import path from "node:path";
import { failure } from "../findings/finding.ts";
import { LIMITS } from "../system/limits.ts";
import { readControlFile } from "./control-file.ts";

/** A line of MANIFEST. A comment or a blank line names no file. */
export interface ManifestRow {
  text: string;
  line?: number;
  file?: string;
}

/** May be listed without being there, whether or not this builder writes them. */
export const GENERATED_META = /^META\.(json|yml)$/;

/** Reads MANIFEST as ExtUtils::Manifest does, for which an indented line names nothing. */
export function parseManifest(text: string): ManifestRow[] {
  const rows = text.trimEnd().split("\n");
  if (rows.length > LIMITS.manifestEntries) {
    throw failure("limit-exceeded", `MANIFEST has ${rows.length} lines; the limit is ${LIMITS.manifestEntries}.`, {
      file: "MANIFEST",
    });
  }
  return rows.map((row, index) => {
    const line = index + 1;
    if (row.length > LIMITS.manifestLineLength) {
      throw failure(
        "limit-exceeded",
        `This line has ${row.length} characters; the limit is ${LIMITS.manifestLineLength}.`,
        { file: "MANIFEST", line },
      );
    }
    const name =
      /^'((?:\\.|[^\\'])+)'/.exec(row)?.[1]?.replace(/\\([\\'])/g, "$1") ?? /^[^\s#][^ \t\r\f\v]*/.exec(row)?.[0];
    return { text: row.trimEnd(), line, file: name && path.posix.normalize(name) };
  });
}

export function readManifest(dir: string): ManifestRow[] | undefined {
  const text = readControlFile(dir, "MANIFEST");
  return text === undefined ? undefined : parseManifest(text);
}

export const rowFor = (file: string): ManifestRow => ({
  file,
  text: /^['#]|\s/.test(file) ? `'${file.replace(/[\\']/g, "\\$&")}'` : file,
});

export const manifestText = (rows: ManifestRow[]): string => rows.map(({ text }) => `${text}\n`).join("");
