// Finds a `goto LABEL` that enters a block from outside.

import { Cursor } from "./cursor.ts";
import type { Token } from "./tokens.ts";

interface OpenBlock {
  isSub: boolean;
  /** Equal for the branches of one `if`. */
  statement: number;
}

interface Spot {
  name: string;
  line: number;
  /** From the outermost block inward. */
  blocks: OpenBlock[];
}

function enters(jump: Spot, label: Spot): boolean {
  const shared = label.blocks.findIndex((block, depth) => block !== jump.blocks[depth]);
  if (shared < 0) return false;
  const [left, entered] = [jump.blocks.slice(shared), label.blocks.slice(shared)];
  // From a sub, a goto may reach a block of its caller. Perl also lets one branch of an `if` jump into another.
  return ![...left, ...entered].some(({ isSub }) => isSub) && left[0]?.statement !== entered[0]?.statement;
}

/** The line of the first such goto. Only a label that the file has once is followed. */
export function jumpIntoBlock(tokens: Token[]): number | undefined {
  if (!tokens.some(({ kind, text }, index) => text === "goto" && kind === "word" && tokens[index + 1]?.kind === "word"))
    return undefined;
  const jumps: Spot[] = [];
  const labels: Spot[] = [];
  const blocks: OpenBlock[] = [];
  const at = new Cursor(tokens);
  let [isSub, closed] = [false, undefined as OpenBlock | undefined];
  let chain: number | undefined;
  for (const [index, { kind, line }] of tokens.entries()) {
    at.index = index;
    const text = at.text();
    if (text === "{") {
      // A word before a brace may be a function that takes a sub, such as `try`.
      const takesSub = at.token(-1)?.kind === "word" && !/^(else|do|continue|eval)$/.test(at.text(-1));
      const isBranch = /^(\)|else)$/.test(at.text(-1));
      blocks.push({ isSub: isSub || takesSub, statement: (isBranch && chain) || index });
      [isSub, chain] = [false, isBranch ? undefined : chain];
    } else if (text === "}") closed = blocks.pop();
    else if (text === ";") isSub = false;
    else if (kind !== "word") continue;
    else if (text === "sub" || text === "method") isSub = true;
    else if (text === "else" || text === "elsif") chain = closed?.statement;
    else if (text === "goto" && at.token(1)?.kind === "word")
      jumps.push({ name: at.text(1), line, blocks: [...blocks] });
    else if (at.text(1) === ":" && (at.startsStatement || at.text(-1) === ":"))
      labels.push({ name: text, line, blocks: [...blocks] });
  }
  return jumps.find((jump) => {
    const [label, another] = labels.filter(({ name }) => name === jump.name);
    return label && !another && enters(jump, label);
  })?.line;
}
