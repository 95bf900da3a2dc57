// Edits single lines of tests and configure scripts.

import { moduleOfFile } from "../perl/names.ts";
import { type Token, tokenise } from "../perl/source/tokens.ts";
import { isName, isSymbol, quoteOf, statementsOf } from "./perl-lists.ts";
import { leadOf, lineAbove, splice, startsLine } from "./style.ts";

/** Adds `use lib '.';` before the first statement that names the file `loaded`, or its module. */
export function useLibDot(text: string, loaded: string): string {
  const tokens = tokenise(text);
  const names = [loaded, ...(loaded.endsWith(".pm") ? [moduleOfFile(loaded)] : [])];
  const words = (token: Token) => (isName(token) ? token.text.split(/\s+/) : []);
  for (const statement of statementsOf(tokens)) {
    const [first, second] = statement;
    const said = statement.flatMap(words);
    if (first?.text === "use" && second?.text === "lib" && said.includes(".")) return text;
    if (!first || first.text === "package" || !said.some((word) => names.includes(word))) continue;
    const quote = quoteOf(tokens.filter((_, index) => isName(tokens[index - 1], "lib")));
    const line = `use lib ${quote}.${quote};`;
    return startsLine(text, first.start)
      ? lineAbove(text, first.start, leadOf(text, first.start) + line)
      : splice(text, first.start, first.start, `${line} `);
  }
  return text;
}

/** Whether the string at `index` is the command of `system`, `exec` or an `open` of a pipe. */
function isCommand(tokens: Token[], index: number): boolean {
  const [previous, earlier] = [tokens[index - 1], tokens[index - 2]];
  if (isSymbol(previous, ",")) return earlier?.kind === "string" && /^(-\||\|-)$/.test(earlier.text);
  const at = isSymbol(previous, "(") ? index - 2 : index - 1;
  return (
    tokens[at]?.kind === "word" && /^(system|exec|readpipe)$/.test(tokens[at].text) && !isSymbol(tokens[at - 1], "->")
  );
}

/** What stands in place of a string that starts with the word perl. The path gets quotes, since it may have a space. */
function withOwnPerl({ kind, text, quote }: Token, source: string, next: Token | undefined): string | undefined {
  const rest = text.slice("perl".length);
  if (kind === "command") return /^qx\s*['"]/.test(source) ? undefined : source.replace("perl", () => '"$^X"');
  if (quote === "qw") return `$^X${rest.trim() && `, ${source.replace(/perl\s+/, "")}`}`;
  if (rest === "") return isSymbol(next, ",", "=>") ? "$^X" : undefined;
  const isLiteral = quote === "'" || quote === "q";
  if (isLiteral && /[$@\\]/.test(rest)) return undefined;
  return /[{}]/.test(rest)
    ? `"\\"$^X\\"${rest.replace(/\\.|"/g, (part) => (part === '"' ? '\\"' : part))}"`
    : `qq{"$^X"${rest}}`;
}

/**
 * Writes `$^X` in each command that starts with a literal perl. Undefined where the author may mean the one on PATH, and
 * in taint mode, which refuses to run `$^X`.
 */
export function useOwnPerl(text: string): string | undefined {
  const tokens = tokenise(text);
  const namesPath = tokens.some((token, index) => token.text === "$ENV" && tokens[index + 2]?.text === "PATH");
  if (namesPath || /^#!.*\s-\w*[Tt]/.test(text)) return undefined;
  return tokens.reduceRight((edited, token, index) => {
    const runs = token.kind === "command" || (token.kind === "string" && isCommand(tokens, index));
    if (!runs || !/^perl(\s|$)/.test(token.text)) return edited;
    const replacement = withOwnPerl(token, text.slice(token.start, token.end), tokens[index + 1]);
    return replacement ? splice(edited, token.start, token.end, replacement) : edited;
  }, text);
}
