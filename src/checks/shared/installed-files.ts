// Tells which shipped files the build puts in blib/, to be installed.

import path from "node:path";
import { isInTests, isSample } from "../../project/folders.ts";
import { entriesOf, walk } from "../../system/files.ts";

const { basename } = path.posix;

export class InstalledFiles {
  /** What blib/lib and blib/arch hold, such as "Demo/Sum.pm". */
  readonly built: Set<string>;
  /** The names in blib/script. */
  readonly commands: Set<string>;
  /** From a module's path in blib/ to its shipped file. */
  readonly modules = new Map<string, string>();
  /** The shipped files of the POD pages, and of the commands. */
  readonly pages: string[] = [];
  readonly scripts: string[];

  constructor(
    readonly blib: string,
    shipped: string[],
  ) {
    this.built = new Set(["lib", "arch"].flatMap((folder) => walk(path.join(blib, folder))));
    this.commands = new Set(entriesOf(path.join(blib, "script")).map(({ name }) => name));
    const byName = new Map([...this.built].map((file) => [basename(file), file]));
    const subBuilds = shipped.flatMap((file) => (!isSample(file) && /^(.+\/)Makefile\.PL$/.exec(file)?.[1]) || []);
    for (const file of shipped.filter((name) => /\.(pm|pod)$/.test(name))) {
      const rest = file.slice(subBuilds.findLast((folder) => file.startsWith(folder))?.length ?? 0);
      const built = rest.startsWith("lib/") ? rest.slice(4) : byName.get(rest);
      if (!built || !this.built.has(built)) continue;
      if (file.endsWith(".pod")) this.pages.push(file);
      else if (rest.startsWith("lib/") || !this.modules.has(built)) this.modules.set(built, file);
    }
    const sameName = shipped.filter((file) => !isInTests(file) && this.commands.has(basename(file)));
    const usual = new Set(sameName.filter((file) => /^(bin|scripts?)\/[^/]+$/.test(file)));
    const settled = new Set([...usual].map((file) => basename(file)));
    this.scripts = sameName.filter((file) => usual.has(file) || !settled.has(basename(file)));
  }
}
