// Check: modules whose version is not the distribution's.

import { type Finding, finding } from "../findings/finding.ts";
import { areBelow } from "../perl/version-order.ts";
import { changesHeadings } from "../project/changes.ts";
import { sameVersion } from "../project/identity.ts";
import { withoutTrial } from "../project/trial.ts";
import { count } from "../system/text.ts";
import type { Audit } from "./check.ts";
import { isStandIn } from "./stand-in.ts";

/** The main module must agree. The others may each go their own way, unless most keep in step and one was left at an earlier release. */
export async function moduleVersions(audit: Audit): Promise<Finding[]> {
  const { code, dist, made, sources } = audit;
  if (isStandIn(audit) || made.findings.some((item) => item.code === "meta-mismatch")) return [];
  const version = withoutTrial(dist.version);
  const versioned = [...code.installed.modules.values()].flatMap((file) => {
    const stated = code.read(file).version;
    return stated ? { file, text: stated.text, line: stated.line } : [];
  });
  const spelt = versioned.filter(
    ({ file, text }) =>
      file !== dist.versionFrom && !sameVersion(text.replaceAll("_", ""), version.replaceAll("_", "")),
  );
  const main = spelt.find(({ file }) => file === code.main);
  const released = new Set(spelt.length ? changesHeadings(made.folder, dist.name).map((entry) => entry.version) : []);
  const leftBehind = spelt.length * 2 <= versioned.length ? spelt.filter(({ text }) => released.has(text)) : [];
  const suspects = main ? [main] : leftBehind;
  // 1.2.3 and 1.002003 are one version.
  const order = await areBelow(
    audit,
    suspects.flatMap(
      ({ text }) =>
        [
          [text, version],
          [version, text],
        ] as [string, string][],
    ),
  );
  const [first, ...others] = suspects.filter((_, index) => order[index * 2] || order[index * 2 + 1]);
  const place = first && sources.locate(first.file, first.line);
  if (!place) return [];
  const also = others.length ? ` It is one of ${count(others.length + 1, "such module")}.` : "";
  const message = `${first.file} has version ${first.text}, but META has ${version}.${also}`;
  return [finding("module-version", message, { ...place, level: main && !dist.versionFrom ? undefined : "notice" })];
}
