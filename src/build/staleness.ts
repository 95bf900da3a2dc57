// Works out what a change to the sources makes stale. Builders go by dates alone, and know few of the dependencies.

import path from "node:path";
import { type BuildScripts, C_LIKE, isBuildScript } from "./build-scripts.ts";
import type { Origin } from "./provenance.ts";

export interface Change {
  file: string;
  how: "added" | "edited" | "removed";
  /** An edit to a module that left its version, its packages and its POD alone. */
  codeOnly?: boolean;
}

export interface BuildState {
  products: Map<string, Origin>;
  /** Products that our last good build did not leave so: there, or no longer there. */
  doubtful: Map<string, Origin>;
  sources: string[];
  scripts: Pick<BuildScripts, "name" | "include">;
  /** The distribution has build code of its own, which may read any file. */
  custom: boolean;
}

const TEST = /^x?t\//;
const PROSE_AT_ROOT = "Change\\w*|README[^/]*|LICEN[CS]E|MANIFEST[^/]*";
const TOOL_SETTINGS = String.raw`\.[^/]+(/.*)?`;
/** Matches `lib/Demo/Sum.pm`, `Changes` and `.github/workflows/ci.yml`: a build seldom does more with these than copy. */
const MODULE_OR_PROSE = new RegExp(String.raw`\.(pm|pod|md)$|^(${PROSE_AT_ROOT}|${TOOL_SETTINGS})$`, "i");
const COMPILED_ALONE = /\.(xs|c|cc|cpp|cxx)$/;
const LINKED = /^blib\/arch\/|\.(a|lib|so|dll|dylib|bundle)$/;
const COPY_STAMP = /(^|\/)pm_to_blib(\.ts)?$/;

/** "Sum" for lib/Demo/Sum.pm, Sum.o and the manual page Demo::Sum.3pm. */
export const stemOf = (file: string) => path.posix.parse(file).name.split(/::|\./).at(-1);

/** Whether a script that only declares things could now write another build file. */
export const concernsConfigure = ({ file, how, codeOnly }: Change): boolean =>
  how !== "edited" || !(codeOnly || TEST.test(file));

export const concernsBuild = ({ file }: Change): boolean => !/^x?t\/.*\.t$/.test(file);

/** The products to remove, so that the builder's next run gives what it would give in a fresh checkout. */
export function staleProducts(
  changes: Change[],
  { products, doubtful, sources, scripts, custom }: BuildState,
): string[] {
  const all = new Set<Origin>();
  const [copies, objects] = [new Set<string | undefined>(), new Set<string | undefined>()];
  const compiled = new Set([...products].flatMap(([file, origin]) => (origin === "compiled" ? stemOf(file) : [])));
  let regenerate = false;

  for (const { file, how } of changes) {
    const isIncluded = compiled.size > 0 && scripts.include(file);
    const hasObject = COMPILED_ALONE.test(file) && compiled.has(stemOf(file));
    if (isIncluded || isBuildScript(file) || (C_LIKE.test(file) && !hasObject)) all.add("compiled");
    else if (hasObject) objects.add(stemOf(file));

    const isNamed = custom && scripts.name(file);
    if (TEST.test(file) && !isNamed) continue;
    const isMild = MODULE_OR_PROSE.test(file) && !isBuildScript(file) && !isNamed;
    if (how === "removed" || isBuildScript(file) || (custom && !isMild)) all.add("copied");
    if (how === "removed" || !isMild) all.add("configure").add("build");
    copies.add(stemOf(file));
    regenerate = true;
  }
  for (const [file, origin] of doubtful) if (origin === "compiled") objects.add(stemOf(file));

  const sourceStems = new Set(regenerate && custom ? sources.map(stemOf) : []);
  const isWrittenIntoBlib = (file: string) =>
    /^blib\/(lib|script|bin)\/.*(?<!\.exists)$/.test(file) && !sourceStems.has(stemOf(file));
  function isStale([file, origin]: [string, Origin]): boolean {
    if (all.has(origin) || (doubtful.has(file) && origin !== "configured" && origin !== "test")) return true;
    if (origin === "compiled") return objects.has(stemOf(file));
    if (origin === "copied" && !LINKED.test(file))
      return copies.has(stemOf(file)) || (regenerate && custom && isWrittenIntoBlib(file));
    return origin === "build" && regenerate && !C_LIKE.test(file);
  }
  const stale = new Map([...products].filter(isStale));

  // What is made from a stale product is stale too.
  const gone = [...stale, ...doubtful];
  const recompile = gone.some(([file, origin]) => origin === "build" && C_LIKE.test(file));
  const relink = recompile || gone.some(([, origin]) => origin === "compiled");
  const recopy = regenerate || relink || gone.some(([, origin]) => origin === "copied" || origin === "build");
  const regenerated = new Set(gone.flatMap(([file, origin]) => (origin === "build" ? stemOf(file) : [])));
  for (const [file, origin] of products) {
    const isOutdated = LINKED.test(file) ? relink : origin === "copied" && regenerated.has(stemOf(file));
    if (isOutdated || (recompile && origin === "compiled") || (recopy && COPY_STAMP.test(file)))
      stale.set(file, origin);
  }
  return [...stale.keys()];
}
