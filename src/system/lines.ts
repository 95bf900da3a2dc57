// Reads output of any size as lines.

import fs from "node:fs";
import { chunksOf } from "./files.ts";
import { LIMITS } from "./limits.ts";
import { decode } from "./text.ts";

const TAIL = LIMITS.outputLineBytes / 4;
const HEAD = LIMITS.outputLineBytes - TAIL;
const EMPTY = Buffer.alloc(0);

/** Turns chunks of bytes into lines, in bounded memory. An overlong line keeps its end, where Perl puts the place. */
export class LineSplitter {
  private pending: Buffer = EMPTY;
  private length = 0;

  *push(chunk: Buffer): Generator<string> {
    let start = 0;
    for (let end = chunk.indexOf(10); end >= 0; end = chunk.indexOf(10, start)) {
      this.hold(chunk.subarray(start, end));
      start = end + 1;
      yield this.take();
    }
    this.hold(chunk.subarray(start));
    this.pending = Buffer.from(this.pending); // The caller may reuse its buffer.
  }

  *end(): Generator<string> {
    if (this.length > 0) yield this.take();
  }

  private hold(part: Buffer): void {
    this.length += part.length;
    const all = this.pending.length === 0 ? part : Buffer.concat([this.pending, ...ends(part)]);
    this.pending = all.length > HEAD + TAIL ? Buffer.concat(ends(all)) : all;
  }

  private take(): string {
    const { pending, length } = this;
    this.pending = EMPTY;
    this.length = 0;
    const line =
      length > HEAD + TAIL
        ? `${pending.toString("utf8", 0, HEAD)} […] ${pending.toString("utf8", HEAD)}`
        : decode(pending);
    return line.endsWith("\r") ? line.slice(0, -1) : line;
  }
}

const ends = (bytes: Buffer) =>
  bytes.length > HEAD + TAIL ? [bytes.subarray(0, HEAD), bytes.subarray(-TAIL)] : [bytes];

export function* linesOf(file: string, start = 0, end = Infinity): Generator<string> {
  const splitter = new LineSplitter();
  for (const chunk of chunksOf(file, start, end)) yield* [...splitter.push(chunk)];
  yield* splitter.end();
}

/** A file's lines; of a large file, those of its start and of its end. Nothing when it is absent. */
export function excerptOf(file: string, headBytes = 1024 * 1024, tailBytes = 512 * 1024): string[] {
  const size = fs.statSync(file, { throwIfNoEntry: false })?.size ?? 0;
  if (size === 0) return [];
  if (size <= headBytes + tailBytes) return [...linesOf(file)];
  return [...linesOf(file, 0, headBytes), "[…]", ...linesOf(file, size - tailBytes, size)];
}
