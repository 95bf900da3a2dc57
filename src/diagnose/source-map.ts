// Maps a path that a tool printed to the file in the repository.

import path from "node:path";
import type { Place } from "../findings/finding.ts";
import { fileOfModule, moduleOfFile } from "../perl/names.ts";
import { isInExamples, isInInc, isInTests } from "../project/folders.ts";
import { realPath, within } from "../system/files.ts";
import type { Platform } from "../system/platform.ts";
import { escapeRegExp, findLine, isFile, readSource } from "../system/text.ts";
import { lineMap, xsLine } from "./line-map.ts";
import { plainPaths } from "./plain-paths.ts";

interface SourceTree {
  dir: string;
  files: string[];
}

const { basename, join } = path.posix;
const BUILT = /^(?:.*\/)?blib\/(?:lib|arch|script|bin)\/(?:auto\/share\/dist\/[^/]+\/)?/;
const isNotSource = (file: string) => isInTests(file) || isInExamples(file) || isInInc(file);

function sharedEnding(a: string, b: string): number {
  const [left = [], right = []] = [a, b].map((file) => file.split("/").reverse());
  const differs = left.findIndex((part, index) => part !== right[index]);
  return differs < 0 ? left.length : differs;
}

/** Maps a path that a tool printed, in blib/, a generated file or a copy, to the file in the repository. */
export class SourceMap {
  private readonly roots: string[];
  private readonly byName = new Map<string, string[]>();
  private readonly lineMaps = new Map<string, ReturnType<typeof lineMap>>();
  private readonly located = new Map<string, Place | undefined>();

  /** `builtIn` is where the commands ran: the checkout, or a copy of it. */
  constructor(
    private readonly checkout: SourceTree,
    private readonly builtIn: string,
    private readonly platform: Platform,
  ) {
    this.roots = [builtIn, checkout.dir].flatMap((root) => [root, realPath(root) ?? root]);
    for (const file of checkout.files) {
      const name = this.fold(basename(file));
      if (!this.byName.get(name)?.push(file)) this.byName.set(name, [file]);
    }
  }

  /** Undefined for a file that is not ours. `cwd` is the folder of a sub-build. */
  locate(printed: string, line?: number, cwd = ""): Place | undefined {
    const key = `${cwd}\0${printed}\0${line}`;
    if (!this.located.has(key)) this.located.set(key, this.search(printed, line, cwd));
    return this.located.get(key);
  }

  /** `text` with each path in blib/, in a copy or among the installed modules replaced by its name in the repository. */
  plain(text: string, cwd = ""): string {
    return plainPaths(text, this.roots, (file, line) => this.locate(file, line, cwd));
  }

  /** The same map, for commands that ran in another copy. */
  forCopy(dir: string): SourceMap {
    return new SourceMap(this.checkout, dir, this.platform);
  }

  textOf(file: string): string {
    return readSource(this.checkout.dir, file);
  }

  /** The file of a module of ours. */
  moduleFile(module: string): string | undefined {
    return this.sourceOf(`blib/lib/${fileOfModule(module)}`, false);
  }

  has(file: string): boolean {
    return this.listed(file) !== undefined;
  }

  /** The first line of code that matches, in the first of our files that has one. */
  findText(pattern: RegExp, files: string[]): Place | undefined {
    for (const file of files) {
      const line = findLine(this.textOf(file), (row) => pattern.test(row) && !/^\s*#/.test(row));
      if (line) return { file, line };
    }
    return undefined;
  }

  /** Where we use the prerequisite whose file is `foreignFile`. Looks in `first`, and then in our modules. */
  useOf(foreignFile: string, first: string | undefined): Place | undefined {
    const parts = foreignFile.split(/[\\/]/).slice(-6);
    const names = parts
      .map((_, index) => moduleOfFile(parts.slice(index).join("/")))
      .filter((name) => /^[\w:]+$/.test(name));
    if (!foreignFile.endsWith(".pm") || names.length === 0) return undefined;
    if (names.includes("DynaLoader")) names.push("XSLoader");
    const name = `(?<![\\w:])(${names.join("|")})`;
    const files = [...(first ? [first] : []), ...this.filesLike(/\.pm$/)];
    return (
      this.findText(new RegExp(`${name}(->|::\\w+\\s*[(;])`), files) ?? this.findText(new RegExp(`${name}\\b`), files)
    );
  }

  /** Perl names no place for a message that ends in a newline, so we look for its words in a configure script. */
  whereSaid(message: string, script: string | undefined): Place | undefined {
    const words = message.trim().split("\n").at(-1)?.slice(0, 200) ?? "";
    if (!script || words.length < 4) return undefined;
    return this.findText(new RegExp(`['"{(]${escapeRegExp(words)}(\\\\n|['"})])`), [script]);
  }

  /** The module of ours that a line loads. */
  moduleLoadedAt({ file = "", line = 0 }: Place): string | undefined {
    const row = this.textOf(file).split("\n")[line - 1] ?? "";
    const module = /\b(?:use|require)(?:_ok)?[\s('"]+([A-Z][\w:]*)/.exec(row)?.[1];
    return module && this.moduleFile(module);
  }

  /** Where our C or XS names a symbol or a header. */
  useInC(name: string): Place | undefined {
    const files = this.filesLike(/\.(xs|c|cc|cpp|h)$/).filter((file) => basename(file) !== "ppport.h");
    return this.findText(new RegExp(`\\b${escapeRegExp(name)}\\b`), files);
  }

  /** Our files whose names match, except tests and examples. */
  filesLike(pattern: RegExp): string[] {
    return this.checkout.files.filter((file) => pattern.test(file) && !isNotSource(file));
  }

  private fold(file: string): string {
    return this.platform.caseless ? file.toLowerCase() : file;
  }

  private listed(file: string): string | undefined {
    return this.byName.get(this.fold(basename(file)))?.find((candidate) => this.fold(candidate) === this.fold(file));
  }

  private search(printed: string, line: number | undefined, cwd: string): Place | undefined {
    if (printed.includes("\0")) return undefined;
    const rules = this.platform.path;
    const absolute = rules.resolve(this.builtIn, cwd, printed);
    const spellings = [absolute, realPath(absolute) ?? absolute];
    const [built] = spellings.flatMap((file) => this.roots.flatMap((root) => within(root, file, rules) || []));
    if (!built) return undefined;
    const builtText = () => readSource(this.builtIn, built);
    const source = this.sourceOf(built, !rules.isAbsolute(printed));
    if (source && !line) return { file: source, line };
    if (source && line) {
      const map = this.lineMaps.get(built) ?? lineMap(this.textOf(source), builtText());
      this.lineMaps.set(built, map);
      return { file: source, line: map(line) };
    }
    const xs = /\.(c|cc|cpp)$/.test(built) && this.sourceOf(built.replace(/\.\w+$/, ".xs"), true);
    if (xs) return { file: xs, line: line && xsLine(this.textOf(xs), builtText(), line) };
    return this.generatorOf(built, line && builtText().split("\n")[line - 1]?.trim()) ?? this.unlisted(built, line);
  }

  private sourceOf(built: string, mayBeInSubBuild: boolean): string | undefined {
    const direct = this.listed(built);
    if (direct) return direct;
    const installed = built.replace(BUILT, "");
    const sameName = this.byName.get(this.fold(basename(built))) ?? [];
    if (installed === built) {
      const elsewhere = mayBeInSubBuild && !isFile(path.join(this.builtIn, built));
      return elsewhere ? sameName.find((file) => file.endsWith(`/${built}`)) : undefined;
    }
    const usual = this.listed(`lib/${installed}`);
    if (usual) return usual;
    // Another module of the same base name under lib/ is not this one's source.
    const text = readSource(this.builtIn, built);
    const same = (file: string) => this.textOf(file) === text;
    const candidates = sameName.filter((file) => same(file) || !(isNotSource(file) || file.startsWith("lib/")));
    const score = (file: string) =>
      sharedEnding(file, installed) + (same(file) ? 100 : 0) - (isNotSource(file) ? 50 : 0);
    return candidates.sort((a, b) => score(b) - score(a))[0];
  }

  /** The .PL file that writes `built`, and the line of it that holds `text`. */
  private generatorOf(built: string, text: string | 0 | undefined): Place | undefined {
    const name = basename(built);
    const names = [`${name}.PL`, `${name.replace(/\.(\w+)$/, "_$1")}.PL`, name.replace(/\.\w+$/, ".PL")];
    const named = names.flatMap((script) => this.byName.get(this.fold(script)) ?? []);
    const others = this.filesLike(/(?<!Makefile|Build)\.PL$/);
    const holding = (files: string[]) => (text ? this.findText(new RegExp(escapeRegExp(text)), files) : undefined);
    return holding(named) ?? (named[0] ? { file: named[0] } : holding(others));
  }

  /** A file in the checkout that git does not know yet. */
  private unlisted(built: string, line: number | undefined): Place | undefined {
    const file = BUILT.test(built) ? join("lib", built.replace(BUILT, "")) : built;
    return /^(lib|x?t|bin|script)\//.test(file) && isFile(path.join(this.checkout.dir, file))
      ? { file, line }
      : undefined;
  }
}
