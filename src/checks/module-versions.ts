// Check: modules whose version is not the distribution's.

import { type Finding, finding } from "../findings/finding.ts";
import { areBelow } from "../perl/version-order.ts";
import { changesHeadings } from "../project/changes.ts";
import { sameVersion } from "../project/identity.ts";
import { withoutTrial } from "../project/trial.ts";
import { count } from "../system/text.ts";
import type { Uses } from "./shared/check.ts";

type ModuleVersionsFacts = Uses<"access" | "dist" | "made" | "isStandIn" | "code" | "sources">;

/** The main module must agree. Another is reported only if most modules agree, and it has the version of an earlier release. */
export async function moduleVersions(facts: ModuleVersionsFacts): Promise<Finding[]> {
  const { code, dist, made, sources } = facts;
  if (facts.isStandIn || made.findings.some((item) => item.code === "meta-mismatch")) return [];
  const version = withoutTrial(dist.version);
  const versioned = [...code.installed.modules.values()].flatMap((file) => {
    const stated = code.read(file).version;
    return stated ? { file, text: stated.text, line: stated.line } : [];
  });
  const different = versioned.filter(
    ({ file, text }) =>
      file !== dist.versionFrom && !sameVersion(text.replaceAll("_", ""), version.replaceAll("_", "")),
  );
  const main = different.find(({ file }) => file === code.main);
  const released = new Set(
    different.length ? changesHeadings(made.folder, dist.name).map((entry) => entry.version) : [],
  );
  const leftBehind = different.length * 2 <= versioned.length ? different.filter(({ text }) => released.has(text)) : [];
  const suspects = main ? [main] : leftBehind;
  // 1.2.3 and 1.002003 are one version.
  const bothWays = suspects.flatMap(({ text }) => Array.of<[string, string]>([text, version], [version, text]));
  const order = await areBelow(facts.access, bothWays);
  const [first, ...others] = suspects.filter((_, index) => order[index * 2] || order[index * 2 + 1]);
  const place = first && sources.locate(first.file, first.line);
  if (!place) return [];
  const also = others.length ? ` It is one of ${count(others.length + 1, "such module")}.` : "";
  const message = `${first.file} has version ${first.text}, but META has ${version}.${also}`;
  return [finding("module-version", message, { ...place, level: main && !dist.versionFrom ? undefined : "notice" })];
}
