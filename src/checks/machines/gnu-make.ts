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
const SUSPECT = new RegExp(String.raw`(?:^|["'{]|\\n) *(?:${DIRECTIVES})[ (]|${EXPANSION.source}|\$<|%\.\w+\s*:`);
/** A script that looks at the kind of make, or at the system, may write other rules for other machines. */
const ADAPTS = /gmake|gnu.?make|is_make_type|\bConfig\{\W?make|\$\^O.*(linux|bsd)/i;

interface MakefileRule {
  targets: string[];
  needs: string;
  commands: string[];
}

/** With macros expanded. GNU make's functions stay as they are written. */
function rulesIn(rows: string[]): MakefileRule[] {
  const macros = new Map<string, string>();
  const rules: { targets: string; needs: string; commands: string[] }[] = [];
  for (const row of rows) {
    const [, name, value = ""] = /^ *(?:export +)?(\w+)\s*[:+?]?=(.*)/.exec(row) ?? [];
    const [, targets, needs = ""] = /^([^\s#][^=]*?)\s*::?(?=\s|$)(.*)/.exec(row) ?? [];
    if (row.startsWith("\t")) rules.at(-1)?.commands.push(row);
    else if (name) macros.set(name, `${macros.get(name) ?? ""}${value}`);
    else if (targets) rules.push({ targets, needs, commands: [] });
  }
  const expand = (text: string, depth = 0): string =>
    text.replace(/\$[({](\w+)[)}]/g, (_, name) => (depth < 8 ? expand(macros.get(name) ?? "", depth + 1).trim() : ""));
  return rules.map(({ targets, needs, commands }) => ({
    targets: expand(targets).split(/\s+/),
    needs: expand(needs),
    commands: commands.map((command) => expand(command)),
  }));
}

/** GNU make's own syntax in what `make`, `make test` and `make install` use. */
function usedByInstall(rules: MakefileRule[], shipped: string[], compiles: boolean): Set<string> {
  const found = new Set<string>();
  const wanted = new Set(["all", "test", "install", ...(compiles ? [".c.o", ".xs.o", ".xs.c"] : [])]);
  for (const target of wanted) {
    const own = rules.filter(({ targets }) => targets.includes(target));
    for (const { needs, commands } of own) {
      for (const name of needs.split(/\s+/)) if (name) wanted.add(name);
      for (const text of [needs, ...commands]) found.add(EXPANSION.exec(text)?.[0] ?? "");
      // Other makes set $< only in a suffix rule.
      if (!/^(\.\w+){1,2}$/.test(target) && commands.some((text) => /(?<!\$)\$</.test(text))) found.add("$<");
    }
    // Every make has a rule of its own for object files.
    if (own.some(({ commands }) => commands.length) || shipped.includes(target) || /\.o$|^\./.test(target)) continue;
    const matches = (pattern: string) =>
      /%\.\w/.test(pattern) && new RegExp(`^${escapeRegExp(pattern).replace("%", ".+")}$`).test(target);
    const isFromXs = shipped.includes(target.replace(/\.c$/, ".xs"));
    if (!isFromXs) found.add(rules.flatMap(({ targets }) => targets).find(matches) ?? "");
  }
  found.delete("");
  return found;
}

export async function gnuMake(facts: ReleaseBuildFacts): Promise<Finding[]> {
  const { dist, made } = facts;
  if (dist.builder.script?.product !== "Makefile" || !findInConfigureCode(SUSPECT, facts)) return [];
  const adapts = configureCode(facts).some((file) => ADAPTS.test(readSource(made.folder, file)));
  const dir =
    !adapts && !facts.access.platform.windows && !/^(Linux|Win32)-/.test(dist.name) && (await configuredRelease(facts));
  if (!dir) return [];
  const rows = readSource(dir, "Makefile").replaceAll("\\\n", " ").split("\n");
  const directive = rows.map((row) => DIRECTIVE.exec(row)?.[1]).find(Boolean);
  const used = usedByInstall(rulesIn(rows), made.files, compilesC(facts));
  const uses = [
    ...(directive ? [{ text: directive, effect: "stops at it" }] : []),
    ...[...used].map((text) => ({ text, effect: "does not read it so, and an install needs that rule" })),
  ];
  const findings = uses.flatMap(({ text, effect }) => {
    // What MakeMaker itself wrote is in no script, and suits the make that it was written for.
    const place = findInConfigureCode(new RegExp(String.raw`(?:^|\W|\\n)${escapeRegExp(text)}(?![\w])`), facts);
    const name = text.replace(/^\$\(.*/, "$& …)").replace(/^\$\{.*/, "$& …}");
    const message = `The Makefile uses ${name} in GNU make's way. The make of the BSDs ${effect}.\nTo see it: perl Makefile.PL && bmake test`;
    return place ? finding("needs-gnu-make", message, place) : [];
  });
  return distinct(findings, placeText);
}
