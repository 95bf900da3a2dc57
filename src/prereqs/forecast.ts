// Reads what a distribution will probably require, without running its configure script.

import path from "node:path";
import type { Place } from "../findings/finding.ts";
import { parseJson, readMetaFile } from "../project/meta.ts";
import type { Prereq } from "../project/requirement.ts";
import { mergeRequirements } from "../project/requirement.ts";
import { isModuleName, isRange } from "../system/cpan-syntax.ts";
import { isFile, readSource } from "../system/text.ts";
import { isRequired } from "./collect.ts";
import type { Forecast } from "./head-start.ts";

const NAME = String.raw`[A-Z]\w*(?:::\w+)+`;
/** Matches `'Kit::Base' => '1.2'` and `requires 'Kit::Base'`. */
const DECLARATION = new RegExp(String.raw`(${NAME})['"]?\s*=>\s*['"]?v?\d|requires\W{1,4}(${NAME})`, "g");

/** Signs that a script takes its prerequisites from another file. */
const READS_METADATA = /cpanfile|META\.json|Module::Build::Tiny/i;

async function staticMeta(dir: string): Promise<Prereq[] | undefined> {
  const meta = await readMetaFile(dir, "META.json");
  const { dynamic_config: dynamic } = parseJson((meta && readSource(dir, "META.json")) || "{}");
  return dynamic === "0" || dynamic === false ? meta?.prereqs : undefined;
}

/** `cpanfile` is what that file declares. With `mayInstall` false, the forecast only names modules. */
export async function forecast(
  { dir, script, cpanfile }: { dir: string; script: string; cpanfile: Prereq[] },
  locate: (module: string) => Place | undefined,
  mayInstall: boolean,
): Promise<Forecast> {
  const text = readSource(dir, script);
  const words = new Set(text.match(/\w+(?:::\w+)*/g));
  const elsewhere = READS_METADATA.test(text);
  // What a script lists by itself, and no longer names, is stale.
  const declared = ((await staticMeta(dir)) ?? cpanfile).filter(
    (item) => isRequired(item) && isModuleName(item.module) && (elsewhere || words.has(item.module)),
  );
  const isPinned = isFile(path.join(dir, "cpanfile.snapshot")) || cpanfile.some(({ options }) => options?.length);
  const sure = declared.filter(
    ({ module, range, phase }) => module !== "perl" && phase !== "configure" && isRange(range),
  );
  const names = new Set(sure.map(({ module }) => module));
  const requirements = mergeRequirements(
    declared.flatMap(({ module, range }) => (names.has(module) ? { module, range, place: locate(module) } : [])),
  );
  return {
    requirements: mayInstall && !isPinned ? requirements : [],
    mentioned: [...names, ...[...text.matchAll(DECLARATION)].map(([, key, argument]) => key ?? argument ?? "")],
  };
}
