// Sorts a tarball's Perl files by phase, and follows what they load.

import path from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Distribution } from "../../builders/builder.ts";
import { fileOfModule } from "../../perl/names.ts";
import { type Reading, readPerl } from "../../perl/source/reading.ts";
import type { Load } from "../../perl/source/scan.ts";
import { isInInc, isInTests, isSample } from "../../project/folders.ts";
import { mainModuleOf } from "../../project/identity.ts";
import { readSource } from "../../system/text.ts";
import type { PackedDist } from "../../tarball/pack.ts";
import type { TestRun } from "../../testing/run-tests.ts";
import { InstalledFiles } from "./installed-files.ts";
import { LoadGraph, type Reach } from "./reach.ts";

export type Phase = "configure" | "build" | "runtime" | "test";

/** A Perl file that is run or installed on a user's machine. */
export interface CodeFile {
  file: string;
  phase: Phase;
  reach: Reach;
  scan: Reading;
}

/** A load that its file cannot do without. */
export type Need = Load & CodeFile;

const isGenerator = (file: string) => /(?<!Makefile|Build)\.PL$/.test(file) && !isSample(file) && !isInInc(file);
/** A #! line that names some other interpreter. */
const NOT_PERL = /^#!(?![^\n]*perl)(?![\s\S]{0,500}\n#![^\n]*perl)/;

/** The Perl code in a tarball, and what it needs. */
export class ShippedCode {
  private readonly readings = new Map<string, Reading>();
  /** By each ending of a path, such as "Demo/Sum.pm": the shipped files that have it. */
  private readonly byEnding = new Map<string, string[]>();
  /** The packages that installed code declares, and those that any code does. */
  private readonly installedPackages = new Set<string>();
  private readonly packages = new Set<string>();
  readonly installed: InstalledFiles;
  readonly graph: LoadGraph;
  readonly main?: string;
  /** The installed commands that are written in Perl. */
  readonly scripts: string[];
  /** The tests that ran. If that is not known, those that a builder runs by default. */
  readonly tests: string[];
  /** All but the optional modules. */
  files: CodeFile[] = [];
  optional: CodeFile[] = [];
  needs: Need[] = [];

  private constructor(
    private readonly dist: Distribution,
    private readonly made: PackedDist,
    run: TestRun | undefined,
  ) {
    this.installed = new InstalledFiles(path.join(dist.buildDir.dir, "blib"), made.files);
    this.graph = new LoadGraph(this.installed.modules, (file) => this.read(file));
    this.main = mainModuleOf(dist, made);
    this.scripts = this.installed.scripts.filter((file) => !NOT_PERL.test(readSource(made.folder, file)));
    const ran = new Set(run?.files.flatMap(({ name, counts }) => (counts.total > counts.skipped ? name : [])));
    this.tests = made.files.filter((file) =>
      run?.observed ? ran.has(file) && !file.startsWith("xt/") : /^t\/[^/]*\.t$/.test(file),
    );
    for (const file of made.files.filter((name) => /\.p[ml]$/.test(name))) {
      const parts = file.split("/");
      for (const ending of parts.map((_, index) => parts.slice(index).join("/"))) {
        if (!this.byEnding.get(ending)?.push(file)) this.byEnding.set(ending, [file]);
      }
    }
  }

  /** Pauses as it reads, so that the tests beside it are started and watched on time. */
  static async open(dist: Distribution, made: PackedDist, run: TestRun | undefined): Promise<ShippedCode> {
    await nextTurn();
    const code = new ShippedCode(dist, made, run);
    let paused = performance.now();
    for (const file of [...code.installed.modules.values(), ...code.scripts, ...code.tests]) {
      code.read(file);
      if (performance.now() - paused < 10) continue;
      await nextTurn();
      paused = performance.now();
    }
    code.sort();
    return code;
  }

  read(file: string): Reading {
    let reading = this.readings.get(file);
    if (!reading) {
      reading = readPerl(readSource(this.made.folder, file));
      this.readings.set(file, reading);
      for (const name of reading.packages) this.packages.add(name);
    }
    return reading;
  }

  provides({ name, phase, scan }: CodeFile & { name: string }): boolean {
    const file = fileOfModule(name);
    const shipped = this.byEnding.get(file) ?? [];
    if (this.installed.built.has(file) || shipped.includes(`lib/${file}`)) return true;
    // lib/Demo/YAML.pm is not YAML, and what lies under t/ is there for the tests alone.
    if (phase !== "runtime") return this.packages.has(name) || shipped.some((each) => !each.startsWith("lib/"));
    const addsFolders = scan.extendsInc || scan.loads.some((load) => load.name === "lib");
    return this.installedPackages.has(name) || (addsFolders && shipped.some((each) => !isInTests(each)));
  }

  /** Whether only '.' in @INC would find `file`. */
  isOnlyAtRoot(file: string): boolean {
    return !this.installed.built.has(file) && this.byEnding.get(file)?.every((shipped) => shipped === file) === true;
  }

  /** The shipped files that a load may mean. */
  filesOf({ kind, name }: Load): string[] {
    return this.byEnding.get(kind === "module" ? fileOfModule(name) : name.replace(/^\.\//, "")) ?? [];
  }

  private sort(): void {
    const modules = [...this.installed.modules.values()];
    for (const file of [...modules, ...this.scripts])
      for (const name of this.read(file).packages) this.installedPackages.add(name);
    const tests = this.withHelpers(this.tests, (file) => file.startsWith("t/"));
    const reach = this.graph.reach([...(this.main ? [this.main] : []), ...this.scripts, ...tests]);
    const script = this.dist.builder.script?.file;
    const isBuildHelper = (file: string) => /^(inc|builder)\//.test(file) && !file.startsWith("inc/Module/");
    const phases: [Phase, string[]][] = [
      ["runtime", [...modules, ...this.scripts]],
      ["configure", this.withHelpers(script ? [script] : [], isBuildHelper)],
      ["build", this.made.files.filter(isGenerator)],
      ["test", tests],
    ];
    const all = phases.flatMap(([phase, files]) =>
      files.map((file) => ({ file, phase, reach: reach.get(file) ?? "always", scan: this.read(file) })),
    );
    this.files = all.filter((each) => each.reach !== "optional");
    this.optional = all.filter((each) => each.reach === "optional");
    this.needs = this.files.flatMap((each) =>
      each.scan.loads.flatMap((load) => (load.optional ? [] : { ...load, ...each })),
    );
  }

  private withHelpers(roots: string[], isHelper: (file: string) => boolean): string[] {
    const reached = new Set(roots);
    for (const file of reached) {
      for (const load of this.read(file).loads) {
        const helper = load.optional ? undefined : this.filesOf(load).find(isHelper);
        if (helper) reached.add(helper);
      }
    }
    return [...reached];
  }
}
