// Check: files that users need and the tarball lacks.

import path from "node:path";
import type { Finding } from "../findings/finding.ts";
import { finding } from "../findings/finding.ts";
import { isFile, listSome } from "../system/text.ts";
import { skippedFiles } from "../tarball/manifest-skip.ts";
import type { Shipment } from "./check.ts";

/** Tests of the author's own standards, which are often kept back on purpose. */
const AUTHOR_TEST =
  /\/((author|release)[-/].*|[\dxz]*[-_]?(pod([-_]?(cov(er(age)?)?|spell(ing)?|syntax))?|(perl)?[-_]?(critic|tidy)|kwalitee|spell(ing)?|manifest|boilerplate|(dist)?meta([-_]?(json|ya?ml))?|signature|changes|minimum[-_]?version|no[-_]?tabs|eol))\.t$/i;

/** What a file is to the people who install the distribution. Undefined for clutter. */
function roleOf(file: string, dir: string): string | undefined {
  if (/(^|\/)\./.test(file)) return undefined;
  if (/^lib\/.*\.pm$/.test(file) && !file.includes("/t/")) return "module";
  if (/^t\/.*\.t$/.test(file)) return AUTHOR_TEST.test(file) ? undefined : "test";
  if (/^(bin|script)\/[^/]+$/.test(file) && !/README|\.md$/.test(file)) return "script";
  if (/^scripts\/[^/]+$/.test(file) && isFile(path.join(dir, "blib", "script", path.basename(file)))) return "script";
  if (file.startsWith("share/")) return "share file";
  return /^(LICEN[CS]E|COPYING)(\.\w+)?$/i.test(file) ? "licence" : undefined;
}

/** Tracked files that matter, and that neither ship nor are skipped on purpose. */
export async function unshippedFiles(shipment: Shipment): Promise<Finding[]> {
  if (shipment.dist.generated) return [];
  const shipped = new Set(shipment.made.files);
  const { dir, files } = shipment.checkout;
  const shipsLicence = [...shipped].some((file) => /^(LICEN[CS]E|COPYING)/i.test(file));
  const roles = new Map<string, string>();
  for (const file of files) {
    const role = shipped.has(file) ? undefined : roleOf(file, dir);
    if (role && !(role === "licence" && shipsLicence)) roles.set(file, role);
  }
  const skipped = await skippedFiles(shipment, dir, [...roles.keys()]);
  const hasManifest = isFile(path.join(dir, "MANIFEST"));

  const findings: Finding[] = [];
  const swallowed = new Map<number, string[]>();
  for (const [file, role] of roles) {
    const line = skipped.get(file);
    if (line && !swallowed.get(line)?.push(file)) swallowed.set(line, [file]);
    if (skipped.has(file) || !hasManifest) continue;
    findings.push(
      finding(
        role === "module" ? "unshipped-module" : "unshipped-file",
        `The ${role} ${file} is not in MANIFEST, so it does not ship.`,
        { file },
      ),
    );
  }
  for (const [line, names] of swallowed) {
    const message = `This pattern keeps ${listSome(names)} out of the tarball, only because its dot matches any character.`;
    findings.push(finding("skip-pattern", message, { file: "MANIFEST.SKIP", line }));
  }
  return findings;
}
