// Reads CPAN's index (02packages) and PAUSE's permissions (06perms) row by row, as they stream by.

import { pipeline } from "node:stream/promises";
import { createGunzip } from "node:zlib";

/** A module in one release. `version` is the module's, or "undef"; `release` is a path below authors/id/. */
export interface IndexRow {
  module: string;
  version: string;
  release: string;
}

/** A row of the index, or of a module's history. */
export function parseRow(row: string): IndexRow | undefined {
  const [, module, version = "", release = ""] = /^([\w:']+)\s+(\S+)\s+(\S+)\s*$/.exec(row) ?? [];
  return module ? { module, version, release } : undefined;
}

const LONGEST_ROW = 64 * 1024;

export const isGzip = (start: Buffer) => start[0] === 0x1f;

/** Hands `take` each row below the header. A server may have undone the compression, so the bytes say if there is any. */
export async function eachRow(
  chunks: AsyncIterable<Buffer>,
  signal: AbortSignal,
  take: (row: string) => void,
): Promise<void> {
  const iterator = chunks[Symbol.asyncIterator]();
  const first = await iterator.next();
  if (first.done) throw new Error("it is empty");
  async function* whole() {
    try {
      yield first.value;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  async function split(text: AsyncIterable<Buffer>) {
    let rest = "";
    let isHeader = true;
    for await (const chunk of text) {
      const rows = (rest + chunk.toString("latin1")).split("\n");
      rest = rows.pop() ?? "";
      if (rest.length > LONGEST_ROW) throw new Error("it is not a list of packages");
      for (const row of rows) {
        if (!isHeader) take(row);
        else if (!row.trim()) isHeader = false;
        else if (!/^([\w-]+:|\s+[^\s<])/.test(row)) throw new Error("it is not a list of packages");
      }
    }
    if (isHeader) throw new Error("it is not a list of packages");
    if (rest) throw new Error("it is cut short");
  }
  await (isGzip(first.value) ? pipeline(whole, createGunzip(), split, { signal }) : pipeline(whole, split, { signal }));
}
