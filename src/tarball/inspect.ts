// Reads an untrusted archive to its end, so that a bad one is refused before any of it is written to disk.

import fs from "node:fs";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import { createGunzip } from "node:zlib";
import { Parser } from "tar/parse";
import type { ReadEntry } from "tar/read-entry";
import { Failure, failure } from "../findings/finding.ts";
import { chunksOf } from "../system/files.ts";
import { formatBytes, LIMITS } from "../system/limits.ts";
import { listSome, shorten } from "../system/text.ts";

export interface Inspection {
  /** The folder that holds the distribution. */
  top: string;
  /** What is beside that folder, such as the ._Demo-1.02 that macOS adds. */
  extraEntries: string[];
  /** Below `top`, where "" is that folder itself. */
  worldWritable: string[];
}

const KINDS: [RegExp, string][] = [
  [/^$/, "empty"],
  [/^PK/, "a zip archive (a downloaded artifact must be unzipped first)"],
  [/^BZh/, "compressed with bzip2"],
  [/^.7zXZ/s, "compressed with xz"],
  [/^.{257}ustar/s, "a tar archive that is not compressed"],
  [/^\s*</, "a web page"],
];
const PLAIN = /^(File|OldFile|ContiguousFile|Directory|SymbolicLink|Link)$/;
/** A member has a header, perhaps an extended one, and padding. */
const OVERHEAD = 2048;
/** Each file may have a folder of its own. */
const MOST_MEMBERS = 2 * LIMITS.manifestEntries;

const isRooted = (name: string) => /^([\\/]|[A-Za-z]:)/.test(name);
const partsOf = (name: string) => name.split(/[\\/]/).filter((part) => part && part !== ".");

/** Why a member may not be unpacked, or undefined if it may. `links` are the symlinks before it. */
function faultOf({ path: name, type, linkpath = "" }: ReadEntry, links: Set<string>): string | undefined {
  const parts = partsOf(name);
  if (isRooted(name) || parts.includes("..")) return "leaves its folder";
  if (!PLAIN.test(type)) return `is a ${type}, and neither a file nor a folder`;
  if (links.size && parts.some((_, index) => links.has(parts.slice(0, index + 1).join("/"))))
    return "would be written through a symlink";
  if (type !== "SymbolicLink" && type !== "Link") return undefined;
  const from = type === "Link" ? [] : parts.slice(0, -1);
  const [top] = path.posix.join(...from, ...partsOf(linkpath)).split("/");
  return isRooted(linkpath) || top !== parts[0] ? `is a link that leaves its folder, to ${linkpath}` : undefined;
}

/** `name` is the name to use in messages. */
export async function inspect(file: string, name: string, signal: AbortSignal): Promise<Inspection> {
  const refuse = (fault: string) => failure("bad-tarball", `${name} ${fault}.`);
  const tooLarge = (what: string) => failure("limit-exceeded", `${name} holds more than ${what}, which is the limit.`);
  const [first] = chunksOf(file, 0, 512);
  const start = first?.toString("latin1") ?? "";
  if (!start.startsWith("\x1f\x8b")) {
    const kind = KINDS.find(([pattern]) => pattern.test(start))?.[1];
    throw refuse(`is not a .tar.gz file${kind ? `: it is ${kind}` : ""}`);
  }

  const tops = new Map<string, boolean>();
  const links = new Set<string>();
  const worldWritable: string[] = [];
  const seen = { members: 0, bytes: 0, streamed: 0, end: false };
  let refusal: Failure | undefined;
  function checkEntry(entry: ReadEntry): void {
    const [top, ...below] = partsOf(entry.path);
    const fault = faultOf(entry, links);
    if (fault) refusal ??= refuse(`has the member ${shorten(entry.path, 300)}, which ${fault}`);
    seen.bytes += entry.size;
    if (seen.bytes > LIMITS.tarballBytes) refusal ??= tooLarge(formatBytes(LIMITS.tarballBytes));
    if (++seen.members > MOST_MEMBERS) refusal ??= tooLarge(`${MOST_MEMBERS} members`);
    if (top) tops.set(top, below.length > 0 || entry.type === "Directory");
    if (entry.type === "SymbolicLink") links.add([top, ...below].join("/"));
    else if (top && (entry.mode ?? 0) & 0o002) worldWritable.push(below.join("/"));
    entry.resume();
  }
  const parser = new Parser({ strict: true, onReadEntry: checkEntry })
    .on("ignoredEntry", checkEntry)
    .on("eof", () => Object.assign(seen, { end: true }))
    .on("error", () => {
      refusal ??= refuse(seen.members ? "is damaged: a header in it cannot be read" : "holds no tar archive");
    });
  async function parse(chunks: AsyncIterable<Buffer>): Promise<void> {
    for await (const chunk of chunks) {
      // The parser would undo a second compression, and the count below would miss those bytes.
      if (seen.streamed === 0 && /^(1f8b|28b52ffd)/.test(chunk.toString("hex", 0, 4)))
        refusal = refuse("is compressed twice");
      seen.streamed += chunk.length;
      if (seen.streamed > LIMITS.tarballBytes + (seen.members + 100) * OVERHEAD)
        refusal ??= tooLarge(formatBytes(LIMITS.tarballBytes));
      if (!refusal && !seen.end) parser.write(chunk);
      if (refusal) throw refusal;
    }
  }

  try {
    await pipeline(fs.createReadStream(file), createGunzip(), parse, { signal });
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    if (refusal || error instanceof Failure || !code.startsWith("Z_")) throw refusal ?? error;
    throw refuse(code === "Z_BUF_ERROR" ? "is cut short" : `is damaged: ${message}`);
  }
  if (seen.members === 0) throw refuse("holds no tar archive with any file in it");
  if (!seen.end) throw refuse("is cut short");
  const [top, ...others] = [...tops.keys()].filter((entry) => !entry.startsWith("._"));
  if (!top || others.length || !tops.get(top))
    throw refuse(`does not hold one folder with all else in it, but ${listSome([...tops.keys()]) || "nothing"}`);
  return { top, extraEntries: [...tops.keys()].filter((entry) => entry !== top), worldWritable };
}
