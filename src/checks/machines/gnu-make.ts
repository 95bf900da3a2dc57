// Check: the release's Makefile has syntax that only GNU make reads, where an install meets it.

import { distinct, type Finding, finding, placeText } from "../../findings/finding.ts";
import { escapeRegExp, readSource } from "../../system/text.ts";
import {
  compilesC,
  configureCode,
  configuredRelease,
  findInConfigureCode,
  type ReleaseBuildFacts,
} from "./release-build.ts";

const DIRECTIVES = "ifn?eq|ifn?def|define|vpath";
const FUNCTIONS =
  "shell|wildcard|(?:pat)?subst|add(?:pre|suf)fix|foreach|filter(?:-out)?|(?:not)?dir|basename|strip|(?:abs|real)path|call|if|firstword|sort";
/** Other makes stop at such a line, wherever it is. */
const DIRECTIVE = new RegExp(String.raw`^ *(${DIRECTIVES})[ (](?!\s*[:+?]?=)`);
/** They expand these to nothing, which matters only where the value is used. Matches `$(wildcard ` and `$^`. */
const EXPANSION = new RegExp(String.raw`(?<!\$)\$(?:[({](?:${FUNCTIONS})(?=\s)|\^(?![A-Z]))`);
const SUSPECT = new RegExp(String.raw`(?:^|["'{]|\\n) *(?:${DIRECTIVES})[ (]|${EXPANSION.source}`);
/** A script that looks at the kind of make, or at the system, may write other rules for other machines. */
const ADAPTS = /gmake|gnu.?make|is_make_type|\bConfig\{\W?make|\$\^O.*(linux|bsd)/i;

/** The text that make expands for `make`, `make test` and `make install`: those rules, and the macros in them. */
function installedParts(rows: string[], withSuffixRules: boolean): string[] {
  const macros = new Map<string, string>();
  const rules: { targets: string; needs: string; commands: string[] }[] = [];
  for (const row of rows) {
    const [, name, value = ""] = /^ *(?:export +)?(\w+)\s*[:+?]?=(.*)/.exec(row) ?? [];
    const [, targets, needs = ""] = /^([^\s#][^=]*?)\s*::?(?=\s|$)(.*)/.exec(row) ?? [];
    if (row.startsWith("\t")) rules.at(-1)?.commands.push(row);
    else if (name) macros.set(name, `${macros.get(name) ?? ""}${value}`);
    else if (targets) rules.push({ targets, needs, commands: [] });
  }
  const used = new Set<string>();
  const expand = (text: string, depth = 0): string =>
    text.replace(/\$[({](\w+)[)}]/g, (_, name) => (depth < 8 ? expand(macros.get(name) ?? "", depth + 1).trim() : ""));
  const wanted = new Set(["all", "test", "install", ...(withSuffixRules ? [".c.o", ".xs.o", ".xs.c"] : [])]);
  const named = rules.map((rule) => ({ ...rule, names: expand(rule.targets).split(/\s+/) }));
  for (const target of wanted) {
    for (const { needs, commands } of named.filter(({ names }) => names.includes(target))) {
      for (const name of expand(needs).split(/\s+/)) if (name) wanted.add(name);
      for (const text of [needs, ...commands]) used.add(expand(text));
    }
  }
  return [...used];
}

export async function gnuMake(facts: ReleaseBuildFacts): Promise<Finding[]> {
  const { dist, made } = facts;
  if (dist.builder.script?.product !== "Makefile" || !findInConfigureCode(SUSPECT, facts)) return [];
  const adapts = configureCode(facts).some((file) => ADAPTS.test(readSource(made.folder, file)));
  const dir = !adapts && !/^(Linux|Win32)-/.test(dist.name) && (await configuredRelease(facts));
  if (!dir) return [];
  const rows = readSource(dir, "Makefile").replaceAll("\\\n", " ").split("\n");
  const directive = rows.map((row) => DIRECTIVE.exec(row)?.[1]).find(Boolean);
  const expansions = installedParts(rows, compilesC(facts)).flatMap((text) => EXPANSION.exec(text)?.[0] ?? []);
  const uses = [
    ...(directive ? [{ text: directive, effect: "stops at it" }] : []),
    ...[...new Set(expansions)].map((text) => ({ text, effect: "reads it as empty, in a rule that an install runs" })),
  ];
  const findings = uses.flatMap(({ text, effect }) => {
    // What MakeMaker itself wrote is in no script, and suits the make that it was written for.
    const place = findInConfigureCode(new RegExp(String.raw`(?:^|\W|\\n)${escapeRegExp(text)}(?![\w])`), facts);
    const name = text.replace(/^\$\(.*/, "$& …)").replace(/^\$\{.*/, "$& …}");
    const message = `The Makefile has ${name}, which is GNU make's own. The make of the BSDs ${effect}.\nTo see it: perl Makefile.PL && bmake test`;
    return place ? finding("needs-gnu-make", message, place) : [];
  });
  return distinct(findings, placeText);
}
