// Tells the files that a builder wrote, by what they hold and where they lie, from those that only look like them.

import path from "node:path";
import { BUILDER_FILES } from "../builders/all-builders.ts";
import type { BuilderFileKind } from "../builders/builder.ts";
import { readRules } from "../builders/makefile-rules.ts";
import { isSample } from "../project/folders.ts";
import { chunksOf } from "../system/files.ts";

const { dirname, join } = path.posix;
const OBJECT = /\.(o|obj|lo|gcno|gcda)$/;
const LIBRARY = /\.(a|lib|so|dll|dylib|bundle|pdb)$/;
const BY_XSUBPP = /generated automatically by (ExtUtils::ParseXS|xsubpp)/;

function startOf(file: string): string {
  try {
    for (const chunk of chunksOf(file, 0, 2048)) return chunk.toString("latin1");
    return "";
  } catch {
    return "?"; // What cannot be read proves nothing.
  }
}

/** What a file is by its ending, once it is known that the build made it. */
export const binaryKindOf = (file: string): BuilderFileKind | undefined =>
  OBJECT.test(file) ? "object" : LIBRARY.test(file) ? "library" : undefined;

/** Answers for one state of a folder, whose files are `files`. */
export class BuilderFileFinder {
  private knownTargets?: Set<string>;

  constructor(
    private readonly dir: string,
    private readonly files: ReadonlyMap<string, unknown>,
  ) {}

  /** Undefined unless the file is a builder's own. */
  kindOf(file: string): BuilderFileKind | undefined {
    if (file.startsWith("blib/")) return /^blib\/arch\/auto\/.*(?<!\/\.exists)$/.test(file) ? "library" : "copy";
    if (isSample(file)) return undefined;
    const says = (words: RegExp, name = file) => words.test(startOf(path.join(this.dir, name)));
    const name = this.files.has(join(dirname(file), "Makefile.PL")) ? path.posix.basename(file) : file;
    if (/^MYMETA\.(json|yml)$/.test(name)) return "settings";
    if (name === "MYMETA.json.lock" && says(/^$/)) return "notes"; // Devel::Cover leaves it.
    const own = BUILDER_FILES.map((builder) => builder.kindOf(name, says)).find(Boolean);
    if (own) return own;

    const sibling = (ending: string) => file.replace(/\w+$/, ending);
    const isFromXs = (source: string) => this.files.has(source) && says(BY_XSUBPP, source);
    if (/\.(c|cc|cpp|cxx|xsc)$/.test(file))
      // Module::Build::Tiny keeps the C of each XS file in temp/.
      return (this.files.has(sibling("xs")) || file.startsWith("temp/")) && isFromXs(file) ? "object" : undefined;
    if (/\.gc(no|da)$/.test(file))
      return this.files.has(sibling("o")) && this.kindOf(sibling("o")) && says(/^(oncg|adcg)/) ? "object" : undefined;
    if (file.endsWith(".bs")) return this.files.has(sibling("xs")) && says(/^$|DynaLoader/) ? "object" : undefined;
    if (!/\.(o|obj)$/.test(file) || !says(/\0/)) return undefined;
    return ["c", "cc", "cpp"].map(sibling).some(isFromXs) || this.isTarget(file) ? "object" : undefined;
  }

  /** Whether the build is set up to make this file. That does not prove that it did. */
  isTarget(file: string): boolean {
    this.knownTargets ??= new Set([
      ...BUILDER_FILES.flatMap((builder) => builder.targets(this.dir)),
      ...[...this.files.keys()]
        .filter((name) => name.endsWith("/Makefile") && !isSample(name))
        .flatMap((makefile) =>
          readRules(path.join(this.dir, makefile)).flatMap(({ targets, hasCommands }) =>
            targets.filter((name) => hasCommands || OBJECT.test(name)).map((name) => join(dirname(makefile), name)),
          ),
        ),
    ]);
    return this.knownTargets.has(file) || (this.files.has(`${file}.PL`) && !/(^|\/)(Makefile|Build)$/.test(file));
  }
}
