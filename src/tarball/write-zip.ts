// Writes the files of a tarball as a reproducible .zip.

import fs from "node:fs";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import { Zip, ZipDeflate } from "fflate";
import { failure } from "../findings/finding.ts";
import { chunksOf, remove, sha256OfFile } from "../system/files.ts";
import type { Archive, TarballPlan } from "./write-tarball.ts";

const UNIX = 3;
const REGULAR_FILE = 0o100000;
/** More would need the Zip64 format. */
const MOST_FILES = 65_535;
/** The format has the years 1980 to 2099. */
const [FIRST_TIME, LAST_TIME] = [Date.UTC(1980, 0, 2), Date.UTC(2099, 11, 30)];

/** A zip stores a local time. This one reads as `time` does in UTC, so the bytes do not depend on the time zone. */
function asInUtc(time: number): Date {
  const utc = new Date(Math.min(Math.max(time * 1000, FIRST_TIME), LAST_TIME));
  return new Date(utc.toISOString().replace("Z", ""));
}

function* piecesOf({ folder, files, top, time, isExecutable }: TarballPlan): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, piece) => {
    if (error) throw error;
    ready.push(piece);
  });
  for (const file of files.toSorted()) {
    const attrs = (REGULAR_FILE | (isExecutable(file) ? 0o755 : 0o644)) * 0x10000;
    const entry = Object.assign(new ZipDeflate(`${top}/${file}`), { mtime: asInUtc(time), os: UNIX, attrs });
    zip.add(entry);
    for (const chunk of chunksOf(path.join(folder, file))) {
      entry.push(new Uint8Array(chunk));
      yield* ready.splice(0);
    }
    entry.push(new Uint8Array(), true);
  }
  zip.end();
  yield* ready;
}

/** Writes TOP.zip in the folder `output`, whole or not at all. Returns `archive`, which has the same files, with it. */
export async function withZip<T extends Archive>(
  archive: T,
  plan: TarballPlan,
  output: string,
  signal: AbortSignal,
): Promise<T> {
  if (plan.files.length > MOST_FILES)
    throw failure("limit-exceeded", `A .zip can hold ${MOST_FILES} files, and ${plan.top} has ${plan.files.length}.`);
  const target = path.join(output, `${plan.top}.zip`);
  const partial = `${target}.partial`;
  try {
    await pipeline(piecesOf(plan), fs.createWriteStream(partial), { signal });
    fs.renameSync(partial, target);
  } finally {
    remove(partial);
  }
  return { ...archive, zip: { path: target, sha256: sha256OfFile(target), size: fs.statSync(target).size } };
}
