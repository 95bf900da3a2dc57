// Finds the syntax in a pattern that Perl 5.8 lacks.

import type { Construct } from "./construct.ts";
import type { Token } from "./tokens.ts";

type PatternRule = [since: number, name: string, pattern: RegExp];

// biome-ignore format: one row a rule
const FLAGS: PatternRule[] = [
  [5.010, "The /p flag", /p/],
  [5.014, "The /r flag", /r/],
  [5.014, "The /a, /d, /l or /u flag", /[adlu]/],
  [5.022, "The /n flag", /n/],
  [5.026, "The /xx flag", /x.*x/],
];

/** Each is tried on one piece of the pattern, as PIECE cuts it. The first that matches counts. */
// biome-ignore format: one row a rule
const PIECES: PatternRule[] = [
  [5.010, "A named capture", /^\(\?(P?<\w|'\w|P[=>])|^\\k[<{']/],
  [5.010, "The \\g backreference", /^\\g[{\d-]/],
  [5.010, "The \\K escape", /^\\K/],
  [5.010, "The \\h, \\v or \\R escape", /^\\[hHvVR]/],
  [5.010, "A possessive quantifier", /^([*+?]|\{\d+,?\d*\})\+/],
  [5.010, "The branch reset (?|", /^\(\?\|/],
  [5.010, "A recursive pattern", /^\(\?([+-]?\d|R\)|&|\((DEFINE|R|<))/],
  [5.010, "A backtracking verb", /^\(\*[A-Z:]/],
  [5.012, "The \\N escape", /^\\N($|\{\d)/],
  [5.014, "The \\o{} escape", /^\\o\{/],
  [5.026, "The (?xx) flag", /^\(\?\^?[a-z]*xx/],
  [5.022, "The (?n) flag", /^\(\?\^?[a-z]*n/],
  [5.014, "The (?^), (?a) or (?u) flag", /^\(\?(\^|[a-z]*[adlu])/],
  [5.018, "The character set (?[ ])", /^\(\?\[/],
  [5.024, "The \\b{lb} boundary", /^\\[bB]\{lb\}/],
  [5.022, "The \\b{} boundary", /^\\[bB]\{(gcb|g|wb|sb)\}/],
  [5.028, "A named assertion such as (*pla:", /^\(\*[a-z]/],
  [5.030, "A lookbehind of varying length", /^\(\?<[=!].*(\?|\{\d+,\d+\})/],
  [5.032, "The \\p{name=} property", /^\\[pP]\{na(me)?=/i],
  [5.034, "The {,n} quantifier", /^\{,\d+\}/],
  [5.038, "The code block (*{ })", /^\(\*\{/],
];

const LITERAL = String.raw`\\Q.*?(?:\\E|$)|\(\?#[^)]*`;
/** Perl code within a pattern. Where it ends is hard to tell, so the rest is passed over. */
const CODE = String.raw`(?:\(\?\??\{|\(\*\{|@\{\s*\[|\$\{\s*\\).*`;
const VARIABLE = String.raw`[$@](?:\{\w+\}|\w+)(?:(?:->)?\{[^{}]*\})*`;
const ESCAPE = String.raw`\\(?:[xopPNgkbB]\{[^{}]*\}|[gk].|c?.)`;
const CLASS = String.raw`\[\^?\]?(?:\[:\^?\w+:\]|\\.|[^\]\\]){0,500}?\]`;
const LOOKBEHIND = String.raw`\(\?<[=!](?:[\w ?,{}-]|\\[sdw.])*\)`;
const GROUP = String.raw`\([?*](?:\(\w+|\(<|[\^\w<>'=&|+-]{0,12}\)?|\[)`;
const QUANTIFIER = String.raw`(?:[*+?]|\{\d*,?\d*\})[+?]?`;
const PARTS = [LITERAL, CODE, VARIABLE, ESCAPE, CLASS, LOOKBEHIND, String.raw`\(\?\[`, GROUP, QUANTIFIER].join("|");
/** Cuts `(?<n>\d++)[a\h]` into `(?<n>`, `\d`, `++` and `[a\h]`. */
const PIECE = new RegExp(PARTS, "gs");
const PIECE_OR_COMMENT = new RegExp(`#[^\\n]*|${PARTS}`, "gs");

/** Words that old code wrote directly after a pattern, with no space. */
const OPERATOR = /^(and|or|unless|ne|le|ge|cmp)$/;

function varyingAlternatives(piece: string): boolean {
  const alternatives = /^\(\?<[=!]([\w ]+(?:\|[\w ]+)+)\)/.exec(piece)?.[1]?.split("|") ?? [];
  return new Set(alternatives.map(({ length }) => length)).size > 1;
}

export function patternSyntax({ text, line, quote, flags = "" }: Token): Construct[] {
  if (quote === "<") return [];
  const isTransliteration = quote === "tr" || quote === "y";
  const letters = OPERATOR.test(flags) || /[^msixpodualngcer]/.test(flags) ? "" : flags;
  const found: Construct[] = FLAGS.flatMap(([since, name, pattern]) =>
    pattern.test(isTransliteration ? letters.replace("d", "") : letters) ? { since, name, line } : [],
  );
  if (isTransliteration) return found;

  const isSpaced = flags.includes("x") || /\(\?\^?[a-z]*x/.test(text);
  let [row, counted] = [line, 0];
  for (const { 0: piece, index } of text.matchAll(isSpaced ? PIECE_OR_COMMENT : PIECE)) {
    const inClass = piece.startsWith("[") ? piece.match(/\\./g)?.find((each) => /[hHvV]/.test(each)) : undefined;
    const sample = varyingAlternatives(text.slice(index, index + 100)) ? "(?<=a?" : (inClass ?? piece);
    const rule = PIECES.find(([, , pattern]) => pattern.test(sample));
    if (!rule) continue;
    for (; counted < index; counted++) if (text[counted] === "\n") row++;
    found.push({ since: rule[0], name: rule[1], line: row, atRunTime: true });
  }
  return found;
}
