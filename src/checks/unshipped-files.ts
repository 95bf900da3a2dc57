// Check: files that users need and the tarball lacks.

import path from "node:path";
import type { Finding } from "../findings/finding.ts";
import { finding } from "../findings/finding.ts";
import { isFile, listSome } from "../system/text.ts";
import { skippedFiles } from "../tarball/manifest-skip.ts";
import type { Shipment } from "./check.ts";
import { roleOf } from "./file-roles.ts";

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
