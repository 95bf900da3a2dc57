// Tells which installed files came in one distribution.

import path from "node:path";
import { fileOfModule } from "../perl/names.ts";
import { entriesOf, realPath, walk } from "../system/files.ts";
import { belowPrefix, findModule, readPacklist } from "./library.ts";

const DPKG = "/var/lib/dpkg/info";

/** Modules of Perl's core that share a distribution, though their names do not show it. */
const FAMILIES = [
  /^(Test2\b|Test::(More|Simple|Builder|Tester|use::ok)\b|ok$)/,
  /^(List|Scalar|Sub)::Util\b/,
  /^(Cwd$|File::Spec\b)/,
  /^(Test::Harness|TAP|App::Prove)\b/,
  /^(IO::(Compress|Uncompress)|Compress::Zlib)\b/,
  /^(Parse::)?CPAN::Meta(?!::YAML)\b/,
];

/** Tells which installed files came in one distribution, from its packlist or from Debian's lists. */
export class Owners {
  private lists?: Map<string, string[]>;
  private readonly places = new Map<string, string | undefined>();

  /** `folders` is Perl's search path. */
  constructor(private readonly folders: string[]) {}

  fileOf(module: string): string | undefined {
    if (!this.places.has(module)) this.places.set(module, findModule(module, this.folders));
    return this.places.get(module);
  }

  /** All the files of the distribution that installed `file`. Undefined for the core's, and for a file that no list has. */
  companions(file: string | undefined): string[] | undefined {
    this.lists ??= this.readLists();
    return file ? (this.lists.get(path.normalize(file)) ?? this.lists.get(realPath(file) ?? "")) : undefined;
  }

  /** Whether declaring `declared` brings `module` too. With no list to ask, their names must tell. */
  together(module: string, declared: string): boolean {
    if (module === declared || FAMILIES.some((family) => family.test(module) && family.test(declared))) return true;
    const files = this.companions(this.fileOf(module));
    if (files) return this.includes(files, declared);
    const stem = (name: string) => name.split("::").slice(0, 2).join("::");
    const isRelated =
      module.startsWith(`${declared}::`) || declared.startsWith(`${module}::`) || stem(module) === stem(declared);
    return isRelated && !(this.fileOf(module) && this.companions(this.fileOf(declared)) && !module.startsWith("Test"));
  }

  includes(files: string[], module: string): boolean {
    const ending = path.normalize(`/${fileOfModule(module)}`);
    return files.some((file) => file.endsWith(ending));
  }

  private readLists(): Map<string, string[]> {
    const debian = entriesOf(DPKG).flatMap(({ name }) =>
      /^(lib.*-perl|cpanminus|perltidy)(:.*)?\.list$/.test(name) ? path.join(DPKG, name) : [],
    );
    const packlists = this.folders.flatMap((folder) =>
      walk(path.join(folder, "auto"), (file) => file === "share").flatMap((file) =>
        file.endsWith("/.packlist") ? path.join(folder, "auto", file) : [],
      ),
    );
    const lists = new Map<string, string[]>();
    for (const list of [...debian, ...packlists]) {
      const root = /^(.*)[\\/]lib[\\/]perl5[\\/].*?auto[\\/]/.exec(list)?.[1];
      const files = readPacklist(list);
      for (const file of files) {
        lists.set(file, files);
        const moved = belowPrefix(file);
        if (root && moved) lists.set(path.join(root, moved), files);
      }
    }
    return lists;
  }
}

/** The module with the shortest name among a distribution's installed files. */
export function mainModuleIn(files: string[]): string | undefined {
  const belowLibrary = /perl5?[\\/](?:[\d.]+[\\/]|[^\\/]*-[^\\/]*[\\/])*([A-Za-z].*)\.pm$/;
  const [shortest] = files.flatMap((file) => belowLibrary.exec(file)?.[1] ?? []).sort((a, b) => a.length - b.length);
  return shortest?.replace(/[\\/]/g, "::");
}
