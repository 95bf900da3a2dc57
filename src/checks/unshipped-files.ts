// Check: files that users need and the tarball lacks.

import path from "node:path";
import { type Finding, finding, groupBy } from "../findings/finding.ts";
import { isFile, listSome, readSource } from "../system/text.ts";
import { skippedFiles } from "../tarball/manifest-skip.ts";
import type { Uses } from "./shared/check.ts";
import { roleOf } from "./shared/file-roles.ts";

type UnshippedFilesFacts = Uses<"access" | "checkout" | "dist" | "made">;

/** Tracked files that matter, and that neither ship nor are skipped on purpose. */
export async function unshippedFiles(facts: UnshippedFilesFacts): Promise<Finding[]> {
  if (facts.dist.generated) return [];
  const shipped = new Set(facts.made.files);
  const { dir, files } = facts.checkout;
  const shipsLicence = [...shipped].some((file) => /^(LICEN[CS]E|COPYING)/i.test(file));
  const roles = new Map<string, string>();
  for (const file of files) {
    const role = shipped.has(file) ? undefined : roleOf(file, dir);
    if (role && !(role === "licence" && shipsLicence)) roles.set(file, role);
  }
  const skipped = await skippedFiles(facts.access, dir, [...roles.keys()]);
  const hasManifest = isFile(path.join(dir, "MANIFEST"));

  // A test that needs data or a helper which does not ship either would fail for every user.
  const leftOut = files.filter((file) => file.startsWith("t/") && !file.endsWith(".t") && !shipped.has(file));
  const namesOf = (file: string) => [path.posix.parse(file).name, ...(/^t\/.+(?=\/)/.exec(file) ?? [])];
  const clues = [...new Set(leftOut.flatMap(namesOf))].filter((name) => !name.startsWith("."));
  function needsMore(test: string): boolean {
    const text = readSource(dir, test);
    return clues.some((name) => text.includes(name));
  }

  const unlisted = [...roles].flatMap(([file, role]) => {
    const code = role === "module" ? "unshipped-module" : "unshipped-file";
    const message = `The ${role} ${file} is not in MANIFEST, so it does not ship.`;
    if (skipped.has(file) || !hasManifest) return [];
    const edits = role === "test" && needsMore(file) ? undefined : [{ kind: "manifest", add: file } as const];
    return finding(code, message, { file, edits });
  });
  const byAccident = [...groupBy(roles.keys(), (file) => skipped.get(file))].flatMap(([line, names]) => {
    const message = `This pattern keeps ${listSome(names)} out of the tarball, only because its dot matches any character.`;
    return line ? finding("skip-pattern", message, { file: "MANIFEST.SKIP", line }) : [];
  });
  return [...unlisted, ...byAccident];
}
