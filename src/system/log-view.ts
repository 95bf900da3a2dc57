// Shows a log file as it grows.

import fs from "node:fs";
import { chunksOf } from "./files.ts";
import { formatBytes } from "./limits.ts";
import { LineSplitter, linesOf } from "./lines.ts";
import { count } from "./text.ts";

const HEAD_BYTES = 256 * 1024;
const TAIL_BYTES = 32 * 1024;

/** Shows a growing log file: its head as it is written, its tail at the end, and a repeated line once. */
export class LogView {
  private readonly splitter = new LineSplitter();
  private position = 0;
  private previous: string | undefined;
  private repeats = 0;

  constructor(
    private readonly file: string,
    private readonly log: (text: string) => void,
  ) {}

  get size(): number {
    return fs.statSync(this.file, { throwIfNoEntry: false })?.size ?? 0;
  }

  update(): void {
    if (this.size <= this.position) return;
    for (const chunk of chunksOf(this.file, this.position, HEAD_BYTES)) {
      this.position += chunk.length;
      this.show([...this.splitter.push(chunk)]);
    }
  }

  finish(): void {
    this.update();
    const size = this.size;
    const tailStart = Math.max(this.position, size - TAIL_BYTES);
    if (tailStart > this.position) {
      this.show([
        ...this.splitter.end(),
        `[${formatBytes(tailStart - this.position)} left out; all of it is in ${this.file}]`,
      ]);
      this.show([...linesOf(this.file, tailStart, size)]);
    } else if (size > this.position) {
      for (const chunk of chunksOf(this.file, this.position, size)) this.show([...this.splitter.push(chunk)]);
    }
    this.show([...this.splitter.end()]);
    if (this.repeats > 0) this.log(this.repeatNote());
  }

  private show(lines: string[]): void {
    const shown: string[] = [];
    for (const line of lines) {
      if (line === this.previous) {
        this.repeats++;
        continue;
      }
      if (this.repeats > 0) shown.push(this.repeatNote());
      shown.push(line);
      this.previous = line;
      this.repeats = 0;
    }
    if (shown.length) this.log(shown.join("\n"));
  }

  private repeatNote(): string {
    return this.repeats === 1 ? (this.previous ?? "") : `[repeated ${count(this.repeats, "more time")}]`;
  }
}
