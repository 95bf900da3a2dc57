// Lays out this build as if it were installed, for dependents to load.

import fs from "node:fs";
import path from "node:path";
import type { BuildDir } from "../../builders/builder.ts";
import { mentionsIn } from "../../diagnose/perl-errors.ts";
import type { SourceMap } from "../../diagnose/source-map.ts";
import type { Finding, Place } from "../../findings/finding.ts";
import { isFile } from "../../system/text.ts";

const BUILT = { "blib/lib": "lib/perl5", "blib/arch": "lib/perl5", "blib/script": "bin", "blib/bin": "bin" };
const UNBUILT = { lib: "lib/perl5", script: "bin", bin: "bin" };

/** The files are copied, so that a dependent cannot change the checkout's build. Returns the new prefix. */
export function layOutBuild({ dir, scratch }: BuildDir, isBuilt: boolean): string {
  const prefix = fs.mkdtempSync(path.join(scratch, "this-build-"));
  for (const [from, to] of Object.entries(isBuilt ? BUILT : UNBUILT)) {
    const source = path.join(dir, from);
    if (fs.existsSync(source)) fs.cpSync(source, path.join(prefix, to), { recursive: true, dereference: true });
  }
  return prefix;
}

/** The first line of ours that a dependent's failures name. `library` holds this build's modules. */
export function placeInOurs(causes: Finding[], library: string, sources: SourceMap): Place | undefined {
  for (const { file, line } of causes.flatMap(({ message }) => message.split("\n")).flatMap(mentionsIn)) {
    // A message may have the whole path, or only the part below the library.
    const below = path.relative(library, path.resolve(library, file));
    const place =
      !below.startsWith("..") && isFile(path.join(library, below)) && sources.locate(`blib/lib/${below}`, line);
    if (place) return place;
  }
  return undefined;
}
