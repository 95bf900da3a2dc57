// Finds the modules that a bundle lacks, in what Perl printed and in the shipped code.

import { mentionsIn } from "../diagnose/perl-errors.ts";
import type { Level } from "../findings/codes.ts";
import { type Finding, finding, type Place } from "../findings/finding.ts";
import { moduleOfFile } from "../perl/names.ts";
import type { Reading } from "../perl/source/reading.ts";
import type { Prereq } from "../project/requirement.ts";

/** What it takes to say where a module is missing, and what to do. */
export interface MissingAdvice {
  /** From a path that Perl printed, or one below the bundle's top, to the repository's file. */
  locate(file: string, line?: number): Place | undefined;
  declared: Prereq[];
  howToDeclare(module: string): string;
  /** The repository's file of a module that the project has itself. */
  ownFile(module: string): string | undefined;
}

const ABSENT = /Can't locate (\S+\.pm) in @INC|Base class package "([\w:]+)" is empty/g;

/** The module is recommended, suggested or part of a feature, so the author expects it to be absent at times. */
const isOptional = (module: string, declared: Prereq[]) =>
  declared.some((item) => item.module === module && item.phase === "runtime") &&
  !declared.some(
    (item) => item.module === module && item.phase === "runtime" && item.relation === "requires" && !item.feature,
  );

function missing(module: string, place: Place | undefined, advice: MissingAdvice, level?: Level): Finding {
  const own = advice.ownFile(module);
  const phase = advice.declared.find((item) => item.module === module && item.phase !== "runtime")?.phase;
  const why = phase ? ` It is declared only for the ${phase} phase.` : "";
  const message = `${module} is loaded here, but it is neither in the bundle nor in Perl's core.${why}`;
  const hint = own
    ? `${own} is left out of the bundle. Check that git tracks it, and that nothing skips it.`
    : advice.howToDeclare(module);
  return finding("bundle-missing-module", message, { ...place, level, hint, module });
}

/** One finding for each module that `output` says is absent, at the first of our own lines that led to it. */
export function missingIn(output: string, advice: MissingAdvice, fallback?: Place): Finding[] {
  return [...output.matchAll(ABSENT)].map(({ 1: file, 2: name, index }) => {
    const places = mentionsIn(output.slice(index, index + 20_000)).map((each) => advice.locate(each.file, each.line));
    return missing(name ?? moduleOfFile(file ?? ""), places.find(Boolean) ?? fallback, advice);
  });
}

/** A module that is missing from a file that need not be loaded, or that is declared as optional, does not stop the bundle. */
export function softened(item: Finding, isNeeded: boolean, declared: Prereq[]): Finding {
  if (isNeeded) return item;
  return { ...item, level: isOptional(item.module ?? "", declared) ? "notice" : "warning" };
}

/**
 * The loads that only happen when a sub is called, so that compiling does not show them. `readings` are by the path
 * below the bundle's top, and `isThere` looks in the bundle and the core.
 */
export function missingAtRunTime(
  readings: Map<string, Reading>,
  isThere: (module: string) => boolean,
  advice: MissingAdvice,
): { file: string; item: Finding }[] {
  const packages = new Set([...readings.values()].flatMap((reading) => reading.packages));
  return [...readings].flatMap(([file, { loads }]) =>
    loads
      .filter(({ kind, optional, name }) => kind === "module" && !optional && !packages.has(name))
      .filter(({ name }) => !isThere(name) && !isOptional(name, advice.declared))
      .map(({ name, line }) => ({ file, item: missing(name, advice.locate(file, line), advice) })),
  );
}
