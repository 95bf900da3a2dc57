// Reads the rules of a Makefile.

import fs from "node:fs";
import path from "node:path";
import { readSource } from "../system/text.ts";

export interface MakeRule {
  targets: string[];
  needs: string[];
  hasCommands: boolean;
}

/** Matches `$(OBJECT) : $(FIRST_MAKEFILE)` and `clean ::`, but not the colons of `C:\perl` or `Foo::Bar.3pm`. */
const RULE = /^([^\s#=][^=]*?)\s*::?(?=\s|$)(.*)/;

/** With macros expanded. Nothing when there is no Makefile. */
export function readRules(makefile: string): MakeRule[] {
  const macros = new Map([["DFSEP", "/"]]);
  const found: { targets: string; needs: string; hasCommands: boolean }[] = [];
  for (const line of readSource(makefile).replaceAll("\\\n", " ").split("\n")) {
    const last = found.at(-1);
    const [, name, value = ""] = /^(\w+)\s*=\s*(.*)/.exec(line) ?? [];
    const [, targets, needs = ""] = RULE.exec(line) ?? [];
    if (line.startsWith("\t") && last) last.hasCommands = true;
    else if (name) macros.set(name, value.trim());
    else if (targets) found.push({ targets, needs, hasCommands: false });
  }
  const expand = (text: string, depth = 0): string =>
    text.replace(/\$[({](\w+)[)}]/g, (_, name) => (depth < 8 ? expand(macros.get(name) ?? "", depth + 1) : ""));
  const words = (text: string) =>
    (expand(text).match(/(?:\\ |[^\s;"'])+/g) ?? []).map((word) =>
      word.replaceAll("\\ ", " ").replaceAll("\\", "/").replace(/^\.\//, ""),
    );
  // Few rules are ever asked for more than their targets.
  return found.map((rule) => ({
    targets: words(rule.targets),
    hasCommands: rule.hasCommands,
    get needs() {
      return words(rule.needs);
    },
  }));
}

/** Whether make would find a Makefile of this date out of date, and so stop to ask for another run. */
export function wouldRemake(makefile: string, mtimeMs: number): boolean {
  const dateOf = (file: string) =>
    fs.statSync(path.resolve(path.dirname(makefile), file), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return readRules(makefile).some(
    (rule) => rule.targets.includes("Makefile") && rule.needs.some((file) => dateOf(file) > mtimeMs),
  );
}
