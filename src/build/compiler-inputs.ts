// Has the C compiler list the files that it reads. gcc and clang each do so for a variable, with no change of flags.

import fs from "node:fs";
import path from "node:path";
import type { BuildDir } from "../builders/builder.ts";
import { statFile } from "../project/snapshot.ts";
import { within } from "../system/files.ts";
import { plainPath } from "../system/plain-path.ts";
import type { Env } from "../system/platform.ts";
import { isFile } from "../system/text.ts";
import { COMPILED_ALONE, stemOf } from "./plan.ts";

/** xsubpp looks for a typemap in these places, from the folder of the XS file. */
const TYPEMAPS = [1, 2, 3, 4].map((levels) => `${"../".repeat(levels)}typemap`);
/** The comment that xsubpp leaves for each INCLUDE, of a file or of a command's output. */
const XS_INCLUDE = /^\/\* INCLUDE\w*: +Including '(.*)' from /gm;

const read = (file: string) => (isFile(file) ? fs.readFileSync(file, "utf8") : "");
const stampOf = (dir: string, file: string) => statFile(path.resolve(dir, file))?.stamp ?? "absent";

/** `isWatched` tells the files whose changes are found in another way. */
export function haveInputsChanged(dir: string, inputs: Record<string, string>, isWatched: (file: string) => boolean) {
  return Object.entries(inputs).some(([file, stamp]) => !isWatched(file) && stampOf(dir, file) !== stamp);
}

/** Listens to the compilers of one build. */
export class CompilerInputs {
  readonly env: Env;
  private readonly folder: string;
  private readonly started = Date.now();
  private readonly dir: string;

  constructor({ dir, env, scratch, platform }: BuildDir) {
    this.dir = dir;
    this.folder = plainPath(fs.mkdtempSync(path.join(scratch, "includes-")), platform);
    this.env = {
      ...env,
      SUNPRO_DEPENDENCIES: path.join(this.folder, "gcc"),
      CC_PRINT_HEADERS: "1",
      CC_PRINT_HEADERS_FILE: path.join(this.folder, "clang"),
    };
  }

  /**
   * What was read to make the products `made`, each with its stamp. Undefined where that is not known in full: the
   * compiler said nothing, a source is not among `files`, or XS includes the output of a command.
   */
  read(made: string[], files: string[]): Record<string, string> | undefined {
    const { dir } = this;
    // gcc writes rules for make, such as `Sum.o: config.h \`.
    const words = (read(path.join(this.folder, "gcc")).match(/(?:\\ |\S)+/g) ?? [])
      .filter((word) => word !== "\\")
      .map((word) => word.replace(/\\([ #])|\$(\$)/g, "$1$2"));
    const ofClang = read(path.join(this.folder, "clang")).replaceAll("\\\\", "\\").split(/\r?\n/).filter(Boolean);
    const reported = new Set(words.filter((word) => word.endsWith(":")).map(stemOf));
    const compiled = new Set(files.filter((file) => COMPILED_ALONE.test(file)).map(stemOf));
    const objects = made.filter((file) => /\.(o|obj)$/.test(file)).map(stemOf);
    if (!objects.every((stem) => compiled.has(stem) && (reported.has(stem) || ofClang.length > 0))) return undefined;

    const ofXs = made
      .filter((file) => COMPILED_ALONE.test(file))
      .flatMap((file) => [...read(path.join(dir, file)).matchAll(XS_INCLUDE)].map(([, name = ""]) => name));
    // A relative name starts at the compiler's own folder, which it does not tell.
    const sources = files.filter((file) => file.endsWith(".xs") || file.endsWith("/Makefile"));
    const folders = [...new Set([".", ...[...made, ...sources].map(path.dirname)])];
    const placesOf = (name: string) => new Set(folders.map((folder) => path.resolve(dir, folder, name)));
    const names = new Set([...words.filter((word) => !word.endsWith(":")), ...ofClang, ...ofXs]);
    const found = [...names].map((name) => [...placesOf(name)].filter(isFile));
    if (found.some((places) => places.length === 0)) return undefined;

    const all = [...found.flat(), ...TYPEMAPS.flatMap((name) => [...placesOf(name)])];
    const isSettled = (file: string) => (fs.statSync(file, { throwIfNoEntry: false })?.ctimeMs ?? 0) < this.started;
    return Object.fromEntries(
      all.map((file) => [within(dir, file) ?? file, isSettled(file) ? stampOf(dir, file) : "changed meanwhile"]),
    );
  }
}
