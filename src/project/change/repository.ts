// Runs git in one repository for its exact bytes, with a time limit. No query writes there or goes to the network.

import fs from "node:fs";
import path from "node:path";
import { type SpawnContext, startChild } from "../../system/child.ts";
import { remove } from "../../system/files.ts";
import type { Env } from "../../system/platform.ts";
import { lastWords } from "../../system/text.ts";

export interface GitAccess extends SpawnContext {
  /** The path of the program. */
  git: string;
  env: Env;
  /** A folder for temporary files. */
  scratch: string;
}

/** The change cannot be known. The message says why, and the run goes on without it. */
export class NoBase extends Error {}

interface Asking {
  input?: string;
  seconds?: number;
  env?: Env;
}

const MOST_BYTES = 256 * 1024 * 1024;
/** A partial clone would fetch what it lacks, and store it. */
const OFFLINE = { GIT_ALLOW_PROTOCOL: "none", GIT_NO_LAZY_FETCH: "1", GIT_LFS_SKIP_SMUDGE: "1" };

export class Repository {
  /** Naming the place makes git accept a repository of another user, as in a job container. */
  constructor(
    readonly access: GitAccess,
    readonly root: string,
    private readonly env: Env = {},
  ) {}

  /** This repository, able to read the objects of `other` too. */
  withObjectsOf(other: Repository): Repository {
    const objects = path.join(other.root, ".git", "objects").replaceAll("\\", "/");
    const quoted = objects.includes(path.delimiter) ? `"${objects.replaceAll('"', '\\"')}"` : objects;
    return new Repository(this.access, this.root, { GIT_ALTERNATE_OBJECT_DIRECTORIES: quoted });
  }

  /** Throws `NoBase` if git fails. */
  async bytes(args: string[], { input = "", seconds = 60, env }: Asking = {}): Promise<Buffer> {
    const folder = fs.mkdtempSync(path.join(this.access.scratch, "git-"));
    const files = ["in", "out", "err"].map((name) => path.join(folder, name));
    const [given = "", printed = "", errors = ""] = files;
    fs.writeFileSync(given, input);
    const streams = files.map((file) => fs.openSync(file, file === given ? "r" : "w"));
    try {
      const place = [`--git-dir=${path.join(this.root, ".git")}`, `--work-tree=${this.root}`];
      const command = {
        file: this.access.git,
        args: [...place, "-c", "core.fsmonitor=", ...args],
        cwd: this.root,
        env: { ...this.access.env, GIT_OPTIONAL_LOCKS: "0", ...OFFLINE, ...this.env, ...env },
      };
      const { ok, timedOut, ending } = await startChild(command, streams, seconds, this.access).exit;
      if (timedOut) throw new NoBase(`git ${args[0]} was stopped after ${Math.ceil(seconds)} s.`);
      const said = () => lastWords(fs.readFileSync(errors, "utf8").split("\n"), 2).replace(/\/\/[^/\s]*@/g, "//");
      if (!ok) throw new NoBase(`git ${args[0]} ${ending}. ${said()}`.trim());
      if (fs.statSync(printed).size > MOST_BYTES) throw new NoBase("The change is too large to read.");
      return fs.readFileSync(printed);
    } finally {
      for (const stream of streams) fs.closeSync(stream);
      remove(folder);
    }
  }

  /** For a question that may have no answer. */
  async ask(...args: string[]): Promise<string | undefined> {
    try {
      return (await this.bytes(args)).toString().trim();
    } catch (error) {
      if (error instanceof NoBase) return undefined;
      throw error;
    }
  }

  commitOf = (name: string) => this.ask("rev-parse", "--verify", "--quiet", `${name}^{commit}`);

  /** The content of each blob, with one character for each byte. */
  async blobs(ids: string[]): Promise<Map<string, string>> {
    const all = await this.bytes(["cat-file", "--batch"], { input: ids.map((id) => `${id}\n`).join("") });
    const blobs = new Map<string, string>();
    for (let at = 0; at < all.length; ) {
      const start = all.indexOf("\n", at) + 1;
      const [id = "", , size] = all.toString("latin1", at, start - 1).split(" ");
      if (!size) throw new NoBase(`The repository does not have the object ${id}.`);
      blobs.set(id, all.toString("latin1", start, start + Number(size)));
      at = start + Number(size) + 1;
    }
    return blobs;
  }
}
