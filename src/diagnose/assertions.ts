// Reads what test libraries print about a failed assertion.

import { type Mention, mentionsIn } from "./perl-errors.ts";

/** What a test library printed about one failed assertion. */
export interface FailureBlock {
  /** 0 outside any subtest. */
  depth: number;
  /** Its lines, without their "#". */
  lines: string[];
  mentions: Mention[];
  reason?: string;
  /** The names of the subtests around it, the outermost first. */
  subtests: string[];
}

const COMMENT = /^( *)# ?(.*)$/s;
const OPENING = /^\s*(?:Failed test\b|Test \d+ got:)/;
const CLOSING = /^\s*(?:Looks like |Tests were run but|No tests run|Seeded srand|Subtest: |Failed \(TODO\) test)/;

/** Older libraries say "in FILE at line N", or "(FILE at line N)". */
function placesIn(line: string): Mention[] {
  const end = / at line (\d{1,9})/.exec(line);
  if (!end) return mentionsIn(line);
  const before = line.slice(0, end.index);
  const start = Math.max(before.lastIndexOf("(") + 1, before.includes(" in ") ? before.lastIndexOf(" in ") + 4 : 0);
  return [{ file: before.slice(start), line: Number(end[1]) }];
}

/** Reads the failures that Test::More, Test2 and Test.pm describe in comments. */
export function failureBlocks(lines: Iterable<string>): FailureBlock[] {
  const blocks: FailureBlock[] = [];
  let open: FailureBlock | undefined;
  /** Why a subtest with no failed assertion failed. It comes before the subtest's own block. */
  let reason: string | undefined;
  for (const line of lines) {
    const [, indent = "", text] = COMMENT.exec(line) ?? [];
    if (text === undefined) continue;
    if (indent && /^(Looks like you planned|No tests run|Tests were run but)/.test(text)) reason = text;
    const isDeeper = indent.length >> 2 > (open?.depth ?? 0);
    if (isDeeper && !reason && !OPENING.test(text) && !CLOSING.test(text) && mentionsIn(text).length) reason = text;
    if (OPENING.test(text)) {
      open = { depth: indent.length >> 2, lines: [], mentions: [], reason, subtests: [] };
      reason = undefined;
      blocks.push(open);
    } else if (CLOSING.test(text) || indent.length >> 2 !== open?.depth) open = undefined;
    if (!open || open.lines.length >= 60) continue;

    // A test's name may itself read like a place, so a line that is only a place wins.
    const isPlaceLine = /^\s*(at|in) .* line \d+\.?$/.test(text);
    const isFirstPlaceLine = isPlaceLine && !/^[ \t]*(at|in) .* line \d+\.?$/m.test(open.lines.join("\n"));
    if (open.lines.length === 0 || isFirstPlaceLine || text.startsWith("Caught exception in subtest"))
      open.mentions.unshift(...placesIn(` ${text}`));
    open.lines.push(text);
  }
  return blocks;
}

/** For each failed top-level assertion, the blocks that explain it: of a subtest, only the innermost. */
export function innermost(blocks: FailureBlock[]): { outer?: FailureBlock; causes: FailureBlock[] }[] {
  const groups: { outer?: FailureBlock; causes: FailureBlock[] }[] = [];
  let causes: FailureBlock[] = [];
  for (const [index, block] of blocks.entries()) {
    const wrapsPrevious = (blocks[index - 1]?.depth ?? 0) > block.depth;
    const name = /Failed test '(.*)'/.exec(block.lines[0] ?? "")?.[1];
    if (!wrapsPrevious) causes.push(block);
    for (let at = index - 1; name && (blocks[at]?.depth ?? 0) > block.depth; at--) blocks[at]?.subtests.unshift(name);
    if (block.depth > 0) continue;
    groups.push({ outer: block, causes });
    causes = [];
  }
  return causes.length ? [...groups, { causes }] : groups;
}

/** A block as a message: its place is the annotation's own. */
export function blockText({ lines, reason = "", subtests }: FailureBlock): string {
  const place = lines.findIndex((line) => /^\s*(at|in) .* line \d+\.?$/.test(line));
  const [first = "", ...rest] = lines.filter((_, index) => index !== place);
  const text = [first.trim(), ...rest, reason].join("\n").trimEnd();
  return subtests.length ? `${text}\nIn subtest ${subtests.join(" › ")}` : text;
}
