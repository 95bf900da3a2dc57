// Sorts a tarball's Perl files by phase, and follows what they load.

import path from "node:path";
import type { Distribution } from "../builders/builder.ts";
import { fileOfModule } from "../perl/names.ts";
import type { Load, Scan } from "../perl/source/loads.ts";
import { scanPerl } from "../perl/source/loads.ts";
import { mainModuleOf } from "../project/identity.ts";
import { entriesOf, walk } from "../system/files.ts";
import { readSource } from "../system/text.ts";
import type { PackedDist } from "../tarball/pack.ts";
import type { TestRun } from "../testing/run-tests.ts";

export type Phase = "configure" | "build" | "runtime" | "test";

/** A load that a stranger's install cannot do without. */
export interface Need extends Load {
  file: string;
  phase: Phase;
  scan: Scan;
}

/** The Perl code in a tarball, and what it needs. */
export class ShippedCode {
  private readonly scans = new Map<string, Scan>();
  /** By each ending of a path, such as "Demo/Sum.pm": the shipped files that have it. */
  private readonly byEnding = new Map<string, string[]>();
  /** The packages that installed code declares, and those that any code does. */
  private readonly installedPackages = new Set<string>();
  private readonly packages = new Set<string>();
  private readonly built: Set<string>;
  readonly scripts: Set<string>;

  constructor(
    private readonly dist: Distribution,
    private readonly made: PackedDist,
  ) {
    const blib = path.join(dist.buildDir.dir, "blib");
    this.built = new Set(["lib", "arch"].flatMap((folder) => walk(path.join(blib, folder))));
    this.scripts = new Set(entriesOf(path.join(blib, "script")).map(({ name }) => name));
    for (const file of made.files.filter((name) => /\.p[ml]$/.test(name))) {
      const parts = file.split("/");
      for (const ending of parts.map((_, index) => parts.slice(index).join("/"))) {
        if (!this.byEnding.get(ending)?.push(file)) this.byEnding.set(ending, [file]);
      }
    }
  }

  /** Call after `needs`, which reads the packages. */
  provides({ name, phase, scan }: Need): boolean {
    const file = fileOfModule(name);
    const shipped = this.byEnding.get(file) ?? [];
    if (this.built.has(file) || shipped.includes(`lib/${file}`)) return true;
    // lib/Demo/YAML.pm is not YAML, and what lies under t/ is there for the tests alone.
    if (phase !== "runtime") return this.packages.has(name) || shipped.some((each) => !each.startsWith("lib/"));
    const addsFolders = scan.extendsInc || scan.loads.some((load) => load.name === "lib");
    return this.installedPackages.has(name) || (addsFolders && shipped.some((each) => !/^x?t\//.test(each)));
  }

  /** Whether only '.' in @INC would find `file`. */
  isOnlyAtRoot(file: string): boolean {
    return !this.built.has(file) && this.byEnding.get(file)?.every((shipped) => shipped === file) === true;
  }

  needs(tests: TestRun | undefined): Need[] {
    const { files } = this.made;
    const builtNames = new Set([...this.built].map((file) => path.posix.basename(file)));
    const subBuilds = files
      .filter((file) => /^(?!x?t\/|examples?\/|eg\/).+\/Makefile\.PL$/.test(file))
      .map((file) => file.slice(0, -"Makefile.PL".length));
    const isInstalled = (file: string) => {
      const rest = file.slice(subBuilds.findLast((folder) => file.startsWith(folder))?.length ?? 0);
      return rest.startsWith("lib/") ? this.built.has(rest.slice(4)) : !rest.includes("/") && builtNames.has(rest);
    };
    const modules = files.filter((file) => file.endsWith(".pm") && isInstalled(file));
    const scripts = files.filter((file) => !/^x?t\//.test(file) && this.scripts.has(path.posix.basename(file)));
    const ran = tests?.observed
      ? new Set(tests.files.filter(({ counts }) => counts.total > counts.skipped).map(({ name }) => name))
      : undefined;
    const testFiles = files.filter((file) =>
      ran ? ran.has(file) && !file.startsWith("xt/") : /^t\/[^/]*\.t$/.test(file),
    );

    // A module that the others load only if they can is an optional part, such as a back end.
    const loads = [...modules, ...scripts, ...testFiles].flatMap((file) => this.scanOf(file).loads);
    const named = (optional: boolean) =>
      new Set(loads.filter((load) => load.optional === optional).map(({ name }) => `lib/${fileOfModule(name)}`));
    const [sometimes, always] = [named(true), named(false)];
    const main = mainModuleOf(this.dist, this.made);
    const core = modules.filter((file) => file === main || always.has(file) || !sometimes.has(file));
    for (const file of [...modules, ...scripts])
      for (const name of this.scanOf(file).packages) this.installedPackages.add(name);
    const generators = files.filter((file) => /^(?!x?t\/|examples?\/|eg\/|inc\/).*(?<!Makefile|Build)\.PL$/.test(file));
    const script = this.dist.builder.script?.file;
    return [
      ...this.follow([...core, ...scripts], "runtime", () => false),
      ...this.follow(
        script ? [script] : [],
        "configure",
        (file) => /^(inc|builder)\//.test(file) && !file.startsWith("inc/Module/"),
      ),
      ...this.follow(generators, "build", () => false),
      ...this.follow(testFiles, "test", (file) => file.startsWith("t/")),
    ];
  }

  /** The needs of `roots`, and of the helpers that they load. */
  private follow(roots: string[], phase: Phase, isHelper: (file: string) => boolean): Need[] {
    const reached = new Set(roots);
    const needs: Need[] = [];
    for (const file of reached) {
      const scan = this.scanOf(file);
      for (const load of scan.loads.filter(({ optional }) => !optional)) {
        needs.push({ ...load, file, phase, scan });
        const helper = this.byEnding
          .get(load.kind === "module" ? fileOfModule(load.name) : load.name.replace(/^\.\//, ""))
          ?.find(isHelper);
        if (helper) reached.add(helper);
      }
    }
    return needs;
  }

  private scanOf(file: string): Scan {
    const scan = this.scans.get(file) ?? scanPerl(readSource(this.made.folder, file));
    this.scans.set(file, scan);
    for (const name of scan.packages) this.packages.add(name);
    return scan;
  }
}
