// Condition: no module can be loaded except Perl's core, the required prerequisites, and what they bring.

import fs from "node:fs";
import path from "node:path";
import { belowLibrary } from "../../diagnose/plain-paths.ts";
import { fileOfModule, moduleOfFile } from "../../perl/names.ts";
import { installedIn, searchPath } from "../../prereqs/library.ts";
import { Owners } from "../../prereqs/owners.ts";
import { within } from "../../system/files.ts";
import { splitList } from "../../system/platform.ts";
import { readSource } from "../../system/text.ts";
import { hookVariables, type SandboxChange } from "../change.ts";
import type { Condition, ConditionInputs, ConditionMaker } from "./condition.ts";

/** Matches `grep { -f "$_/Kit.pm" } @INC` and `for my $dir (@INC)`. */
const WALKS_INC = String.raw`-[efr]\b.*@INC|@INC.*-[efr]\b|\bfor(each)?\b.*@INC`;
const FINDERS = "check_install|can_load|Module::(Metadata|Find|Pluggable|Path|Util)";
/** Code that looks on the disk before it loads would not have asked for a module that is really absent. */
const LOOKS_FIRST = new RegExp(`${WALKS_INC}|${FINDERS}`);

const listIn = (root: string) => path.join(root, "allowed");
const slashed = (file: string) => file.replaceAll("\\", "/");

function addToList(root: string, lists: Record<string, string[]>): void {
  const rows = Object.entries(lists).flatMap(([kind, items]) => items.map((item) => `${kind}\t${slashed(item)}\n`));
  fs.appendFileSync(listIn(root), rows.join(""));
}

/** Keeps these modules loadable under this condition. */
export const alsoAllowed = (modules: string[]): SandboxChange => ({
  env({ root }) {
    addToList(root, { allow: modules.map(fileOfModule) });
    return {};
  },
});

/** Each refusal of the hook: the module's file, the file that asked for it, and the test that was running. */
function refusalsIn(root: string): string[][] {
  return (readSource(`${listIn(root)}.refused`).match(/.+/g) ?? []).map((row) => row.split("\t"));
}

/** The tests whose own code asked for a module that was hidden. */
export function testsThatWereRefused(root: string): Set<string> {
  const own = refusalsIn(root).filter(([, asker = ""]) => !/(^|[\\/])blib[\\/]/.test(asker));
  return new Set(own.map(([, , test = ""]) => slashed(test)));
}

/** Files below @INC, and folders ending in a slash, that a CPAN client's install of the prerequisites provides. */
function provided({ perl, env, platform, prefix, prereqs }: ConditionInputs): string[] {
  const folders = searchPath(perl, env, platform);
  const owners = new Owners(folders);
  // The siblings have a prefix of their own.
  const prefixes = new Set([prefix, ...splitList(env.PERL_LOCAL_LIB_ROOT, platform)]);
  const installed = [...prefixes].flatMap((folder) => installedIn(folder, perl, platform));
  const core = [perl.config.privlibexp, perl.config.archlibexp];
  const required = prereqs.filter(
    ({ relation, phase, feature }) => relation === "requires" && phase !== "develop" && !feature,
  );
  const modules = new Set(required.map(({ module }) => module));
  const allowed: string[] = [];
  for (const module of modules) {
    const file = owners.fileOf(module);
    if (!file || core.some((folder) => folder && within(folder, file) !== undefined)) continue;
    const release = installed.find((each) => each.modules.includes(module));
    for (const needed of release?.requires ?? []) modules.add(needed.module);
    const companions = owners.companions(file)?.filter((each) => each.endsWith(".pm"));
    const named = companions?.flatMap((each) => [
      belowLibrary(each),
      ...folders.flatMap((folder) => within(folder, each) ?? []),
    ]);
    // With no list of its files, any module under the same top name may have come with it.
    const [top] = module.split("::");
    allowed.push(fileOfModule(module), ...(named ?? [`${top}.pm`, `${top}/`]));
  }
  return allowed;
}

/** Marks a module's file as one that cannot be loaded, and runs the test. It has no double quotes, for PowerShell. */
const withoutFile = (file: string) => `'$INC{q{${file}}} = undef; do(q{./} . ($0 = shift)); die $@ if $@'`;

export const declaredOnly: ConditionMaker = (inputs) => {
  const { perl, prereqs } = inputs;
  const allow = provided(inputs);
  const core = [perl.config.privlibexp ?? "", perl.config.archlibexp ?? ""];
  // These are declared apart from the required modules, so we assume that no required module brings them.
  const optional = prereqs.filter(({ relation }) => /^(recommends|suggests)$/.test(relation));
  const condition: Condition = {
    code: "needs-undeclared-module",
    name: "only the declared prerequisites",
    when: "only the declared prerequisites are installed",
    env(site) {
      addToList(site.root, { own: [site.parent], core, allow, optional: optional.map((m) => fileOfModule(m.module)) });
      return { ...hookVariables("DistBuildHide", site), DIST_BUILD_HIDE: listIn(site.root) };
    },
    show: (prove) => prove,
    refine({ message }, { root, dir }) {
      const refused = refusalsIn(root);
      const [file, ...askers] = refused.find(([name = ""]) => message.includes(name)) ?? refused.at(-1) ?? [];
      if (!file || askers.some((asker) => LOOKS_FIRST.test(readSource(dir, asker)))) return undefined;
      const module = moduleOfFile(file);
      const show = (_prove: string, test: string) => `perl -Mblib -e ${withoutFile(file)} ${test}`;
      return prereqs.some((prereq) => prereq.module === module)
        ? { module, show, code: "needs-optional-module", when: `${module} is not required, and is absent` }
        : { module, show, when: `${module} is absent, and nothing declares it` };
    },
  };
  return [condition];
};
