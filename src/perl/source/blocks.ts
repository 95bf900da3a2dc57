// Follows the blocks of Perl source, to tell code that always runs from code that may not.

import type { Token } from "./tokens.ts";

interface Block {
  optional: boolean;
  lazy: boolean;
  begin: boolean;
  /** The statement that is being read has had a condition, an eval or a `sub`. */
  guardedSoFar: boolean;
  subSoFar: boolean;
  /** It is a `use`, whose arguments are worked out as the file compiles. */
  useSoFar: boolean;
  parens: number;
  /** Not a subscript or an anonymous hash. */
  isCode: boolean;
  /** An early way out has been seen in it, and so in the blocks around it. */
  mayBeLeft?: boolean;
}

const STATEMENT_START = { guardedSoFar: false, subSoFar: false, useSoFar: false, parens: 0 };
const OUTERMOST: Block = { ...STATEMENT_START, optional: false, lazy: false, begin: false, isCode: true };

const CONDITION = String.raw`if|elsif|else|unless|while|when|and|or|&&|\|\||//|\?`;
const CATCHING = String.raw`eval|try|catch|SKIP|TODO|exception|lives|dies\w*|throws_ok`;
/** Matches `unless`, `&&` and `eval`: what follows may not run, or may fail without harm. */
export const GUARD = new RegExp(`^(${CONDITION}|${CATCHING})$`);

function opensCode(previous?: Token): boolean {
  if (previous?.kind === "word") return !/^(do|grep|map)$/.test(previous.text);
  return previous?.kind === "prototype" || /^\$?[):;]$/.test(previous?.text ?? ";");
}

export class Blocks {
  private readonly outer: Block[] = [];
  current = { ...OUTERMOST };

  symbol(text: string, previous?: Token): void {
    const block = this.current;
    if (text === "{") {
      this.outer.push(block);
      const [optional, lazy] = [block.optional || block.guardedSoFar, block.lazy || block.subSoFar];
      const begin = block.begin || previous?.text === "BEGIN";
      this.current = { ...STATEMENT_START, optional, lazy, begin, isCode: opensCode(previous) };
    } else if (text === "}") {
      this.current = this.outer.pop() ?? block;
      // After a subscript, or a block within a condition, the statement goes on.
      if (block.isCode && this.current.parens <= 0) Object.assign(this.current, STATEMENT_START);
    } else if (text === ";") Object.assign(block, STATEMENT_START);
    else if (text === "(") block.parens++;
    else if (text.endsWith(")")) block.parens--;
    else if (GUARD.test(text)) block.guardedSoFar = true;
  }

  /** What follows an early way out is not always reached. */
  mayLeaveHere(): void {
    let block: Block | undefined = this.current;
    for (
      let depth = this.outer.length;
      block?.lazy === this.current.lazy && !block.mayBeLeft;
      block = this.outer[--depth]
    )
      block.optional = block.mayBeLeft = true;
  }
}
