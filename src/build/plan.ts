// Decides what a build in a checkout must do again. Builders go by dates alone, and know few of the dependencies.

import path from "node:path";
import type { BuilderFileKind } from "../builders/builder.ts";
import { isInTests, isSample } from "../project/folders.ts";

/** A file of the builder's own, or one that the distribution's code wrote during configure or the build. */
export type ProductKind = BuilderFileKind | "configure-output" | "build-output";

/** What a build depends on, besides the distribution's files. */
export type BuildInput = "toolchain" | "environment" | "configuration" | "prerequisites" | "included" | "outside";

export interface SourceChange {
  file: string;
  how: "added" | "edited" | "removed";
  /** An edit to a module that left its version, its packages and its POD alone. */
  codeOnly?: boolean;
}

export interface BuildState {
  changes: SourceChange[];
  /** The other inputs that have changed, or may have. */
  changedInputs: BuildInput[];
  sources: string[];
  products: Map<string, ProductKind>;
  /** The products that are not as a good build of ours left them. Some may no longer be there. */
  untrusted: Map<string, ProductKind>;
  /** The files that the compiler read besides the ones that it compiled. */
  included: Set<string>;
  /** The distribution has build code of its own, which may read any file. */
  isCustom: boolean;
  /** The last build passed. */
  isBuilt: boolean;
  /** This run has configured, and the builder's settings may list any product that is there. */
  isConfigured: boolean;
}

export interface BuildPlan {
  remove: string[];
  /** Products that the settings may list. They get an old date, so that the builder makes them again. */
  backdate: string[];
  /** Modules to copy to blib/ ourselves, as that is all that the builder would do. */
  copy: string[];
  configure: boolean;
  build: boolean;
}

const PERL_SCRIPT = String.raw`\.PL(\.\w+)?$|^(inc|builder|hints)/`;
const RECIPE = String.raw`\.mk$|(^|/)(alienfile|Makefile|GNUmakefile)$`;
/** Matches `lib/Foo.pm.PL`, `maint/Makefile.PL.include`, `inc/Builder.pm` and `src/Makefile`. */
const BUILD_SCRIPT = new RegExp(`${PERL_SCRIPT}|${RECIPE}`);
/** What a compiler or xsubpp may read. A new one can hide another of the same name, so no compiler can list it. */
const C_LIKE = /\.(xs[hi]?|[ch](pp|xx|c|h|\+\+)?|inc|inl|s|mm?|map)$|(^|\/)typemap$/i;
export const COMPILED_ALONE = /\.(xs|c|cc|cpp|cxx)$/;
const MODULE = /\.(pm|pod)$/;

/** Code that runs while the distribution is configured or built. */
export const isBuildScript = (file: string): boolean => !isSample(file) && BUILD_SCRIPT.test(file);

/** "Sum" for lib/Demo/Sum.pm, Sum.o and the manual page Demo::Sum.3pm. */
export const stemOf = (file: string) => path.posix.parse(file).name.split(/::|\./).at(-1);

const filesOf = (products: Map<string, ProductKind>, ...kinds: ProductKind[]) =>
  [...products].flatMap(([file, kind]) => (kinds.includes(kind) ? file : []));

/** After an edit to modules' code alone, every builder copies lib/NAME to blib/lib/NAME as it is. */
function plainCopies(edits: SourceChange[], state: BuildState): string[] | undefined {
  const { products, untrusted, isBuilt, isCustom, changedInputs } = state;
  if (!isBuilt || isCustom || changedInputs.length || !edits.every(({ codeOnly }) => codeOnly)) return undefined;
  const touched = filesOf(untrusted, "copy", "object", "library", "configure-output", "build-output");
  const copies = [...new Set([...edits.map(({ file }) => `blib/${file}`), ...touched])];
  const modules = copies.map((copy) => copy.slice("blib/".length));
  const sources = new Set(state.sources);
  const arePlain =
    copies.every((copy) => /^blib\/lib\/.*\.pm$/.test(copy) && products.has(copy)) &&
    modules.every((file) => sources.has(file) && !state.included.has(file));
  return arePlain && ![...products.keys()].some((file) => file.endsWith("/autosplit.ix")) ? modules : undefined;
}

/** What the distribution's own code wrote. Nobody can list what that code reads, so any change may concern it. */
function staleOutputs(edits: SourceChange[], { products, changedInputs, isConfigured }: BuildState): string[] {
  const hasChanged = edits.length > 0 || changedInputs.some((input) => input !== "included");
  // Configure runs again in any case. Its files go too, because a script may write only those that are missing.
  const isNewSetup = edits.some(({ codeOnly }) => !codeOnly) || changedInputs.includes("toolchain");
  return [
    ...(hasChanged ? filesOf(products, "build-output") : []),
    ...(isNewSetup && !isConfigured ? filesOf(products, "configure-output") : []),
  ];
}

function staleObjects(changed: SourceChange[], { products, untrusted, included, changedInputs }: BuildState) {
  const objects = filesOf(products, "object");
  const compiled = new Set(objects.map(stemOf));
  const hasObject = (file: string) => COMPILED_ALONE.test(file) && compiled.has(stemOf(file));
  const concernsAll = ({ file }: SourceChange) =>
    included.has(file) || isBuildScript(file) || (C_LIKE.test(file) && !hasObject(file));
  if (changed.some(concernsAll) || changedInputs.some((input) => input !== "environment" && input !== "outside"))
    return objects;
  const stems = new Set(
    [...changed.map(({ file }) => file).filter(hasObject), ...filesOf(untrusted, "object")].map(stemOf),
  );
  return objects.filter((file) => stems.has(stemOf(file)));
}

function staleCopies(changed: SourceChange[], { products, sources, isCustom, changedInputs }: BuildState): string[] {
  const copies = filesOf(products, "copy");
  const concernsAll = ({ file, how }: SourceChange) =>
    how === "removed" || isBuildScript(file) || (isCustom && !MODULE.test(file));
  const concernsCopies = (input: BuildInput) => input === "toolchain" || input === "configuration" || isCustom;
  if (changed.some(concernsAll) || changedInputs.some((input) => input !== "included" && concernsCopies(input)))
    return copies;
  const stems = new Set(changed.map(({ file }) => stemOf(file)));
  const sourceStems = new Set(sources.map(stemOf));
  // A rule of the distribution's own may write straight into blib/.
  const isGenerated = (file: string) => isCustom && !file.endsWith("/.exists") && !sourceStems.has(stemOf(file));
  return changed.length ? copies.filter((file) => stems.has(stemOf(file)) || isGenerated(file)) : [];
}

/** What to do so that the builder's next run gives what it would give in a fresh clone. */
export function planBuild(state: BuildState): BuildPlan {
  const { changes, products, untrusted, included, isCustom, isConfigured, changedInputs } = state;
  const configure =
    filesOf(untrusted, "settings", "launcher").length > 0 ||
    changes.some(({ file, how, codeOnly }) => how !== "edited" || !(codeOnly || isInTests(file)));
  const edits = changes.filter(
    ({ file }) => !isInTests(file) || included.has(file) || (isCustom && !file.endsWith(".t")),
  );
  const copy = plainCopies(edits, state);
  if (copy) return { remove: [], backdate: [], copy, configure, build: false };

  const outputs = staleOutputs(edits, state);
  const regenerated = [...outputs, ...untrusted.keys()].filter(
    (file) => (products.get(file) ?? untrusted.get(file)) === "build-output",
  );
  const changed = [...edits, ...regenerated.map((file): SourceChange => ({ file, how: "edited" }))];
  const objects = staleObjects(changed, state);
  const relink =
    objects.length > 0 ||
    filesOf(untrusted, "object").length > 0 ||
    changedInputs.some((input) => input !== "environment");
  const remove = new Set([
    ...filesOf(untrusted, "copy", "object", "library", "build-output"),
    ...(isConfigured ? [] : [...outputs, ...filesOf(untrusted, "configure-output")]),
    ...objects,
    ...(relink ? filesOf(products, "library") : []),
    ...staleCopies(changed, state),
  ]);
  const build = !state.isBuilt || remove.size > 0 || changed.length > 0 || changedInputs.length > 0;
  if (remove.size > 0 || changed.length > 0) for (const file of filesOf(products, "copy-stamp")) remove.add(file);
  return {
    remove: [...remove].filter((file) => products.has(file)),
    backdate: outputs.filter((file) => !remove.has(file)),
    copy: [],
    configure,
    build,
  };
}
