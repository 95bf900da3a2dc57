// Writes edited files as a patch that `git apply` takes.

import path from "node:path";
import { structuredPatch } from "diff";
import { asBytes, type FileEdit } from "./apply.ts";

/** git ends a name that has a space with a tab, and quotes one that has a quotation mark or a control character. */
function nameIn(side: string, file: string): string {
  const name = asBytes(`${side}/${file}`);
  const escaped = name.replace(
    /["\\]|[^ -~\x80-\xff]/g,
    (char) => `\\${char.charCodeAt(0).toString(8).padStart(3, "0")}`,
  );
  return escaped === name ? `${name}${name.includes(" ") ? "\t" : ""}` : `"${escaped}"`;
}

/** `folder` leads from the repository's root to the distribution's. The result has one character for each byte. */
export function unifiedDiff(files: FileEdit[], folder: string): string {
  const lines = files.flatMap(({ file, before, after }) => {
    const [old = "", now = ""] = ["a", "b"].map((side) => nameIn(side, path.posix.join(folder, file)));
    const hunks = structuredPatch("", "", before, after, "", "", { context: 3 }).hunks.flatMap((hunk) => {
      const range = (start: number, length: number) => `${length ? start : start - 1},${length}`;
      return [`@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@`, ...hunk.lines];
    });
    return [`diff --git ${old.replace(/\t$/, "")} ${now.replace(/\t$/, "")}`, `--- ${old}`, `+++ ${now}`, ...hunks];
  });
  return lines.map((line) => `${line}\n`).join("");
}
