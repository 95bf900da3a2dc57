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
  /** The last lines that the test printed since the failure before this one. */
  before: string[];
}

export const MOST_LINES_BEFORE = 5;
/** Matches `at t/sum.t line 6.`: a line that holds nothing but a place. */
export const PLACE_LINE = /^\s*(at|in) .* line \d+\.?$/;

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
  let before: string[] = [];
  for (const line of lines) {
    const [, indent = "", text] = COMMENT.exec(line) ?? [];
    const isOwn = text === undefined || (!open && !OPENING.test(text) && !CLOSING.test(text));
    if (isOwn && (text ?? line).trim()) before = [...before.slice(1 - MOST_LINES_BEFORE), line];
    if (text === undefined) continue;
    if (indent && /^(Looks like you planned|No tests run|Tests were run but)/.test(text)) reason = text;
    const isDeeper = indent.length >> 2 > (open?.depth ?? 0);
    if (isDeeper && !reason && !OPENING.test(text) && !CLOSING.test(text) && mentionsIn(text).length) reason = text;
    if (OPENING.test(text)) {
      open = { depth: indent.length >> 2, lines: [], mentions: [], reason, subtests: [], before };
      [reason, before] = [undefined, []];
      blocks.push(open);
    } else if (CLOSING.test(text) || indent.length >> 2 !== open?.depth) open = undefined;
    if (!open || open.lines.length >= 60) continue;

    // A test's name may itself read like a place, so a line that is only a place wins.
    const isFirstPlaceLine = PLACE_LINE.test(text) && !open.lines.some((earlier) => PLACE_LINE.test(earlier));
    if (open.lines.length === 0 || isFirstPlaceLine || text.startsWith("Caught exception in subtest"))
      open.mentions.unshift(...placesIn(` ${text}`));
    open.lines.push(text);
  }
  return blocks;
}

/** For each failed top-level assertion, the blocks that explain it. For a subtest, those are the innermost ones. */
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

/** A block as a message. Its place is left out, because the finding has it. */
export function blockText({ lines, reason = "", subtests }: FailureBlock): string {
  const place = lines.findIndex((line) => PLACE_LINE.test(line));
  const [first = "", ...rest] = lines.filter((_, index) => index !== place);
  const text = [first.trim(), ...rest, reason].join("\n").trimEnd();
  return subtests.length ? `${text}\nIn subtest ${subtests.join(" › ")}` : text;
}
