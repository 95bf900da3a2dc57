// Finds the lines of errors in C code that is embedded in a Perl file, as with Inline::C.

import type { Finding } from "../findings/finding.ts";
import { distinct, finding, placeText } from "../findings/finding.ts";
import { findLine } from "../system/text.ts";
import { compilerLine } from "./c-errors.ts";
import { withKnownCause } from "./known-causes.ts";
import type { SourceMap } from "./source-map.ts";

/** The C file is a temporary one, so each error is found by the line that the compiler quotes after it. */
export function embeddedCErrors(lines: string[], sources: SourceMap, program?: string): Finding[] {
  const errors = lines.flatMap((row, index) => {
    const said = row.includes("error") ? compilerLine(row) : undefined;
    const quoted = (lines[index + 1] ?? "").replace(/^\s*\d+ \|/, "").trim();
    return said?.kind === "error" && /\.(xs|c|cpp)$/.test(said.file) && quoted ? { said, quoted } : [];
  });
  if (errors.length === 0) return [];
  const holders = [...(program ? [program] : []), ...sources.filesLike(/\.(p[lm]|c|cpp|h)$/)]
    .map((file) => ({ file, text: sources.textOf(file) }))
    .filter(({ file, text }) => /\bInline\b/.test(text) || !/\.(p[lm]|t)$/.test(file));
  const findings = errors.slice(0, 20).flatMap(({ said, quoted }) => {
    for (const { file, text } of holders) {
      const line =
        findLine(text, (row) => row.trim() === quoted) ??
        findLine(text, (row) => quoted.length > 8 && row.includes(quoted));
      if (line) return withKnownCause(finding("c-error", said.text, { file, line }), sources);
    }
    return [];
  });
  return distinct(findings, placeText);
}
