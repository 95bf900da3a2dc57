// Puts the failure of a test that checks a file, such as Test::Pod or Perl::Critic, on that file's lines.

import type { Finding } from "../findings/finding.ts";
import { distinct, finding, placeText } from "../findings/finding.ts";
import { escapeRegExp } from "../system/text.ts";
import { type FailureBlock, PLACE_LINE } from "./assertions.ts";
import type { SourceMap } from "./source-map.ts";

const MOST = 20;
const PATH = String.raw`[^\s'"():]*\w`;
/** Matches `lib/Sum.pm (10): Unknown directive` and `lib/Sum.pm:10:3:Bareword file handle`. */
const PLACE_FIRST = new RegExp(String.raw`^\s*(?<file>(?:\w:)?${PATH})(?: \(|:)(?<line>\d+)[):]`);
/** Only a checker starts a row so. It names the file when the author has given the assertion a name of their own. */
const CHECKERS_ROW = new RegExp(String.raw`^\s*((?:\w:)?${PATH})(?: \(\d+\): |:\d+:\d+:)`);
/** Matches `at line 7, column 12`, `on line 7`, `at lib/Sum.pm line 7` and `(line 7)`. */
const LINE = new RegExp(String.raw`(?:\b(?:at|on|near|in) (?:'?(?<file>${PATH})'? )?|\()line:? (?<line>\d+)\b`, "i");
/** What an ordinary assertion prints. Its values may name any place. */
const COMPARISON = /^[ \t]*(got:|expected:|doesn't match|Structures begin|died:|expecting:|\+-+\+)/m;

/** Nothing when the block is not of such a test. */
export function fileCheckFindings({ lines }: FailureBlock, sources: SourceMap, cwd?: string): Finding[] {
  const [heading = "", ...rest] = lines;
  const details = rest.filter((line) => !PLACE_LINE.test(line));
  if (COMPARISON.test(details.join("\n"))) return [];
  const said = (text: string) => sources.plain(`${heading.trim()}\n${text.trim()}`, cwd);
  const naked = nakedSubs(details, sources, said);
  if (naked.length) return naked;

  const name = /Failed test '(.*)'/.exec(heading)?.[1] ?? "";
  const words = name.match(new RegExp(`(?:\\w:)?${PATH}`, "g")) ?? [];
  const reported = details.flatMap((row) => CHECKERS_ROW.exec(row)?.[1] ?? []);
  const subject = [...words, ...reported].find((word) => /[./\\]/.test(word) && sources.locate(word, undefined, cwd));
  if (!subject) return [];
  const findings = [/ on line \d+.*/.exec(name)?.[0] ?? "", ...details].flatMap((row, index) => {
    const { file = subject, line } = (PLACE_FIRST.exec(row) ?? LINE.exec(row))?.groups ?? {};
    const place = line && sources.locate(file, Number(line), cwd);
    return place ? finding("test-failed", said(index ? row : ""), place) : [];
  });
  return distinct(findings, placeText).slice(0, MOST);
}

/** Test::Pod::Coverage names a package, and then its undocumented subs, one a line. */
function nakedSubs(details: string[], sources: SourceMap, said: (text: string) => string): Finding[] {
  const start = details.findIndex((line) => / naked subroutine|: couldn't find pod/.test(line));
  const module = /(?:Coverage for )?([\w:]*\w)(?: is |: )/.exec(details[start] ?? "")?.[1];
  const file = module && sources.moduleFile(module);
  if (!file) return [];
  const names = details.slice(start + 1).flatMap((line) => /^\s+(\w+)$/.exec(line)?.[1] ?? []);
  if (names.length === 0) return [finding("test-failed", said(details[start] ?? ""), { file })];
  return names.slice(0, MOST).map((name) => {
    const word = `${escapeRegExp(name)}\\b`;
    const place =
      sources.findText(new RegExp(`\\b(sub|method)\\s+${word}`), [file]) ??
      sources.findText(new RegExp(`\\b${word}`), [file]);
    return finding("test-failed", said(`${module}::${name} has no POD.`), place ?? { file });
  });
}
