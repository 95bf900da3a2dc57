// Finds code that a newer Perl warns about or refuses, where the tokens alone make that certain.

import { perlNumber } from "../names.ts";
import { Cursor } from "./cursor.ts";
import { jumpIntoBlock } from "./jumps.ts";
import type { Token } from "./tokens.ts";

export interface RetiredCode {
  /** Ends a sentence: "Perl 5.42 and later warn about …". */
  name: string;
  /** The first Perl that objects, as a number like `$]`. */
  since: number;
  /** It "refuses" as it compiles, and "dies" when the line runs. */
  effect: "warns" | "refuses" | "dies";
  instead: string;
  line: number;
}

type Objection = Omit<RetiredCode, "line">;

const objection = (since: number, effect: Objection["effect"], name: string, instead: string): Objection => ({
  since,
  effect,
  name,
  instead,
});

const TURNS_ON_WARNINGS =
  /^(warnings|strictures|Mo(o|ose|use)(::Role)?|Mojo::Base|Modern::Perl|Test2::V0|v?5\.0?(3[68]|[4-9]\d).*)$/;
const COMPARISON = /^(=~|!~|==|!=|<|>|<=|>=|eq|ne|lt|gt|le|ge)$/;

/** `!$x =~ /a/` negates $x, and not the match. `!!$x == 1` and `!$x == !$y` compare truth, and are meant. */
function negatedOperand(at: Cursor): Objection | undefined {
  const isCall =
    at.token(1)?.kind === "word" && at.text(2) === "(" && !/^(not|defined|ref|exists|length|scalar)$/.test(at.text(1));
  const isVariable = at.token(1)?.kind === "variable" && /^[$@]\w/.test(at.text(1));
  if (/^[!%*]$/.test(at.text(-1)) || !(isCall || isVariable)) return undefined;
  let end = isCall ? at.past(2) : 2;
  for (;;) {
    if (at.text(end) === "->")
      end = /^[[{(]$/.test(at.text(end + 1)) || at.text(end + 2) !== "(" ? at.past(end + 1) : at.past(end + 2);
    else if (/^[[{]$/.test(at.text(end))) end = at.past(end);
    else break;
  }
  const operator = at.text(end);
  if (!COMPARISON.test(operator) || /^(\( )*(!|not) /.test([1, 2, 3].map((step) => `${at.text(end + step)} `).join("")))
    return undefined;
  const name = `"!" before "${operator}", because it negates only the left side`;
  return objection(5.042, "warns", name, "Put the comparison in parentheses, or use the opposite operator.");
}

const REMOVED_FUNCTIONS = new Map([
  ["POSIX::tmpnam", objection(5.026, "dies", "POSIX::tmpnam", "Use File::Temp.")],
  ["File::Glob::glob", objection(5.03, "dies", "File::Glob::glob", "Use File::Glob::bsd_glob.")],
]);

function objectionAt(at: Cursor, { kind, text, quote }: Token): Objection | undefined {
  if (kind === "symbol") return text === "!" ? negatedOperand(at) : undefined;
  if (quote === "qw" && /(?<!\\)\\\s/.test(text) && at.tokens.some((token) => TURNS_ON_WARNINGS.test(token.text)))
    return objection(
      5.044,
      "warns",
      "a backslash before a blank in qw(), which escapes nothing",
      "Write the list with quotes and commas.",
    );
  if (kind === "variable" && at.text(1) === "=") {
    if (text === "$[" && /^[1-9]/.test(at.text(2)))
      return objection(5.03, "refuses", "an assignment to $[", "Count from 0.");
    if (text === "$*" && at.text(-1) !== "->")
      return objection(5.03, "refuses", "the variable $*", "Use the /m flag on each pattern.");
    if (text === "$/" && at.ahead(4) === "= \\ 0 ;") return objection(5.028, "dies", "$/ = \\0", "Set $/ to undef.");
  }
  if (kind !== "word") return undefined;
  if (text === "my" && at.startsStatement && /^[$@%]\w+ if 0 ;$/.test(at.ahead(4)))
    return objection(
      5.03,
      "refuses",
      '"my" under a false condition',
      "Use a state variable, or declare it outside the sub.",
    );
  const removed = REMOVED_FUNCTIONS.get(text);
  return removed && at.isCall && ![-1, -2, -3, -4].some((offset) => at.text(offset) === "eval") ? removed : undefined;
}

/** Releases are compared without their last number. Before 5.10, `use VERSION` changed nothing in its scope. */
function secondVersion(before: number, now: number): Objection | undefined {
  const instead = "Keep one `use VERSION`, at the top of the file.";
  if (before < 10 || before === now) return undefined;
  if (before >= 39 || now >= 39 || (before >= 11 && now < 11))
    return objection(5.04, "refuses", `"use v5.${now}" where "use v5.${before}" is in force`, instead);
  return objection(5.04, "warns", `"use v5.${now}" where "use v5.${before}" is in force`, instead);
}

/** The first use of each kind. */
export function retiredCode(tokens: Token[]): RetiredCode[] {
  const found = new Map<string, RetiredCode>();
  const add = (item: Objection | undefined, line: number) => {
    if (item && !found.has(item.instead)) found.set(item.instead, { ...item, line });
  };
  const at = new Cursor(tokens);
  /** The `use VERSION` in force in each open block. */
  const versions = [0];
  let isQuiet = false;
  for (const [index, token] of tokens.entries()) {
    at.index = index;
    const { kind, text, line } = token;
    if (kind === "symbol" && text === "{") versions.push(versions.at(-1) ?? 0);
    else if (kind === "symbol" && text === "}" && versions.length > 1) versions.pop();
    else if (kind === "word" && text === "no" && at.text(1) === "warnings")
      isQuiet ||=
        at.text(2) === ";" ||
        [2, 3, 4].some((step) => /\b(all|syntax|precedence|qw|deprecated)\b/.test(at.token(step)?.text ?? ""));
    else if (kind === "word" && text === "use" && at.token(1)?.kind === "number" && at.startsStatement) {
      const minor = Math.floor(Math.round((perlNumber(at.text(1)) - 5) * 1e6) / 1e3);
      const item = secondVersion(versions.splice(-1, 1, minor)[0] ?? 0, minor);
      add(isQuiet && item?.effect === "warns" ? undefined : item, line);
    } else {
      const item = objectionAt(at, token);
      add(isQuiet && item?.effect === "warns" ? undefined : item, line);
    }
  }
  const jump = jumpIntoBlock(tokens);
  if (jump)
    add(objection(5.044, "dies", "a goto into a block", "Move the label out of the block, or use a condition."), jump);
  return [...found.values()];
}
