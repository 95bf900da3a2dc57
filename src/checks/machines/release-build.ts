// Configures a copy of the release, for the checks that must know what users' builds get. A clone may get other flags.

import fs from "node:fs";
import path from "node:path";
import type { Place } from "../../findings/finding.ts";
import { withoutAuthorMode } from "../../perl/environment.ts";
import { isSample } from "../../project/folders.ts";
import { capture } from "../../system/capture.ts";
import { copyFile } from "../../system/files.ts";
import { readSource } from "../../system/text.ts";
import type { Uses } from "../shared/check.ts";

export type ReleaseBuildFacts = Uses<"access" | "dist" | "made" | "scratch" | "timeout" | "sources">;

const MOST_SECONDS = 60;
const copies = new WeakMap<object, Promise<string | undefined>>();

/** The shipped Perl files that may set up the build. Module::Install's own are not the author's. */
export const configureCode = ({ made }: Uses<"made">): string[] =>
  made.files.filter(
    (file) =>
      /(^|\/)(Makefile|Build)\.PL$|^(inc|builder|hints)\/.*\.p[lm]$/.test(file) &&
      !isSample(file) &&
      !file.startsWith("inc/Module/"),
  );

export const compilesC = ({ made }: Uses<"made">): boolean =>
  made.files.some((file) => /\.(xs|c|cc|cpp)$/.test(file) && !isSample(file));

/** The repository's place of the first line of configure code that matches, outside comments. */
export function findInConfigureCode(pattern: RegExp, facts: Uses<"made" | "sources">): Place | undefined {
  for (const file of configureCode(facts)) {
    const rows = readSource(facts.made.folder, file).split("\n");
    const index = rows.findIndex((row) => pattern.test(row.replace(/(^|\s)#.*/, "")));
    // A tool that wrote the script took the text from its own settings.
    if (index >= 0)
      return facts.sources.locate(file, index + 1) ?? facts.sources.findText(pattern, ["dist.ini", "minil.toml"]) ?? {};
  }
  return undefined;
}

async function configureCopy({ access, dist, made, scratch, timeout = Infinity }: ReleaseBuildFacts) {
  const dir = fs.mkdtempSync(path.join(scratch, "configured-"));
  for (const file of made.files) copyFile(path.join(made.folder, file), path.join(dir, file));
  const command = dist.builder.configure?.({ ...dist.buildDir, dir, env: withoutAuthorMode(access.env) }, [], false);
  const result = command && (await capture(command, access, { seconds: Math.min(MOST_SECONDS, timeout) }));
  return result?.ok ? dir : undefined;
}

/** The copy's folder, or undefined if it does not configure. This runs the script again, so ask only with a suspicion. */
export function configuredRelease(facts: ReleaseBuildFacts): Promise<string | undefined> {
  const copy = copies.get(facts.made) ?? configureCopy(facts);
  copies.set(facts.made, copy);
  return copy;
}
