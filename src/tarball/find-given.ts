// Finds the one file that the `tarball` input names.

import fs from "node:fs";
import path from "node:path";
import picomatch from "picomatch/posix.js";
import { failure } from "../findings/finding.ts";
import { isBundleName } from "../project/output-files.ts";
import { entriesOf, walk } from "../system/files.ts";
import type { Platform } from "../system/platform.ts";
import { isFile, listSome } from "../system/text.ts";

const refuse = (message: string, hint: string) => failure("bad-input", message, { hint });

/** The deepest folder above `file` that exists. Its name is taken as it is, whatever characters it has. */
function existingFolder(file: string): string {
  const folder = path.dirname(file);
  return folder === file || fs.existsSync(folder) ? folder : existingFolder(folder);
}

/** `pattern` is a path or a glob, from `cwd`. */
export function findGiven(pattern: string, cwd: string, { caseless }: Platform): string {
  const whole = path.resolve(cwd, pattern);
  if (isFile(whole)) return whole;
  if (fs.existsSync(whole))
    throw refuse(
      `tarball is ${pattern}, which is not a file.`,
      `Name the file, or a glob such as ${pattern}/*.tar.gz.`,
    );

  const base = existingFolder(whole);
  const glob = path.relative(base, whole).replaceAll(path.sep, "/");
  const depth = glob.includes("**") ? Number.POSITIVE_INFINITY : glob.split("/").length;
  const matches = picomatch(glob, { nocase: caseless });
  const isSkipped = (file: string) => file.split("/").length > depth || /(^|\/)node_modules$/.test(file);
  const all = walk(base, isSkipped).filter((file) => matches(file) && isFile(path.join(base, file)));
  // In output-dir a bundle lies beside the tarball.
  const found = all.every(isBundleName) ? all : all.filter((file) => !isBundleName(file));
  if (found.length > 1)
    throw refuse(
      `tarball is ${pattern}, which matches ${found.length} files: ${listSome(found)}.`,
      "Name one of them.",
    );
  if (found[0]) return path.join(base, found[0]);
  const held = listSome(entriesOf(base).map(({ name }) => name)) || "nothing";
  throw refuse(
    `tarball is ${pattern}, which matches no file. ${base} holds ${held}.`,
    "A relative path starts at the workspace. Check where the step before puts the file.",
  );
}
