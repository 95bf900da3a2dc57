// Condition: no module can be loaded but Perl's core, the required prerequisites, and what they bring.

import fs from "node:fs";
import path from "node:path";
import { belowLibrary } from "../../diagnose/plain-paths.ts";
import { fileOfModule, moduleOfFile } from "../../perl/names.ts";
import { installedIn, searchPath } from "../../prereqs/library.ts";
import { Owners } from "../../prereqs/owners.ts";
import { within } from "../../system/files.ts";
import { readSource } from "../../system/text.ts";
import type { Trial, Tried } from "../trial.ts";
import { loadHook } from "../trial.ts";
import type { ConditionMaker, Surroundings } from "./condition.ts";

/** Matches `grep { -f "$_/Kit.pm" } @INC` and `for my $dir (@INC)`. */
const WALKS_INC = String.raw`-[efr]\b.*@INC|@INC.*-[efr]\b|\bfor(each)?\b.*@INC`;
const FINDERS = "check_install|can_load|Module::(Metadata|Find|Pluggable|Path|Util)";
/** Code that looks on the disk before it loads would not have asked for a module that is really absent. */
const LOOKS_FIRST = new RegExp(`${WALKS_INC}|${FINDERS}`);

const listOf = ({ root }: Trial) => path.join(root, "allowed");
const slashed = (file: string) => file.replaceAll("\\", "/");

/** Each refusal of the hook: the module's file, the file that asked for it, and the test that was running. */
const refusalsIn = (trial: Trial) =>
  readSource(`${listOf(trial)}.refused`)
    .split("\n")
    .filter(Boolean)
    .map((row) => row.split("\t"));

/** The tests whose own code asked for a module that was hidden. */
export const testsThatWereRefused = ({ trial }: Tried): Set<string> =>
  new Set(
    refusalsIn(trial).flatMap(([, asker = "", test = ""]) => (/(^|[\\/])blib[\\/]/.test(asker) ? [] : slashed(test))),
  );

/** Files below @INC, and folders ending in a slash, that a CPAN client's install of the prerequisites provides. */
function provided({ perl, env, platform, prefix, prereqs }: Surroundings): string[] {
  const folders = searchPath(perl, env, platform);
  const owners = new Owners(folders);
  const installed = installedIn(prefix, perl, platform);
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
  return allowed.map(slashed);
}

export const declaredOnly: ConditionMaker = (surroundings) => {
  const { perl, prereqs, reported } = surroundings;
  const allowed = provided(surroundings);
  // These are named apart from the required ones, so none of those is taken to bring them.
  const optional = prereqs.flatMap(({ module, relation }) =>
    /^(recommends|suggests)$/.test(relation) ? fileOfModule(module) : [],
  );
  return [
    {
      code: "needs-undeclared-module",
      name: "only the declared prerequisites",
      when: "only the declared prerequisites are installed",
      apply(trial) {
        const core = [perl.config.privlibexp ?? "", perl.config.archlibexp ?? ""];
        const lists = { own: [trial.parent], core, optional, allow: [...allowed, ...[...reported].map(fileOfModule)] };
        const rows = Object.entries(lists).flatMap(([kind, items]) =>
          items.map((item) => `${kind}\t${slashed(item)}\n`),
        );
        fs.writeFileSync(listOf(trial), rows.join(""));
        trial.env.DIST_BUILD_HIDE = listOf(trial);
        loadHook(trial, "DistBuildHide");
      },
      show: (prove) => prove,
      refine({ message }, { trial, dir }) {
        const refused = refusalsIn(trial);
        const [file, ...askers] = refused.find(([name = ""]) => message.includes(name)) ?? refused.at(-1) ?? [];
        if (!file || askers.some((asker) => LOOKS_FIRST.test(readSource(dir, asker)))) return undefined;
        const module = moduleOfFile(file);
        const declared = prereqs.find((prereq) => prereq.module === module);
        const status = declared ? "is not required, and is absent" : "is absent, and nothing declares it";
        return {
          ...(declared && { code: "needs-optional-module" }),
          module,
          when: `${module} ${status}`,
          show: (_prove, test) =>
            `perl -Mblib -e '$INC{"${file}"} = undef; do("./" . ($0 = shift)); die $@ if $@' ${test}`,
        };
      },
    },
  ];
};
