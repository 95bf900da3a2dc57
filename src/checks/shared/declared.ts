// Tells whether a distribution declares a module, for a phase.

import type { Distribution } from "../../builders/builder.ts";
import { INSTALLED_BY } from "../../edits/phases.ts";
import { groupBy } from "../../findings/finding.ts";
import { minimumPerlOf } from "../../perl/minimum-perl.ts";
import { type Token, tokenise } from "../../perl/source/tokens.ts";
import type { Installed } from "../../prereqs/library.ts";
import { bundleContents } from "../../prereqs/library.ts";
import type { Owners } from "../../prereqs/owners.ts";
import type { Prereq } from "../../project/requirement.ts";
import { escapeRegExp, readSource } from "../../system/text.ts";
import type { PackedDist } from "../../tarball/pack.ts";
import type { Phase } from "./shipped-code.ts";

/** Modules of one distribution that all have its version. */
const ONE_VERSION = [
  /^(List|Scalar|Sub)::Util(::XS)?$/,
  /^(Test2(::|$)|Test::(More|Simple|Builder(::Module)?)$)/,
  /^(Cwd|File::Spec(::\w+)?)$/,
];

const NOT_PREREQUISITES = /^(package|namespace|ABSTRACT|AUTHOR|dist_abstract|keywords)$/;

/** What the distribution declares, here or on any other machine. */
export class DeclaredPrereqs {
  private readonly prereqs: Prereq[];
  /** Named in the configure script and not declared here: a prerequisite of some other platform or Perl. */
  private readonly dynamic: Set<string>;
  /** 0 when none is declared. */
  readonly minimumPerl: number;
  /** The configure script's tokens. */
  private readonly script: Token[];
  private readonly byModule: Map<string, Prereq[]>;
  /** For each word of a script that tests Perl's version or the system, the three tokens that follow each use of it. */
  private readonly following = new Map<string, Set<string>>();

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
    this.script = tokens;
    this.byModule = groupBy(this.prereqs, ({ module }) => module);
    const testsMachine = tokens.some(({ kind, text }) => kind !== "symbol" && /^\$(\]|\^[VO])$/.test(text));
    for (const [index, { text }] of testsMachine ? tokens.entries() : []) {
      if (/^(use|require)$/.test(tokens[index - 1]?.text ?? "")) continue;
      const next = tokens.slice(index + 1, index + 4).map((token) => token.text);
      this.following.set(text, (this.following.get(text) ?? new Set<string>()).add(next.join(" ")));
    }
    const named = tokens.filter(({ kind, text }, index) => {
      if (tokens.slice(Math.max(0, index - 3), index).some((before) => NOT_PREREQUISITES.test(before.text)))
        return false;
      const words = text.trim().split(/\s+/);
      if (kind === "string") return words.length === 1 || words.every((word) => /^[A-Z\d]|::/.test(word));
      return kind === "word" && /^(=>|\})$/.test(tokens[index + 1]?.text ?? "");
    });
    this.dynamic = new Set(named.flatMap(({ text }) => text.split(/\s+/)).filter((name) => !this.byModule.has(name)));
    this.minimumPerl = minimumPerlOf(direct);
  }

  /** Decides most loads without looking at the machine. */
  names(module: string, phase: Phase): boolean {
    return this.dynamic.has(module) || this.inPhase(phase, this.byModule.get(module) ?? []).length > 0;
  }

  covers(module: string, phase: Phase): boolean {
    return this.inPhase(phase).some((prereq) => this.owners.together(module, prereq.module));
  }

  coversFiles(files: string[]): boolean {
    return this.inPhase("test").some(({ module }) => this.owners.includes(files, module));
  }

  /** A declaration of the module, in whatever phase. */
  anyOf(module: string): Prereq | undefined {
    return this.byModule.get(module)?.[0];
  }

  /** The declarations that set a module's version: its own, and those of the core modules that are released with it. */
  versionsOf(module: string, phase: Phase): Prereq[] {
    const family = ONE_VERSION.find((pattern) => pattern.test(module));
    const declarations = family
      ? this.prereqs.filter((prereq) => family.test(prereq.module))
      : this.byModule.get(module);
    return this.inPhase(phase, declarations ?? []);
  }

  /** Whether the module is declared, but only as recommended, as suggested or for a feature. */
  onlyWishes(module: string, phase: Phase): boolean {
    const declarations = this.versionsOf(module, phase);
    return declarations.length > 0 && declarations.every(({ relation, feature }) => relation !== "requires" || feature);
  }

  /** Whether the configure script may ask for another version of the module on another Perl or system. */
  varies(module: string): boolean {
    const [first, second] = this.following.get(module) ?? [];
    const isLiteral = first === undefined || /^(=>|,) v?[\d._]+ [,;})]$/.test(first);
    return this.dynamic.has(module) || second !== undefined || !isLiteral;
  }

  /** Whether the configure script has this name, or this path, anywhere in its code. */
  scriptMentions(name: string): boolean {
    const pattern = new RegExp(`(?<![\\w:])${escapeRegExp(name)}(?![\\w:])`);
    return this.script.some(({ text }) => text.includes(name) && pattern.test(text));
  }

  /** What is only recommended counts too: the author knows that it may be absent. */
  private inPhase(phase: Phase, prereqs = this.prereqs): Prereq[] {
    return prereqs.filter(
      (prereq) => INSTALLED_BY[phase].some((each) => each === prereq.phase) && prereq.relation !== "conflicts",
    );
  }
}
