// Reads the rows of a few packages from PAUSE's index and permissions, as the files stream by.

import fs from "node:fs";
import { Readable } from "node:stream";
import { fileURLToPath } from "node:url";
import { fetch } from "undici";
import { eachRow, type IndexRow, isGzip, parseRow } from "../prereqs/index-rows.ts";
import { dispatcherFor } from "./http.ts";

export interface Permission {
  user: string;
  isOwner: boolean;
}

/** By the package's name in lower case, as PAUSE ignores case. */
export type Rows<Row> = Map<string, Row[]>;

class Absent extends Error {}

/** A CPAN mirror's copies of PAUSE's files. A method rejects with the reason when its file cannot be read whole. */
export class IndexFiles {
  constructor(
    private readonly mirror: string,
    private readonly signal: AbortSignal,
  ) {}

  versions(packages: string[]): Promise<Rows<IndexRow>> {
    return this.rows("modules/02packages.details.txt", packages, parseRow);
  }

  permissions(packages: string[]): Promise<Rows<Permission>> {
    return this.rows("modules/06perms.txt", packages, (text) => {
      const [, user = "", kind] = text.trim().split(",");
      return { user, isOwner: kind !== "c" };
    });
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

  private async rows<Row>(file: string, packages: string[], read: (text: string) => Row | undefined) {
    const wanted = new Set(packages.map((name) => name.toLowerCase()));
    const found: Rows<Row> = new Map();
    const chunks = await this.open(`${file}.gz`).catch((error) => {
      if (error instanceof Absent) return this.open(file);
      throw error;
    });
    await eachRow(chunks, this.signal, (text) => {
      const name = text.slice(0, text.search(/[\s,]/)).toLowerCase();
      const row = wanted.has(name) && read(text);
      if (row) found.set(name, [...(found.get(name) ?? []), row]);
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
