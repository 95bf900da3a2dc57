// Shows that a stage is still at work: one line that redraws itself on a terminal, and plain lines elsewhere.

import { formatSeconds, type Paint } from "../report/plain.ts";
import { shorten } from "../system/text.ts";

const REDRAW_MS = 100;
/** How long a stage may print nothing before a plain line says so. Each further line waits longer. */
const FIRST_SILENCE_MS = 5000;
const LONGEST_SILENCE_MS = 60_000;

export interface Progress {
  /** Takes what the stage printed. */
  log(text: string): void;
  stop(): void;
}

function clock(stage: string): () => string {
  const started = performance.now();
  return () => `… ${stage.padEnd(10)} ${formatSeconds((performance.now() - started) / 1000)}`;
}

/** In place of the output, its latest line. Spaces wipe the line, so that it needs no escape code. */
export function redrawnLine(stage: string, stream: NodeJS.WriteStream, paint: Paint): Progress {
  const heading = clock(stage);
  let [latest, width] = ["", 0];
  const ticker = setInterval(() => {
    const line = shorten(`${heading()}  ${latest.replace(/[^ -~]/g, " ")}`, (stream.columns || 80) - 1);
    stream.write(`\r${paint("faint", line)}${" ".repeat(Math.max(0, width - line.length))}`);
    width = line.length;
  }, REDRAW_MS);
  return {
    log(text) {
      latest = text.trim().split("\n").at(-1) || latest;
    },
    stop() {
      clearInterval(ticker);
      // The terminal has put ^C at the line's end, if that is what stopped the stage.
      if (width) stream.write(`\r${" ".repeat(Math.min(width + 2, (stream.columns || 80) - 1))}\r`);
    },
  };
}

/** All the output, and a line with the time whenever there has long been none. */
export function plainLines(stage: string, print: (text: string) => void): Progress {
  const heading = clock(stage);
  let timer: NodeJS.Timeout | undefined;
  function wait(ms: number): void {
    clearTimeout(timer);
    timer = setTimeout(() => {
      print(heading());
      wait(Math.min(2 * ms, LONGEST_SILENCE_MS));
    }, ms);
  }
  wait(FIRST_SILENCE_MS);
  return {
    log(text) {
      print(text);
      wait(FIRST_SILENCE_MS);
    },
    stop: () => clearTimeout(timer),
  };
}
