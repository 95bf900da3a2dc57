// Applies MANIFEST.SKIP.

import { failure } from "../findings/finding.ts";
import { askPerl, type PerlAccess } from "../perl/helper.ts";
import { readControlFile } from "../project/control-file.ts";

/** The questions for skip.pl that a MANIFEST.SKIP stands for. An included file's patterns take the including line. */
export function skipRules(text: string, include: (file: string) => string, at?: number): string[][] {
  return text.split("\n").flatMap((row, index) => {
    const line = at ?? index + 1;
    if (/^#!include_default\s*$/.test(row)) return [["default"]];
    const included = /^#!include\s+(\S.*)/.exec(row)?.[1];
    if (included) return at ? [] : skipRules(include(included.trim()), include, line);
    const [, quoted, bare] = /^\s*(?:'((?:\\.|[^\\'])*)'|([^#\s]\S*))/.exec(row) ?? [];
    const pattern = quoted?.replace(/\\([\\'])/g, "$1") ?? bare;
    return pattern ? [["pattern", String(line), pattern]] : [];
  });
}

/**
 * Those of `files` that MANIFEST.SKIP, or its default, leaves out. Each has the line of the pattern when nothing
 * but an unescaped dot makes it match.
 */
export async function skippedFiles(
  access: PerlAccess,
  dir: string,
  files: string[],
): Promise<Map<string, number | undefined>> {
  if (files.length === 0) return new Map();
  const text = readControlFile(dir, "MANIFEST.SKIP") ?? "#!include_default";
  const rules = skipRules(text, (file) => readControlFile(dir, file) ?? "");
  const answers = await askPerl(access, "skip", [...rules, ...files.map((file) => ["file", file])]);
  const [, line, why] = answers.find(([kind]) => kind === "invalid") ?? [];
  if (why) {
    const message = `This MANIFEST.SKIP pattern is not a regular expression: ${why.replace(/ at (?!.* at ).*/s, "")}`;
    throw failure("unreadable-file", message, { file: "MANIFEST.SKIP", line: Number(line) });
  }
  return new Map(answers.map(([, file = "", accident]) => [file, Number(accident) || undefined]));
}
