// Check: an installed module or script that does not compile, and that no test has loaded.

import path from "node:path";
import { readInSource } from "../diagnose/in-source.ts";
import { fatalError } from "../diagnose/perl-errors.ts";
import { plainPaths } from "../diagnose/plain-paths.ts";
import { SourceMap } from "../diagnose/source-map.ts";
import { distinct, type Finding, finding, placeText } from "../findings/finding.ts";
import { fileOfModule, moduleOfFile } from "../perl/names.ts";
import { shorten } from "../system/text.ts";
import type { Uses } from "./shared/check.ts";
import { Compiler } from "./shared/compiler.ts";
import { untriedFiles } from "./shared/untried-files.ts";

type UncompiledFilesFacts = Uses<
  "access" | "checkout" | "dist" | "tests" | "scratch" | "timeout" | "code" | "declared" | "owners" | "sources"
>;

const ABSENT = /^Can't locate (\S+\.pm) in @INC/m;
const UNTRUE = /^(\S+\.pm) did not return a true value/;
/** A `use` may fail for reasons of the machine, or on purpose. These reasons are the file's own. */
const BAD_USE = /is not exported by|Unknown warnings category|is not supported by Perl|BEGIN not safe after errors/;

/** Tells a file's own faults from those of the machine, or of the modules that were loaded with it. */
class FaultFinder {
  readonly compiler: Compiler;
  private readonly sources: SourceMap;

  constructor(private readonly facts: UncompiledFilesFacts) {
    this.compiler = new Compiler(facts.access, facts.code.installed.blib, facts.scratch, facts.timeout);
    this.sources = new SourceMap(facts.checkout, this.compiler.dir, facts.access.platform);
  }

  /** `modules` maps a path in blib/ to the shipped file. */
  async ofModules(modules: Map<string, string>): Promise<Finding[]> {
    if (modules.size === 0) return [];
    const findings: Finding[] = [];
    for (const [built, error] of await this.compiler.load([...new Set([...this.main(), ...modules.keys()])])) {
      const file = modules.get(built);
      if (!file || (ABSENT.test(error) && !this.lacksOwnModule(error, file))) continue;
      // A module that compiles only after its parent is not broken.
      const again = await this.compiler.load([...new Set([...this.main(), ...this.parentsOf(built, file), built])]);
      if (again.has(built)) findings.push(...(await this.explain(built, file, error)));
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
    const { installed, main } = this.facts.code;
    return [...installed.modules].flatMap(([built, file]) => (file === main ? built : []));
  }

  /** The modules that a module adds to, lies below, or is loaded by. */
  private parentsOf(built: string, file: string): string[] {
    const { code } = this.facts;
    const name = moduleOfFile(built);
    const extended = code.read(file).packages.map(fileOfModule);
    const isParent = (other: string, source: string) =>
      extended.includes(other) ||
      built.startsWith(other.replace(/\.pm$/, "/")) ||
      code.read(source).loads.some((load) => load.name === name);
    return [...code.installed.modules].flatMap(([other, source]) =>
      other !== built && isParent(other, source) ? other : [],
    );
  }

  private async explain(built: string, file: string, error: string): Promise<Finding[]> {
    const { code, sources } = this.facts;
    if (this.lacksOwnModule(error, file)) return this.report(error);
    const untrue = code.installed.modules.get(UNTRUE.exec(error)?.[1] ?? "");
    if (!untrue)
      return [...(await this.compile(file, `blib/lib/${built}`)), ...(await this.compile(file, `blib/arch/${built}`))];
    const message = `${untrue} does not compile as a module: it does not return a true value.`;
    return [finding("does-not-compile", message, { ...sources.locate(untrue), hint: "End it with `1;`." })];
  }

  /** Under `perl -c` no code runs but BEGIN blocks, so a module that dies on purpose as it runs passes. */
  private async compile(file: string, built: string): Promise<Finding[]> {
    const output = await this.compiler.check(built);
    if (!output) return [];
    const isOwnFault = !/^BEGIN failed/m.test(output) || BAD_USE.test(output);
    return isOwnFault || this.lacksOwnModule(output, file) ? this.report(output) : [];
  }

  /** A missing module below the distribution's own name is a mistake. Any other missing module may be optional. */
  private lacksOwnModule(error: string, file: string): boolean {
    const { dist, declared, code } = this.facts;
    const module = moduleOfFile(ABSENT.exec(error)?.[1] ?? "");
    if (!module.startsWith(`${dist.name.replaceAll("-", "::")}::`) || declared.names(module, "test")) return false;
    return code.files.some((each) => each.file === file && each.reach !== "picked");
  }

  private report(output: string): Finding[] {
    const error = fatalError(output.split("\n"));
    const place = error?.mentions.map((mention) => this.sources.locate(mention.file, mention.line)).find(Boolean);
    if (!error || !place) return [];
    const text = plainPaths(error.message, [this.compiler.dir], (file, line) => this.sources.locate(file, line));
    const message = `${place.file} does not compile:\n${shorten(text, 600)}`;
    return readInSource(finding("does-not-compile", message, place), this.sources);
  }
}

export async function uncompiledFiles(facts: UncompiledFilesFacts): Promise<Finding[]> {
  const { modules, scripts } = untriedFiles(facts);
  if (modules.size + scripts.length === 0) return [];
  const finder = new FaultFinder(facts);
  const found = await Promise.all([finder.ofModules(modules), finder.ofScripts(scripts)]);
  const findings = distinct(found.flat(), placeText);
  if (finder.compiler.secondsLeft > 0) return findings;
  const message = `Compiling the files that no test loads was stopped after ${finder.compiler.seconds} seconds.`;
  return [...findings, finding("compile-cut-short", message)];
}
