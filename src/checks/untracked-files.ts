// Check: files that users need, and that do not ship because git does not know them yet.

import fs from "node:fs";
import path from "node:path";
import { type Finding, finding } from "../findings/finding.ts";
import { git } from "../project/git.ts";
import { walk } from "../system/files.ts";
import { readSource } from "../system/text.ts";
import { skippedFiles } from "../tarball/manifest-skip.ts";
import type { Audit } from "./check.ts";
import { roleOf } from "./file-roles.ts";

const FOLDERS = ["lib", "t", "bin", "script", "share"];

export async function untrackedFiles(audit: Audit): Promise<Finding[]> {
  const { checkout, made, env, platform } = audit;
  const { dir } = checkout;
  if (!checkout.fromGit) return [];
  const known = new Set([...checkout.files, ...made.files]);
  // What appeared during this run was made by the build or by a test.
  const wasThere = (file: string) =>
    (fs.lstatSync(path.join(dir, file), { throwIfNoEntry: false })?.mtimeMs ?? Infinity) < performance.timeOrigin;
  const strays = FOLDERS.flatMap((folder) => walk(path.join(dir, folder)).map((file) => `${folder}/${file}`)).filter(
    (file) =>
      !known.has(file) &&
      !checkout.isOutput(file) &&
      roleOf(file, dir) &&
      !/~$|\.(bak|orig|rej)$/.test(file) &&
      wasThere(file),
  );
  if (strays.length === 0) return [];

  const listed = await git(["ls-files", "-z", "--others", "--exclude-standard", "--", ...FOLDERS], dir, env, platform);
  const unignored = new Set(listed?.split("\0"));
  const makers = checkout.files.filter((file) => file.endsWith(".PL"));
  const recipes = [...makers, ...makers.map((file) => readSource(dir, file))].join("\n");
  const isBuilt = (file: string) =>
    known.has(`${file}.PL`) ||
    known.has(file.replace(/\.(\w+)$/, "_$1.PL")) ||
    (makers.length > 1 && recipes.includes(path.posix.basename(file)));
  const forgotten = strays.filter((file) => unignored.has(file) && !isBuilt(file));
  const skipped = await skippedFiles(audit, dir, forgotten);
  const hint = checkout.files.includes("MANIFEST")
    ? "Add it to git and to MANIFEST, or name it in .gitignore."
    : undefined;
  return forgotten.flatMap((file) => {
    const role = roleOf(file, dir);
    const message = `The ${role} ${file} is not in git, so the tarball leaves it out.`;
    return skipped.has(file)
      ? []
      : finding("untracked-file", message, { file, hint, level: role === "test" ? "notice" : undefined });
  });
}
