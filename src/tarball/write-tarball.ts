// Writes a reproducible ustar archive.

import fs from "node:fs";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { Header } from "tar/header";
import { Pax } from "tar/pax";
import { failure } from "../findings/finding.ts";
import { chunksOf, remove, sha256OfFile } from "../system/files.ts";
import { formatBytes, LIMITS } from "../system/limits.ts";

export interface Member {
  file: string;
  size: number;
}

export interface Archive {
  path: string;
  sha256: string;
  size: number;
  /** The same files as a .zip, where that was asked for. */
  zip?: Archive;
}

export interface Tarball extends Archive {
  members: Member[];
  /** It came through the `tarball` input, and was not packed by this run. */
  given?: true;
}

export interface TarballPlan {
  folder: string;
  files: string[];
  top: string;
  /** Seconds since 1970, for every entry. */
  time: number;
  isExecutable(file: string): boolean;
  /** A path that is too long for ustar gets a pax header. Without this it is an error. */
  longNames?: boolean;
}

const BLOCK = 512;
const GZIP_OS_OFFSET = 9;
const GZIP_UNIX = 3;

export function checkSize(folder: string, files: string[]): Member[] {
  const members = files.map((file) => ({ file, size: fs.statSync(path.join(folder, file)).size }));
  const total = members.reduce((sum, { size }) => sum + size, 0);
  if (total <= LIMITS.tarballBytes) return members;
  const largest = members.reduce((a, b) => (b.size > a.size ? b : a));
  const message = `The tarball would hold ${formatBytes(total)}; the limit is ${formatBytes(LIMITS.tarballBytes)}. The largest file is ${largest.file}.`;
  throw failure("limit-exceeded", message, { file: largest.file });
}

/** A plain ustar header. An old tar would unpack a pax extension as a stray file. */
function headerFor(name: string, mode: number, size: number, { time, longNames }: TarballPlan): Buffer {
  const block = Buffer.alloc(BLOCK);
  const type = name.endsWith("/") ? "Directory" : "File";
  new Header({ path: name, mode, size, type, uid: 0, gid: 0, mtime: new Date(time * 1000) }).encode(block);
  const trimmed = (text = "") => text.replace(/\/$/, "");
  if (trimmed(new Header(block).path) === trimmed(name)) return block;
  if (longNames) return Buffer.concat([new Pax({ path: name, mtime: new Date(time * 1000) }).encode(), block]);
  const file = name.slice(name.indexOf("/") + 1);
  const hint = "Shorten it: a tar header takes 100 bytes of name, after 155 bytes of folders.";
  throw failure("dist-failed", `The path ${file} is too long for a portable tarball.`, { file, hint });
}

function* blocksOf(plan: TarballPlan, members: Member[]): Generator<Buffer> {
  const { folder, top, isExecutable } = plan;
  const folders = new Set<string>();
  let written = 0;
  for (const { file, size } of members) {
    const name = `${top}/${file}`;
    const parents = [...name.matchAll(/\//g)]
      .map(({ index }) => name.slice(0, index + 1))
      .filter((parent) => !folders.has(parent));
    for (const parent of parents) folders.add(parent);
    const headers = [
      ...parents.map((parent) => headerFor(parent, 0o755, 0, plan)),
      headerFor(name, isExecutable(file) ? 0o755 : 0o644, size, plan),
    ];
    yield* headers;
    for (const chunk of chunksOf(path.join(folder, file), 0, size)) yield Buffer.from(chunk);
    yield Buffer.alloc(-size & (BLOCK - 1));
    written += Buffer.concat(headers).length / BLOCK + Math.ceil(size / BLOCK);
  }
  // Two empty blocks end it, and old tars read in records of twenty.
  yield Buffer.alloc((2 + ((20 - ((written + 2) % 20)) % 20)) * BLOCK);
}

/** Joins small pieces, since zlib passes each one to another thread. */
function* batched(pieces: Iterable<Buffer>): Generator<Buffer> {
  let held: Buffer[] = [];
  let size = 0;
  for (const piece of pieces) {
    held.push(piece);
    size += piece.length;
    if (size < 256 * 1024) continue;
    yield Buffer.concat(held);
    [held, size] = [[], 0];
  }
  yield Buffer.concat(held);
}

/** Writes the tarball whole or not at all. Its bytes depend on the plan and the files' contents alone. */
export async function writeTarball(plan: TarballPlan, target: string, signal: AbortSignal): Promise<Tarball> {
  const members = checkSize(plan.folder, plan.files.toSorted());
  const partial = `${target}.partial`;
  try {
    await pipeline(batched(blocksOf(plan, members)), createGzip(), fs.createWriteStream(partial), { signal });
    const descriptor = fs.openSync(partial, "r+");
    fs.writeSync(descriptor, Buffer.of(GZIP_UNIX), 0, 1, GZIP_OS_OFFSET);
    fs.closeSync(descriptor);
    fs.renameSync(partial, target);
  } finally {
    remove(partial);
  }
  return { path: target, sha256: sha256OfFile(target), size: fs.statSync(target).size, members };
}
