// Reads the rows of a few packages from PAUSE's index and permissions, as the files stream by.

import fs from "node:fs";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { fileURLToPath } from "node:url";
import { createGunzip } from "node:zlib";
import { fetch } from "undici";
import { dispatcherFor } from "./http.ts";

export interface IndexRow {
  /** "undef" where the package has none. */
  version: string;
  /** Below authors/id/, such as K/KI/KIT/Text-Tally-0.31.tar.gz. */
  path: string;
}

export interface Permission {
  user: string;
  isOwner: boolean;
}

/** By the package's name in lower case, as PAUSE ignores case. */
export type Rows<Row> = Map<string, Row[]>;

const LONGEST_ROW = 64 * 1024;

class Absent extends Error {}

/** A CPAN mirror's copies of PAUSE's files. A method rejects with the reason when its file cannot be had whole. */
export class IndexFiles {
  constructor(
    private readonly mirror: string,
    private readonly signal: AbortSignal,
  ) {}

  versions(packages: string[]): Promise<Rows<IndexRow>> {
    return this.rows("modules/02packages.details.txt", packages, /\s+/, ([version = "undef", path = ""]) => ({
      version,
      path,
    }));
  }

  permissions(packages: string[]): Promise<Rows<Permission>> {
    return this.rows("modules/06perms.txt", packages, /,/, ([user = "", kind]) => ({ user, isOwner: kind !== "c" }));
  }

  /** Whether the mirror has this upload. */
  async has(user: string, name: string): Promise<boolean> {
    try {
      const chunks = await this.open(`authors/id/${user.slice(0, 1)}/${user.slice(0, 2)}/${user}/${name}`);
      for await (const chunk of chunks) return isGzip(chunk);
    } catch {
      // Not known to be there.
    }
    return false;
  }

  private async rows<Row>(file: string, packages: string[], separator: RegExp, read: (fields: string[]) => Row) {
    const wanted = new Set(packages.map((name) => name.toLowerCase()));
    const found: Rows<Row> = new Map();
    const chunks = await this.open(`${file}.gz`).catch((error) => {
      if (error instanceof Absent) return this.open(file);
      throw error;
    });
    await eachRow(chunks, this.signal, (row) => {
      const name = row.slice(0, row.search(separator)).toLowerCase();
      if (wanted.has(name)) found.set(name, [...(found.get(name) ?? []), read(row.trim().split(separator).slice(1))]);
    });
    return found;
  }

  private async open(file: string): Promise<AsyncIterable<Buffer>> {
    const url = new URL(`${this.mirror}/${file}`);
    if (url.protocol === "file:") {
      if (!fs.existsSync(url)) throw new Absent("the mirror does not have it");
      return fs.createReadStream(fileURLToPath(url));
    }
    const headers: Record<string, string> = { "user-agent": "dist-build", "accept-encoding": "identity" };
    const login = Buffer.from(decodeURIComponent(`${url.username}:${url.password}`));
    if (url.username) headers.authorization = `Basic ${login.toString("base64")}`;
    [url.username, url.password] = ["", ""];
    const response = await fetch(url, { headers, signal: this.signal, dispatcher: dispatcherFor(url) });
    if (response.ok && response.body) return Readable.fromWeb(response.body);
    await response.body?.cancel();
    if (response.status === 404) throw new Absent("the mirror does not have it");
    throw new Error(`the mirror answered with ${response.status}`);
  }
}

const isGzip = (start: Buffer) => start[0] === 0x1f;

/** Hands `take` each row below the header. A server may have undone the compression, so the bytes say if there is any. */
async function eachRow(chunks: AsyncIterable<Buffer>, signal: AbortSignal, take: (row: string) => void): Promise<void> {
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
