// Splits a step's script into statements and words. Nothing in it is run or expanded.

import { split } from "shlex";

export interface Statement {
  /** As it is written, with its here-documents. */
  text: string;
  /** The words of each command of the pipeline, without their quotes. What follows `||` is left out. */
  commands: string[][];
  /** Where `>` or `>>` sends the output. */
  target?: string;
  /** An `if`, a loop or a function. Its commands may run once, often or never. */
  isCompound?: boolean;
}

const CLOSERS: Record<string, string> = { "${{": "}}", "$(": ")", "${": "}", '"': '"', "`": "`", "'": "'" };
const OPERATOR = /\n|&&|\|\||\d?(?:<<<|<<-?|>>|>&|>|<)|&>>?|[;&|()]/y;
const SPACE = /(?:[ \t\r]|\\\n|\\$)+|#.*/y;
const OPENS = /^(if|for|while|until|case|\{)$/;
const CLOSES = /^(fi|done|esac|\})$/;
const BEFORE_COMMAND = /^(if|while|until|then|elif|else|do|!|\{)$/;

function matchAt(pattern: RegExp, script: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.exec(script)?.[0];
}

/** Where the character, the quoted text or the substitution that starts at `at` ends. */
function endOfPiece(script: string, at: number, inQuotes = false): number {
  if (script[at] === "\\") return at + 2;
  const [opener, closer] = Object.entries(CLOSERS).find(([text]) => script.startsWith(text, at)) ?? [];
  if (!opener || !closer || (inQuotes && opener === "'")) return at + 1;
  let end = at + opener.length;
  while (end < script.length && !script.startsWith(closer, end))
    end = opener === "'" ? end + 1 : endOfPiece(script, end, opener === '"');
  return end + closer.length;
}

function unquoted(word: string): string {
  try {
    return split(word).join(" ");
  } catch {
    return word;
  }
}

interface ShellToken {
  text: string;
  isWord: boolean;
  start: number;
  end: number;
}

/** The line end before a here-document reaches to that document's end. */
function tokensOf(script: string): ShellToken[] {
  const tokens: ShellToken[] = [];
  const delimiters: string[] = [];
  for (let start = 0, end = 0; start < script.length; start = end) {
    const space = matchAt(SPACE, script, start);
    const operator = matchAt(OPERATOR, script, start);
    end = start + (space ?? operator ?? "").length;
    if (space) continue;
    while (!operator && end < script.length && !/[ \t\r\n;&|()<>]/.test(script.charAt(end)))
      end = endOfPiece(script, end);
    const text = operator ?? unquoted(script.slice(start, end).replaceAll("\\\n", ""));
    if (/^\d?<<-?$/.test(tokens.at(-1)?.text ?? "")) delimiters.push(text);
    while (operator === "\n" && delimiters.length && end < script.length) {
      const line = matchAt(/.*\n?/y, script, end) || " ";
      end += line.length;
      if (line.trim() === delimiters[0]) delimiters.shift();
    }
    tokens.push({ text, isWord: !operator, start, end });
  }
  return tokens;
}

function statementOf(tokens: ShellToken[], text: string, isCompound: boolean): Statement {
  const commands: string[][] = [[]];
  let target: string | undefined;
  for (const [index, token] of tokens.entries()) {
    const before = tokens[index - 1];
    const redirection = before && !before.isWord && /[<>]/.test(before.text) ? before.text : undefined;
    const words = commands.at(-1) ?? [];
    if (!token.isWord) {
      if (token.text === "||" && !isCompound) break;
      if (!/[<>]/.test(token.text)) commands.push([]);
    } else if (redirection) {
      if (/^[1&]?>>?$/.test(redirection) && token.text !== "/dev/null") target = token.text;
    } else if (words.length || !(BEFORE_COMMAND.test(token.text) || CLOSES.test(token.text))) words.push(token.text);
  }
  return { text, commands: commands.filter((words) => words.length), target, isCompound };
}

/** A subshell is given as `pushd .` and `popd` around its statements. */
export function statementsOf(script: string): Statement[] {
  const statements: Statement[] = [];
  let tokens: ShellToken[] = [];
  let depth = 0;
  let isCompound = false;
  for (const token of tokensOf(`${script}\n`)) {
    const last = tokens.at(-1);
    const startsCommand = !last?.isWord || BEFORE_COMMAND.test(last.text);
    if (token.isWord && startsCommand && OPENS.test(token.text)) [depth, isCompound] = [depth + 1, true];
    if (token.isWord && startsCommand && CLOSES.test(token.text)) depth = Math.max(0, depth - 1);
    const isSubshell = !token.isWord && (token.text === "(" ? !last : token.text === ")" && last?.text !== "(");
    const goesOn = last && !last.isWord && /^\|+$/.test(last.text);
    if (goesOn && token.text === "\n") continue;
    if (token.isWord || depth || !(isSubshell || /^(\n|;|&&?)$/.test(token.text))) {
      tokens.push(token);
      continue;
    }
    const text = script.slice(tokens[0]?.start, /^[\n&]$/.test(token.text) ? token.end : token.start);
    // A comment at the end of the line is kept, and a backslash that continues nothing is not.
    if (last) statements.push(statementOf(tokens, text.replace(/[\s\\]+$/, ""), isCompound));
    if (isSubshell) statements.push({ text: token.text, commands: [token.text === "(" ? ["pushd", "."] : ["popd"]] });
    [tokens, isCompound] = [[], false];
  }
  return tokens.length ? [...statements, statementOf(tokens, script.slice(tokens[0]?.start).trim(), true)] : statements;
}

/** Matches `if [ a = b ]; then …; else …; fi`, with no `elif` and no other `if` in it. */
const SIMPLE_IF =
  /^if\s+(?<test>\[[^;\n|&]*\])\s*[;\n]\s*then\s(?!.*\b(el)?if\s)(?<yes>.*?)(?:[;\n]\s*else\s(?<no>.*))?[;\n]\s*fi$/s;

/** The branch that such an `if` takes. Undefined if `expand` leaves a variable in its test. */
export function takenBranch(text: string, expand: (words: string[]) => string[]): string | undefined {
  const { test = "", yes, no = "" } = SIMPLE_IF.exec(text)?.groups ?? {};
  const [statement] = statementsOf(test);
  const [, left = "", operator = "", right = "", ...end] = expand(statement?.commands[0] ?? []);
  if (end.length !== 1 || !/^(==?|!=)$/.test(operator) || /[$`*?[]/.test(left + right)) return undefined;
  return (left === right) === (operator !== "!=") ? yes : no;
}
