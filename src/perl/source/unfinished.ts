// Finds where a string, a block or a statement that was never ended began. Perl reports only where it noticed.

import { type Token, tokenise } from "./tokens.ts";

interface Braces {
  open: number;
  /** Undefined for a brace that is never closed. */
  close?: number;
  /** Of the statement that the brace belongs to. */
  indent: number;
}

const WORD_OPERATOR = /^(if|unless|while|until|for|foreach|and|or|xor|not|x\d*|eq|ne|lt|gt|le|ge|cmp|isa)$/;
const STATEMENT_WORD = /^(if|unless|while|until|for|foreach)$/;
/** What comes before a brace that is a part of an expression, so that a semicolon must follow the statement. */
const BEFORE_EXPRESSION_BRACE = /^(=|->|return|eval|do|sub|[$@%].*)$/;

const isSymbol = (token: Token | undefined, pattern: RegExp) => token?.kind === "symbol" && pattern.test(token.text);
const lastLineOf = ({ line, text }: Token) => line + text.split("\n").length - 1;

/** Each method answers with a line, and only where the source shows it. */
export class UnfinishedCode {
  private readonly tokens: Token[];
  private readonly rows: string[];
  private readonly braces: Braces[] = [];

  constructor(private readonly source: string) {
    this.tokens = tokenise(source);
    this.rows = source.split("\n");
    const open: Braces[] = [];
    for (const [index, token] of this.tokens.entries()) {
      if (isSymbol(token, /^\{$/)) {
        const pair = { open: index, indent: Math.min(this.indentAt(index), this.indentAt(this.statementStart(index))) };
        open.push(pair);
        this.braces.push(pair);
      } else if (isSymbol(token, /^\}$/)) Object.assign(open.pop() ?? {}, { close: index });
    }
  }

  /** A string that swallowed `line`. With `mayEndEarlier`, Perl has said that some string before that line is open. */
  stringAround(line: number, mayEndEarlier: boolean): number | undefined {
    const { tokens, source } = this;
    const last = tokens.at(-1);
    const endsInString = last?.quote !== undefined && last.text !== "" && source.endsWith(last.text);
    return tokens.find((token, index) => {
      const isNear = token.line <= line && (mayEndEarlier || line <= lastLineOf(token) + 1);
      if (!token.quote || !token.text.includes("\n") || !isNear) return false;
      // What was meant as the start of the next string has ended this one, and that string's text now reads as code.
      const next = tokens[index + 1];
      const isText = next?.kind === "word" ? !WORD_OPERATOR.test(next.text) : next?.kind !== "symbol";
      if (next && ((isText && !next.spaced) || isSymbol(next, /^\\$/))) return true;
      return endsInString && (token === last || /^[^\n]*[;,){][ \t]*\n/.test(token.text));
    })?.line;
  }

  /** The block that the indentation leaves, though no brace closes it there. */
  unclosedBlock(): number | undefined {
    const { tokens } = this;
    const outer = this.braces.findLast(({ close }) => close === undefined);
    if (!outer) return undefined;
    // The block that lacks its brace takes that of the block around it, which stands too far left.
    const suspects = this.braces.filter(
      ({ open, close, indent }) =>
        open === outer.open || (open > outer.open && close && this.startsLine(close) && this.indentAt(close) < indent),
    );
    for (let index = outer.open + 1; index < tokens.length; index++) {
      if (!this.startsLine(index) || isSymbol(tokens[index + 1], /^:$/)) continue;
      const block = suspects.findLast(({ open, close = Infinity }) => open < index && index <= close);
      if (block && this.indentAt(index) <= block.indent) return tokens[block.open]?.line;
    }
    return tokens[outer.open]?.line;
  }

  /** The last line of the statement before `line`, if it has no semicolon and `line` is indented as a new one. */
  missingSemicolonBefore(line: number): number | undefined {
    const index = this.tokens.findIndex((token) => token.line >= line);
    const [last, first] = [this.tokens[index - 1], this.tokens[index]];
    if (!last || first?.line !== line || (first.kind !== "word" && first.kind !== "variable")) return undefined;
    if (WORD_OPERATOR.test(first.text) && !STATEMENT_WORD.test(first.text)) return undefined;
    const start = this.statementStart(index - 1);
    const isCompound = /^(if|unless|elsif|else|while|until|for|foreach|sub)$/.test(this.tokens[start]?.text ?? "");
    const isNew = this.indentAt(index) === this.indentAt(start);
    return isNew && !isCompound && this.endsValue(index - 1) ? lastLineOf(last) : undefined;
  }

  private endsValue(index: number): boolean {
    const token = this.tokens[index];
    if (token?.kind === "word") return !WORD_OPERATOR.test(token.text);
    return token?.kind !== "symbol" || isSymbol(token, /^([)\]]|\+\+|--)$/) || this.expressionOpener(index) >= 0;
  }

  /** For a closing brace within an expression, the index of its opening one. Otherwise -1. */
  private expressionOpener(index: number): number {
    const { open = -1 } =
      (isSymbol(this.tokens[index], /^\}$/) && this.braces.findLast(({ close }) => close === index)) || {};
    const before = this.tokens[open - 1];
    const isSubscript = isSymbol(before, /^[\]}]$/) && !this.tokens[open]?.spaced;
    return isSubscript || BEFORE_EXPRESSION_BRACE.test(before?.text ?? "") ? open : -1;
  }

  /** The index of the first token of the statement that has the token at `index`. */
  private statementStart(index: number): number {
    let start = this.expressionOpener(index) >= 0 ? this.expressionOpener(index) : index;
    while (start > 0 && index - start < 2000) {
      const opener = this.expressionOpener(start - 1);
      if (opener < 0 && isSymbol(this.tokens[start - 1], /^[;{}]$/)) break;
      start = opener < 0 ? start - 1 : opener;
    }
    return start;
  }

  private startsLine(index: number): boolean {
    const [previous, token] = [this.tokens[index - 1], this.tokens[index]];
    return !previous || lastLineOf(previous) < (token?.line ?? 0);
  }

  private indentAt(index: number): number {
    const [blanks = ""] = /^[ \t]*/.exec(this.rows[(this.tokens[index]?.line ?? 0) - 1] ?? "") ?? [];
    return [...blanks].reduce((width, char) => (char === "\t" ? width + 8 - (width % 8) : width + 1), 0);
  }
}
