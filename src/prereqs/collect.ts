// Gathers what a distribution requires, and the line that declares each.

import type { BuildDir, Builder } from "../builders/builder.ts";
import type { Place } from "../findings/finding.ts";
import { failure } from "../findings/finding.ts";
import type { Options } from "../options/parse.ts";
import { statesMinimumPerl } from "../perl/minimum-perl.ts";
import { isGeneratedScript } from "../project/generated-script.ts";
import { readMeta } from "../project/meta.ts";
import type { Declarations, Prereq, Requirement } from "../project/requirement.ts";
import { mergeRequirements } from "../project/requirement.ts";
import { isModuleName } from "../system/cpan-syntax.ts";
import { readSource } from "../system/text.ts";
import type { Cpanfile } from "./cpanfile.ts";

const DECLARING_FILES = ["cpanfile", "dist.ini", "Build.PL", "Makefile.PL", "META.json", "META.yml"];
const REQUIRED_PHASES = ["configure", "build", "test", "runtime"];

const WHOLE_NAME = String.raw`(?<![\w:'"])(['"]?)(\w+(?:::\w+)*)\1`;
const ENDS_ITEM = String.raw`\s*(?==|[,;})]|:(?!:)|$)`;
/** Matches the name in `'Kit::Base' => 1`, `requires "Kit::Base";` and `Kit::Base: 1`. */
const KEY_OR_ARGUMENT = new RegExp(WHOLE_NAME + ENDS_ITEM, "g");

/** Finds the line in `dir` that declares a module. `script` is the configure script in use. */
export function declarationFinder(dir: string, script: string | undefined): (module: string) => Place | undefined {
  const places = new Map<string, Place>();
  /** Where a name stands as a key or an argument, and not within some other text. */
  const exact = new Map<string, Place>();
  const files = DECLARING_FILES.filter((file) => !file.endsWith(".PL") || file === script);
  const texts = new Map(files.map((file) => [file, readSource(dir, file)]));
  // A script that was written by hand is the source; a generated one repeats what another file says.
  const byHand = script && !isGeneratedScript(texts.get(script) ?? "");
  for (const file of byHand ? [script, ...files] : files) {
    for (const [index, row] of (texts.get(file) ?? "").split("\n").entries()) {
      const code = row.replace(/^\s*[#;].*/, "");
      const names = [...(code.match(/\w+(?:::\w+)*/g) ?? []).filter((name) => name !== "perl")];
      for (const [, , name = ""] of code.matchAll(KEY_OR_ARGUMENT)) {
        if (name !== "perl" && !exact.has(name) && (places.get(name)?.file ?? file) === file)
          exact.set(name, { file, line: index + 1 });
      }
      for (const name of statesMinimumPerl(code) ? [...names, "perl"] : names) {
        if (!places.has(name)) places.set(name, { file, line: index + 1 });
      }
    }
  }
  const fallback = [script, ...files].find((file) => file && texts.get(file));
  return (module) => exact.get(module) ?? places.get(module) ?? (fallback ? { file: fallback } : undefined);
}

export const isRequired = ({ phase, relation, feature }: Prereq) =>
  relation === "requires" && REQUIRED_PHASES.includes(phase) && !feature;

type Locate = ReturnType<typeof declarationFinder>;

const located = (prereqs: Prereq[], locate: Locate): Prereq[] =>
  prereqs
    .filter(({ module }) => isModuleName(module))
    .map((prereq) => ({ ...prereq, place: prereq.place ?? locate(prereq.module) }));

/** What must be there before the configure script can run. */
export async function configureRequirements(
  dir: string,
  stem: "META" | "MYMETA",
  more: Prereq[],
  locate: Locate,
): Promise<Requirement[]> {
  const declared = [...more, ...((await readMeta(dir, stem))?.prereqs ?? [])];
  const required = declared.filter((item) => isRequired(item) && item.phase === "configure");
  return mergeRequirements(located(required, locate));
}

/** MYMETA says what is required, as it does to a CPAN client. A cpanfile adds the groups that MYMETA may lack. */
export async function readDeclarations(
  buildDir: BuildDir,
  builder: Builder,
  cpanfile: Cpanfile,
  locate: Locate,
): Promise<Declarations> {
  if (!builder.script) return cpanfile;
  const mymeta = await readMeta(buildDir.dir, "MYMETA");
  const meta = mymeta ? undefined : await readMeta(buildDir.dir, "META");
  const configured = [...(builder.fallbackPrereqs?.(buildDir) ?? []), ...((mymeta ?? meta)?.prereqs ?? [])];
  const options = new Map(cpanfile.prereqs.map((prereq) => [prereq.module, prereq.options]));
  const prereqs = [
    ...configured.map((prereq) => ({ ...prereq, options: options.get(prereq.module) })),
    ...cpanfile.prereqs.filter((prereq) => !isRequired(prereq)),
  ];
  return { prereqs: located(prereqs, locate), features: [...((mymeta ?? meta)?.features ?? []), ...cpanfile.features] };
}

/** The required prerequisites, and those of the groups that the inputs ask for. */
export function chosenRequirements(
  declared: Declarations,
  options: Pick<Options, "prereqs" | "authorTests" | "extraModules">,
): Requirement[] {
  const groups = new Set([...options.prereqs, ...(options.authorTests ? ["develop"] : [])]);
  for (const group of groups) {
    if (!group.startsWith("feature:") || declared.features.includes(group.slice(8))) continue;
    const known = [...new Set(declared.features)].join(", ") || "none";
    throw failure("bad-input", `prereqs asks for ${group}, but the distribution's features are: ${known}.`);
  }
  const chosen = declared.prereqs.filter(
    ({ phase, relation, feature }) =>
      (REQUIRED_PHASES.includes(phase) || groups.has(phase)) &&
      (relation === "requires" || groups.has(relation)) &&
      (!feature || groups.has(`feature:${feature}`)),
  );
  return mergeRequirements([...chosen, ...options.extraModules]);
}
