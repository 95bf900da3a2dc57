// Check: files that git does not track, though users need them or MANIFEST lists them.

import fs from "node:fs";
import path from "node:path";
import { type Finding, finding } from "../findings/finding.ts";
import { isInInc } from "../project/folders.ts";
import { askGit } from "../project/git.ts";
import { GENERATED_META } from "../project/manifest.ts";
import { readSource } from "../system/text.ts";
import { skippedFiles } from "../tarball/manifest-skip.ts";
import type { Uses } from "./shared/check.ts";
import { roleOf } from "./shared/file-roles.ts";

type UntrackedFilesFacts = Uses<"access" | "checkout" | "dist" | "made" | "products">;

const LIST_UNTRACKED = ["ls-files", "-z", "--others", "--exclude-standard"];

/** Whether a .PL file may have written `file` in an earlier run. A lone configure script also names what it installs. */
function mayBeBuilt(file: string, dir: string, scripts: string[], scriptText: string): boolean {
  if ([`${file}.PL`, file.replace(/\.(\w+)$/, "_$1.PL")].some((name) => scripts.includes(name))) return true;
  if (!roleOf(file, dir)) return isInInc(file) || GENERATED_META.test(file) || scriptText.includes(path.basename(file));
  return scripts.length > 1 && scriptText.includes(path.basename(file));
}

export async function untrackedFiles(facts: UntrackedFilesFacts): Promise<Finding[]> {
  const { checkout, made, dist, access, products } = facts;
  const { dir } = checkout;
  if (!checkout.fromGit) return [];
  const { output, error = "git is not on PATH." } =
    (await askGit(LIST_UNTRACKED, dir, access.env, access.platform)) ?? {};
  if (output === undefined)
    return [finding("git-failed", `The check for untracked files did not run:\n${error}`, { level: "warning" })];

  const [tracked, shipped] = [new Set(checkout.files), new Set(made.files)];
  // What git ignores is taken as generated, unless it ships as a module, a test, a script or shared data.
  const ignored = dist.generated ? [] : made.files.filter((file) => !tracked.has(file) && roleOf(file, dir));
  const isNeeded = (file: string) => roleOf(file, dir) && !/[~/]$|\.(bak|orig|rej)$/.test(file);
  // What appeared during this run was made by the build or by a test.
  const wasThere = (file: string) =>
    (fs.lstatSync(path.join(dir, file), { throwIfNoEntry: false })?.mtimeMs ?? Infinity) < performance.timeOrigin;
  const scripts = checkout.files.filter((file) => file.endsWith(".PL"));
  const scriptText = [...scripts, ...scripts.map((file) => readSource(dir, file))].join("\n");
  const untracked = [...new Set([...output.split("\0"), ...ignored])]
    .filter((file) => (shipped.has(file) || isNeeded(file)) && !checkout.isOutput(file))
    .filter((file) => wasThere(file) && !products.has(file) && !mayBeBuilt(file, dir, scripts, scriptText));

  const skipped = await skippedFiles(access, dir, untracked);
  const hint = tracked.has("MANIFEST") ? "Add it to git and to MANIFEST, or name it in .gitignore." : undefined;
  return untracked.flatMap((file) => {
    const role = roleOf(file, dir);
    if (shipped.has(file)) {
      const message = `${file} is in MANIFEST and in this tarball, but not in git. A fresh clone does not have it.`;
      return file === "MANIFEST" ? [] : finding("untracked-file", message, { file, hint: "Add it to git." });
    }
    const message = `The ${role} ${file} is not in git, so the tarball leaves it out.`;
    const level = role === "test" ? "notice" : undefined;
    return skipped.has(file) ? [] : finding("untracked-file", message, { file, hint, level });
  });
}
