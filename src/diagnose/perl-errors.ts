// Reads Perl's own error messages, and the places that they name.

import { anyOf } from "./patterns.ts";

export interface Mention {
  file: string;
  line: number;
}

/** The places that a message names as "at FILE line N", in order. */
export function mentionsIn(text: string): Mention[] {
  const mentions: Mention[] = [];
  let from = 0;
  for (const match of text.matchAll(/ line (\d{1,9})\b/g)) {
    const before = ` ${text.slice(from, match.index)}`;
    from = match.index + match[0].length;
    const starts = [...before.matchAll(/[\s(]at /g)].map(({ index }) => index + 4).slice(-3);
    // The last "at" is the likeliest, but a folder's name may hold the word too.
    for (const start of starts.reverse()) mentions.push({ file: before.slice(start), line: Number(match[1]) });
  }
  return mentions;
}

/** What Perl adds after the error itself. */
const FOLLOW_UP = new RegExp(
  anyOf(String.raw`
    ^Compilation failed in require
    ^(BEGIN|END|INIT|CHECK) failed--|^BEGIN not safe
    ^Execution of .* aborted
    ^\s+\.\.\.propagated|^\s+\(.*\)$
    (has too many|had compilation) errors\.$
    ^\s.* called at .* line \d+
    during global destruction\.$`),
);

/** Errors after which Perl goes on compiling. The first of several is the cause. */
const QUEUED = new RegExp(
  `^(${anyOf(String.raw`
    syntax error|Global symbol|Missing right curly|Unmatched right|Bad name after
    Bareword .* not allowed
    Can't (modify|use global|declare|redeclare|find string terminator)
    (Not enough|Too many) arguments(?! for subroutine)|Type of arg|No such class
    Experimental .* forbidden
    \w+ (pattern|replacement) not terminated`)})`,
);

export const isCompileError = (message: string): boolean =>
  QUEUED.test(message) || /^\S+ did not return a true value/.test(message);

/** How the warnings of perldiag start. An author's own `warn` is not among them. */
const WARNING_WORDS = anyOf(String.raw`
    Use of uninitialized value
    Argument ".*" isn't numeric
    "(?:my|our|state)" (?:variable|subroutine) \S+ (?:masks|redeclared)
    (?:Constant s|S)ubroutine \S+ redefined|Prototype mismatch
    Odd number of elements|Reference found where even-sized list
    Useless use of|Found = in conditional|Scalar value \S+ better written
    Wide character in|Malformed UTF-8|utf8 "\S+" does not map
    Deep recursion on|Exiting (?:subroutine|eval|substitution) via
    (?:Missing|Redundant) argument in|Invalid conversion
    \w+\(\) on (?:closed|unopened) |Filehandle \S+ opened only for
    substr outside of string|splice\(\) offset past end|Negative repeat count
    Name "\S+" used only once|Variable "\S+" (?:will not stay shared|is not available)
    Possible (?:precedence|attempt to|unintended interpolation)|Ambiguous (?:call|use)
    Unescaped left brace|Unrecognized escape|False \[\] range
    Use of reference "\S+" as array index|Use of each\(\) on hash after insertion
    Illegal (?:hexadecimal|octal|binary) digit|Integer overflow in
    Statement unlikely to be reached|Unquoted string
    (?:Smartmatch|given|when) is (?:experimental|deprecated)|Old package separator
    Attempt to (?:free unreferenced|call undefined \w+ method)
    \s*\(in cleanup\) `);

/** How the errors start that Perl itself gives as code runs. No author throws them on purpose. */
const ERROR_WORDS = anyOf(String.raw`
    Can't locate object method|Can't call method|Undefined subroutine
    Can't use (?:string|an undefined value)|Not an? (?:HASH|ARRAY|CODE|SCALAR|GLOB) reference
    Illegal (?:division by|modulus) zero|Can't take (?:log|sqrt) of
    Modification of (?:a read-only|non-creatable)|Attempt to (?:access|delete) (?:disallowed|readonly) key
    Too (?:few|many) arguments for subroutine|Odd name/value argument
    Can't bless non-reference|Attempt to bless into a reference|Operation ".*": no method found
    Insecure (?:dependency|\$ENV)`);

const PERL_WARNING = new RegExp(`^(?:${WARNING_WORDS})`);
const PERL_ERROR = new RegExp(`^(?:${ERROR_WORDS})`);
const PERLS_OWN = new RegExp(String.raw`(?:${ERROR_WORDS}|${WARNING_WORDS}).*? at .+? line \d+\.?`);

export const isPerlWarning = (message: string): boolean => PERL_WARNING.test(message);
export const isPerlError = (message: string): boolean => PERL_ERROR.test(message);

/** One of Perl's own errors or warnings, with its place, wherever it stands in a line of a log or of an assertion. */
export const perlsOwnWords = (row: string): string | undefined => PERLS_OWN.exec(row.slice(0, 2000))?.[0].trim();

export interface PerlError {
  message: string;
  /** The message with the lines before it that may be its start, as when a script adds its own words to `$@`. */
  withContext: string;
  /** From the line that Perl blames, outward through what loaded or called it. */
  mentions: Mention[];
}

const hasPlace = (line: string) => mentionsIn(line).length > 0;

/** The nearest earlier line with a place, when at most `reach` lines lie between. */
function previousPlaced(lines: string[], index: number, reach: number): number | undefined {
  for (let at = index - 1; at >= Math.max(0, index - 1 - reach); at--) if (hasPlace(lines[at] ?? "")) return at;
  return undefined;
}

/** The error that ended a Perl program, from the last lines that it printed. Earlier warnings are ignored. */
export function fatalError(output: string[]): PerlError | undefined {
  const lines: string[] = [];
  for (const line of output.filter((row) => row.trim()).slice(-300)) {
    // Carp puts the caller's place on a line of its own when the message ends in a newline, or DynaLoader's in a NUL.
    const isPlace = /^\p{Cc}? at .* line \d+\.$/u.test(line) && lines.length > 0;
    lines.push(isPlace ? `${lines.pop()?.slice(-2000)} ${line.slice(1).trim()}` : line);
  }
  const last = lines.findLastIndex((line) => !FOLLOW_UP.test(line));
  if (last < 0) return undefined;

  let cause = last;
  const quoting = hasPlace(lines[last] ?? "") ? undefined : previousPlaced(lines, last, 8);
  if (quoting !== undefined && /, near "(?:$|.*[^"]$)/.test(lines[quoting] ?? "")) cause = quoting;
  let first = cause;
  if (QUEUED.test(lines[cause] ?? "")) {
    for (let at = previousPlaced(lines, cause, 8); at !== undefined; at = previousPlaced(lines, at, 8)) {
      if (QUEUED.test(lines[at] ?? "")) cause = first = at;
      else if (FOLLOW_UP.test(lines[at] ?? "")) break;
    }
  } else {
    // A message of several lines has its place, if any, on the last.
    first = Math.max(cause - 7, (previousPlaced(lines, cause, 7) ?? -1) + 1);
  }
  const message = lines.slice(first, Math.min(last + 1, first + 12)).join("\n");
  const start = lines.slice(0, first).findLastIndex(isPerlWarning) + 1;
  const all = QUEUED.test(message) && first - start > 7 ? [message] : [...lines.slice(start, first), message];
  const withContext = (all.length > 8 ? [...all.slice(0, 4), "[…]", ...all.slice(-4)] : all)
    .map(withoutIncList)
    .join("\n");
  return { message: withoutIncList(message), withContext, mentions: lines.slice(cause).flatMap(mentionsIn) };
}

export const withoutIncList = (message: string) =>
  message.replace(/ \(@INC (?:contains|entries checked): [^\n]*\)(?= at )/, "");
