// Keeps a small piece of JSON from one run to the next. Losing it only ever costs time.

import fs from "node:fs";
import { remove, writeFile } from "./files.ts";

/** Undefined when the file is absent, damaged, or in another layout. */
export function readStored<T>(file: string, layout: number): T | undefined {
  try {
    const stored = JSON.parse(fs.readFileSync(file, "utf8"));
    return stored.layout === layout ? stored.value : undefined;
  } catch {
    return undefined;
  }
}

/** A run that reads meanwhile sees the old whole or the new whole. */
export function store(file: string, layout: number, value: unknown): void {
  const draft = `${file}.${process.pid}`;
  try {
    writeFile(draft, JSON.stringify({ layout, value }));
    fs.renameSync(draft, file);
  } catch {
    for (const leftover of [draft, file]) if (fs.existsSync(leftover)) remove(leftover);
  }
}

/** Changes whenever the file does. It holds the inode's change time, which no tool can set back. */
export const lastingStamp = ({ ino, size, mtimeMs, ctimeMs }: fs.Stats): string =>
  `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
