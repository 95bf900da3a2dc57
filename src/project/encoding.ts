// Finds control files that Perl's toolchain cannot decode.

import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import path from "node:path";
import type { Finding } from "../findings/finding.ts";
import { finding } from "../findings/finding.ts";
import { isFile } from "../system/text.ts";

/** We read a file however it was saved, but Perl's toolchain takes only plain UTF-8. */
export function encodingFaults(dir: string, files: string[]): Finding[] {
  return files.flatMap((file) => {
    if (!isFile(path.join(dir, file))) return [];
    const bytes = fs.readFileSync(path.join(dir, file));
    const hasMark = /^(efbbbf|fffe|feff)/.test(bytes.toString("hex", 0, 3));
    if (!hasMark && (isUtf8(bytes) || !file.endsWith(".json"))) return [];
    const message = `${file} ${hasMark ? "starts with a byte-order mark" : "is not UTF-8"}, which Perl's toolchain cannot read.`;
    return finding("unreadable-file", message, { file, line: 1, hint: "Save it as UTF-8 with no byte-order mark." });
  });
}
