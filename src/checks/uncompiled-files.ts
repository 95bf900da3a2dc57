// Check: an installed module or script that does not compile, and that no test has loaded.

import path from "node:path";
import { fatalError } from "../diagnose/perl-errors.ts";
import { plainPaths } from "../diagnose/plain-paths.ts";
import { SourceMap } from "../diagnose/source-map.ts";
import { distinct, type Finding, finding, placeText } from "../findings/finding.ts";
import { fileOfModule, moduleOfFile } from "../perl/names.ts";
import { shorten } from "../system/text.ts";
import type { Audit } from "./check.ts";
import { Compiler } from "./compiler.ts";
import { untriedFiles } from "./untried-files.ts";

const ABSENT = /^Can't locate (\S+\.pm) in @INC/m;
const UNTRUE = /^(\S+\.pm) did not return a true value/;
/** A `use` may fail for reasons of the machine, or on purpose. These reasons are the file's own. */
const BAD_USE = [
  "is not exported by",
  "Unknown warnings category",
  "is not supported by Perl",
  "BEGIN not safe after errors",
];

/** Tells a file's own faults from those of the machine, or of the company that it was loaded in. */
class Trial {
  readonly compiler: Compiler;
  private readonly sources: SourceMap;

  constructor(private readonly audit: Audit) {
    this.compiler = new Compiler(audit, audit.code.installed.blib);
    this.sources = new SourceMap(audit.checkout, this.compiler.dir, audit.platform);
  }

  /** `modules` leads from a path in blib/ to the shipped file. */
  async ofModules(modules: Map<string, string>): Promise<Finding[]> {
    if (modules.size === 0) return [];
    const findings: Finding[] = [];
    for (const [built, error] of await this.compiler.load([...new Set([...this.main(), ...modules.keys()])])) {
      const file = modules.get(built);
      if (!file || (ABSENT.test(error) && !this.lacksOwnModule(error, file))) continue;
      // A part that compiles only within its whole is not broken.
      const again = (
        await this.compiler.load([...new Set([...this.main(), ...this.wholesOf(built, file), built])])
      ).get(built);
      if (again) findings.push(...(await this.explain(built, file, error)));
    }
    return findings;
  }

  async ofScripts(scripts: string[]): Promise<Finding[]> {
    const findings: Finding[] = [];
    for (const file of scripts)
      findings.push(...(await this.compile(file, `blib/script/${path.posix.basename(file)}`)));
    return findings;
  }

  private main(): string[] {
    const { installed, main } = this.audit.code;
    return [...installed.modules].flatMap(([built, file]) => (file === main ? built : []));
  }

  /** The modules that a module adds to, lies below, or is loaded by. */
  private wholesOf(built: string, file: string): string[] {
    const { code } = this.audit;
    const name = moduleOfFile(built);
    const extended = code.read(file).packages.map(fileOfModule);
    const isWhole = (other: string, source: string) =>
      extended.includes(other) ||
      built.startsWith(other.replace(/\.pm$/, "/")) ||
      code.read(source).loads.some((load) => load.name === name);
    return [...code.installed.modules].flatMap(([other, source]) =>
      other !== built && isWhole(other, source) ? other : [],
    );
  }

  private async explain(built: string, file: string, error: string): Promise<Finding[]> {
    const { code, sources } = this.audit;
    if (this.lacksOwnModule(error, file)) return this.report(error);
    const untrue = code.installed.modules.get(UNTRUE.exec(error)?.[1] ?? "");
    if (!untrue)
      return [...(await this.compile(file, `blib/lib/${built}`)), ...(await this.compile(file, `blib/arch/${built}`))];
    const message = `${untrue} does not compile into a module that loads: it does not return a true value.`;
    return [finding("does-not-compile", message, { ...sources.locate(untrue), hint: "End it with `1;`." })];
  }

  /** Under `perl -c` no code runs but BEGIN blocks, so a module that dies on purpose as it runs passes. */
  private async compile(file: string, built: string): Promise<Finding[]> {
    const output = await this.compiler.check(built);
    if (!output) return [];
    const isOwnFault = !/^BEGIN failed/m.test(output) || BAD_USE.some((words) => output.includes(words));
    return isOwnFault || this.lacksOwnModule(output, file) ? this.report(output) : [];
  }

  /** A module below the distribution's own name that nothing provides is a slip, where any other may be optional. */
  private lacksOwnModule(error: string, file: string): boolean {
    const { dist, declared, code } = this.audit;
    const module = moduleOfFile(ABSENT.exec(error)?.[1] ?? "");
    if (!module.startsWith(`${dist.name.replaceAll("-", "::")}::`) || declared.names(module, "test")) return false;
    return code.files.some((each) => each.file === file && each.reach !== "picked");
  }

  private report(output: string): Finding[] {
    const error = fatalError(output.split("\n"));
    const place = error?.mentions.map((mention) => this.sources.locate(mention.file, mention.line)).find(Boolean);
    if (!error || !place) return [];
    const text = plainPaths(error.message, [this.compiler.dir], (file, line) => this.sources.locate(file, line));
    return [finding("does-not-compile", `${place.file} does not compile:\n${shorten(text, 600)}`, place)];
  }
}

export async function uncompiledFiles(audit: Audit): Promise<Finding[]> {
  const { modules, scripts } = untriedFiles(audit);
  if (modules.size + scripts.length === 0) return [];
  const trial = new Trial(audit);
  const findings = distinct(
    (await Promise.all([trial.ofModules(modules), trial.ofScripts(scripts)])).flat(),
    placeText,
  );
  if (trial.compiler.secondsLeft > 0) return findings;
  const message = `Compiling the files that no test loads was stopped after ${trial.compiler.seconds} seconds.`;
  return [...findings, finding("compile-cut-short", message)];
}
