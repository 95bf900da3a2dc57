// Proves that a file is a build's product. Nothing is removed from a checkout without such proof.

import path from "node:path";
import { type Rule, readRules } from "../builders/makefile-rules.ts";
import type { Snapshot } from "../project/snapshot.ts";
import { chunksOf } from "../system/files.ts";
import { escapeRegExp, readSource } from "../system/text.ts";
import { type BuildScripts, SAMPLES } from "./build-scripts.ts";

/** What made a file: the builder as it configured, copied or compiled; or the distribution's own code in a stage. */
export type Origin = "configured" | "copied" | "compiled" | "configure" | "build" | "test";

/** A person might edit what the distribution's own code wrote, so those files are known by their content. */
export const isOwnWork = (origin: Origin): boolean => ["configure", "build", "test"].includes(origin);

const MODULE_BUILD_STATE =
  "auto_features|build_params|cleanup|config_data|features|magicnum|notes|prereqs|runtime_params";
const CONFIGURED = new RegExp(
  String.raw`(^|/)MYMETA\.(json|yml)$|^(_build/(${MODULE_BUILD_STATE})|_build_params|_eumm/.*)$`,
);
const COPIED = /^blib\/|(^|\/)pm_to_blib(\.ts)?$/;
const BINARY = /\.(o|obj|lo|a|lib|so|dll|dylib|bundle|pdb|gcno|gcda)$/;
/** What a builder writes for each XS file, besides its C and its object. */
const BESIDE_XS = /\.(bs|xsc|def|exp|base)$/;
/** Matches `This file was generated automatically by` and `DO NOT EDIT`. */
const SAYS_GENERATED = /generated automatically|auto(matically |-?)(generated|created)|do not edit/i;

function headOf(file: string): string {
  try {
    for (const chunk of chunksOf(file, 0, 2048)) return chunk.toString("latin1");
  } catch {
    // What cannot be read proves nothing.
  }
  return "";
}

const globText = (glob: string) => escapeRegExp(glob.replace(/\/$/, "")).replaceAll("\\*", "[^/]*");

/** The evidence in one state of a folder. */
export class Provenance {
  private rules?: Rule[];
  private disposable?: RegExp;

  constructor(
    private readonly dir: string,
    private readonly files: Snapshot,
    private readonly scripts: BuildScripts,
    private readonly belongsToDist: (file: string) => boolean,
  ) {}

  /** For a file that we did not see being made: its name and its content must prove it. */
  ofLeftover(file: string): Origin | undefined {
    if (SAMPLES.test(file)) return undefined;
    const origin = this.ofBuilder(file);
    if (origin) return origin;
    if (/\.(o|obj)$/.test(file)) return this.isOurObject(file) ? "compiled" : undefined;
    if (/(^|\/)(Makefile|Build)$/.test(file)) return undefined;
    if (this.files.has(`${file}.PL`)) return "build";
    const rule = /[./]/.test(file) ? this.ruleFor(file) : undefined;
    return rule && (rule.section === "processPL" || this.files.get(file)?.size === 0 || this.isDisposable(file))
      ? "build"
      : undefined;
  }

  /** For a file that appeared while `stage` ran. That alone proves nothing, as a person may have saved it. */
  ofNewcomer(file: string, stage: "configure" | "build" | "test"): Origin | undefined {
    const origin = this.ofBuilder(file);
    if (stage === "test") return origin ?? (this.isDisposable(file) || /^_Inline\//.test(file) ? stage : undefined);
    // What configure puts in blib/, the build would not put there again.
    if (origin) return stage === "configure" && origin !== "configured" ? stage : origin;
    if (BINARY.test(file) || BESIDE_XS.test(file)) return stage === "build" ? "compiled" : stage;
    const isProven =
      /^(Build|_build\/.*|const-(c|xs)\.inc)$/.test(file) ||
      this.files.has(`${file}.PL`) ||
      this.ruleFor(file) !== undefined ||
      this.isDisposable(file) ||
      (this.scripts.useModuleInstall && /^(inc\/|META\.(yml|json)$)/.test(file)) ||
      (this.scripts.write && this.scripts.name(file)) ||
      SAYS_GENERATED.test(headOf(path.join(this.dir, file)));
    return isProven ? stage : undefined;
  }

  /** The rule of the distribution's own that makes the file. */
  ruleFor(file: string): Rule | undefined {
    return this.allRules.find(
      (rule) => /^(postamble|processPL)$/.test(rule.section) && rule.targets.includes(file) && rule.recipe.length > 0,
    );
  }

  private ofBuilder(file: string): Origin | undefined {
    const says = (words: RegExp) => words.test(headOf(path.join(this.dir, file)));
    if (COPIED.test(file)) return "copied";
    if (CONFIGURED.test(file)) return "configured";
    if (/(^|\/)Makefile(\.old)?$/.test(file))
      return says(/generated automatically by MakeMaker/) ? "configured" : undefined;
    if (/^Build(\.bat)?$/.test(file)) return says(/use Module::Build|magic_number_matches/) ? "configured" : undefined;
    if (/\.(c|cc|cpp|cxx|xsc)$/.test(file))
      return this.isOfXs(file) && says(/generated automatically by (ExtUtils::ParseXS|xsubpp)/)
        ? "compiled"
        : undefined;
    return file.endsWith(".bs") && this.has(file, "xs") ? "compiled" : undefined;
  }

  private isOurObject(file: string): boolean {
    const sources = ["c", "cc", "cpp", "cxx"].map((ending) => file.replace(/\w+$/, ending));
    const hasSource =
      this.has(file, "xs") ||
      sources.some((source) => this.files.has(source) && (this.belongsToDist(source) || this.ofBuilder(source))) ||
      this.allRules.some(({ targets }) => targets.includes(file));
    return hasSource && headOf(path.join(this.dir, file)).includes("\0");
  }

  /** Module::Build::Tiny keeps the C of each XS file in temp/. */
  private isOfXs(file: string): boolean {
    return this.has(file, "xs") || file.startsWith("temp/");
  }

  private has(file: string, ...endings: string[]): boolean {
    return endings.some((ending) => this.files.has(file.replace(/\w+$/, ending)));
  }

  /** Whether the builder's own clean action would remove it. */
  private isDisposable(file: string): boolean {
    if (!this.disposable) {
      const ofMake = this.allRules.flatMap((rule) =>
        rule.targets.some((target) => /^(real)?clean$/.test(target)) ? rule.recipe : [],
      );
      const ofBuild = [...readSource(this.dir, "_build/cleanup").matchAll(/'([^']+)' =>/g)].map(
        ([, glob = ""]) => glob,
      );
      const globs = [...ofMake, ...ofBuild].filter((glob) => /\w/.test(glob)).map(globText);
      this.disposable = new RegExp(`^(${globs.join("|")})(/|$)`);
    }
    return this.disposable.test(file);
  }

  private get allRules(): Rule[] {
    this.rules ??= readRules(path.join(this.dir, "Makefile"));
    return this.rules;
  }
}
