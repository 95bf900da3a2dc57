// Uses the releases that `carton bundle` has put in vendor/cache as the mirror for what cpanfile.snapshot pins.

import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { writeFile } from "../system/files.ts";
import { isFile, readSource } from "../system/text.ts";
import { indexOf, type Pins, parseSnapshot } from "./pins.ts";
import { isReleasePath } from "./releases.ts";

/** The snapshot's pins, if vendor/cache has every one of their releases. */
export function vendoredPins(dir: string): Pins | undefined {
  const releases = path.join(dir, "vendor/cache/authors/id");
  if (!fs.existsSync(releases)) return undefined;
  const pins = parseSnapshot(readSource(dir, "cpanfile.snapshot"));
  const isThere = ({ release }: { release: string }) => isReleasePath(release) && isFile(path.join(releases, release));
  return pins.size > 0 && [...pins.values()].every(isThere) ? pins : undefined;
}

/** The URL of a new mirror with those releases. The index in vendor/cache may be out of date, or absent. */
export function vendorMirror(dir: string, pins: Pins, scratch: string): string {
  const folder = fs.mkdtempSync(path.join(scratch, "vendor-"));
  fs.symlinkSync(path.join(dir, "vendor/cache/authors"), path.join(folder, "authors"), "junction");
  writeFile(path.join(folder, "modules/02packages.details.txt.gz"), gzipSync(indexOf(pins)));
  return pathToFileURL(folder).href;
}
