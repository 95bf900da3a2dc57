// Check: an installed script whose #! line ends in a carriage return.

import path from "node:path";
import { type Finding, finding } from "../findings/finding.ts";
import { chunksOf } from "../system/files.ts";
import { isFile } from "../system/text.ts";
import type { Uses } from "./shared/check.ts";

type ShebangsFacts = Uses<"access" | "made" | "code" | "sources">;

function firstLine(file: string): string {
  if (isFile(file)) for (const chunk of chunksOf(file, 0, 512)) return chunk.toString("latin1").split("\n")[0] ?? "";
  return "";
}

const endsInReturn = (line: string) => line.startsWith("#!") && line.includes("\r");

export function shebangs({ code, made, access, sources }: ShebangsFacts): Finding[] {
  return code.installed.scripts.flatMap((file) => {
    const place = endsInReturn(firstLine(path.join(made.folder, file))) && sources.locate(file, 1);
    if (!place) return [];
    // Builders rewrite a line that names perl, and Perl itself overlooks a return after a switch.
    const built = firstLine(path.join(code.installed.blib, "script", path.posix.basename(file)));
    const breaks = endsInReturn(built) && !/^#!\s*\S*perl[\d.]* /.test(built);
    const effect = breaks
      ? "the installed command cannot start on Unix"
      : "on Unix it starts only once it is installed";
    // On Windows it is usually git that wrote the returns, and the repository has none.
    const level = breaks && !access.platform.windows ? undefined : "notice";
    const message = `The #! line of ${file} ends in a carriage return (CRLF), so ${effect}.`;
    // Perl takes the returns on the other lines, but a shell would not.
    const isFixable = !access.platform.windows && /perl/.test(firstLine(path.join(made.folder, file)));
    const edits = isFixable ? [{ kind: "shebang", file: place.file ?? file } as const] : undefined;
    return finding("shebang-crlf", message, { ...place, level, edits });
  });
}
