// A place among a file's tokens, from which a rule looks around.

import type { Token } from "./tokens.ts";

const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}" };
/** Keeps the reading of a file linear, however its brackets nest. */
const FARTHEST = 200;

export class Cursor {
  index = 0;

  constructor(readonly tokens: Token[]) {}

  token(offset = 0): Token | undefined {
    return this.tokens[this.index + offset];
  }

  /** Anything quoted reads as `""`, and what lies beyond the file as `;`. */
  text(offset = 0): string {
    const token = this.token(offset);
    return token ? (token.quote ? '""' : token.text) : ";";
  }

  /** The next few tokens, with a space between each two. */
  ahead(count: number): string {
    return Array.from({ length: count }, (_, offset) => this.text(offset + 1)).join(" ");
  }

  /** Whether no blank comes before the token. */
  touches(offset: number): boolean {
    return this.token(offset)?.spaced === false;
  }

  /** The offset after the token, or after its closing bracket. */
  past(offset: number): number {
    const open = this.text(offset);
    const close = CLOSERS[open];
    let end = offset + 1;
    for (let depth = close ? 1 : 0; depth > 0 && end < offset + FARTHEST; end++) {
      if (this.text(end) === open) depth++;
      else if (this.text(end) === close || (close === ")" && this.text(end) === "$)")) depth--;
    }
    return end;
  }

  get startsStatement(): boolean {
    return /^[;{}]$/.test(this.text(-1));
  }

  /** Whether a value surely ends just before, so that this token is a binary operator. */
  get followsValue(): boolean {
    const kind = this.token(-1)?.kind;
    if (kind === "word") return this.text(-2) === "->";
    return kind === "symbol" ? /^[)\]}]$/.test(this.text(-1)) : kind !== undefined;
  }

  /** Whether this word is a keyword or a function: not a method, a hash key, or the name of a new sub. */
  get isCall(): boolean {
    const [previous, next] = [this.text(-1), this.text(1)];
    const isKey = next === "=>" || (next === "}" && previous === "{" && this.touches(-1));
    return !isKey && previous !== "->" && previous !== "sub";
  }
}
