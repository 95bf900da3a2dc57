// Tells whether a distribution declares a module, for a phase.

import type { Distribution } from "../builders/builder.ts";
import { minimumPerlOf } from "../perl/minimum-perl.ts";
import { tokenise } from "../perl/source/tokens.ts";
import type { Installed } from "../prereqs/library.ts";
import { bundleContents } from "../prereqs/library.ts";
import type { Owners } from "../prereqs/owners.ts";
import type { Prereq } from "../project/requirement.ts";
import { readSource } from "../system/text.ts";
import type { PackedDist } from "../tarball/pack.ts";
import type { Phase } from "./shipped-code.ts";

/** The phases whose prerequisites a CPAN client has installed by each phase. */
const AVAILABLE: Record<Phase, string[]> = {
  configure: ["configure"],
  build: ["configure", "build", "runtime"],
  runtime: ["runtime"],
  test: ["configure", "build", "test", "runtime"],
};

const NOT_PREREQUISITES = /^(package|namespace|ABSTRACT|AUTHOR|dist_abstract|keywords)$/;

/** What the distribution declares, here or on any other machine. */
export class Declared {
  private readonly prereqs: Prereq[];
  /** Named in the configure script and not declared here: a prerequisite of some other platform or Perl. */
  private readonly dynamic: Set<string>;
  /** 0 when none is declared. */
  readonly minimumPerl: number;

  constructor(
    dist: Distribution,
    made: PackedDist,
    private readonly owners: Owners,
    installed: Installed[],
  ) {
    const direct = [...dist.declared.prereqs, ...made.metas.flatMap(({ prereqs }) => prereqs)];
    const membersOf = (module: string) => {
      const file = owners.fileOf(module);
      if (module.startsWith("Bundle::") && file) return bundleContents(file);
      return module.startsWith("Task::")
        ? (installed.find(({ modules }) => modules.includes(module))?.requires ?? [])
        : [];
    };
    this.prereqs = direct.flatMap((prereq) => [
      prereq,
      ...membersOf(prereq.module).map(({ module }) => ({ ...prereq, module })),
    ]);
    const tokens = tokenise(readSource(made.folder, dist.builder.script?.file ?? ""));
    const named = tokens.filter(({ kind, text }, index) => {
      if (tokens.slice(Math.max(0, index - 3), index).some((before) => NOT_PREREQUISITES.test(before.text)))
        return false;
      const words = text.trim().split(/\s+/);
      if (kind === "string") return words.length === 1 || words.every((word) => /^[A-Z\d]|::/.test(word));
      return kind === "word" && /^(=>|\})$/.test(tokens[index + 1]?.text ?? "");
    });
    const known = new Set(this.prereqs.map(({ module }) => module));
    this.dynamic = new Set(named.flatMap(({ text }) => text.split(/\s+/)).filter((name) => !known.has(name)));
    this.minimumPerl = minimumPerlOf(direct);
  }

  /** Settles most loads without a look at the machine. */
  names(module: string, phase: Phase): boolean {
    return this.dynamic.has(module) || this.inPhase(phase).some((prereq) => prereq.module === module);
  }

  covers(module: string, phase: Phase): boolean {
    return this.inPhase(phase).some((prereq) => this.owners.together(module, prereq.module));
  }

  coversFiles(files: string[]): boolean {
    return this.inPhase("test").some(({ module }) => this.owners.includes(files, module));
  }

  /** A declaration of the module, in whatever phase. */
  anyOf(module: string): Prereq | undefined {
    return this.prereqs.find((prereq) => prereq.module === module);
  }

  /** What is only recommended counts too: the author knows that it may be absent. */
  private inPhase(phase: Phase): Prereq[] {
    return this.prereqs.filter((prereq) => AVAILABLE[phase].includes(prereq.phase) && prereq.relation !== "conflicts");
  }
}
