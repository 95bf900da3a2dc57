// Checks that a tarball matches its tag, and that PAUSE would index it.

import path from "node:path";
import type { Finding } from "../findings/finding.ts";
import { failure, finding } from "../findings/finding.ts";
import { sameVersion } from "../project/identity.ts";
import type { VersionTag } from "../project/trial.ts";
import { isTrial, isUnstable, versionTags, withoutTrial } from "../project/trial.ts";
import { checkMeta } from "../tarball/metadata.ts";
import { mainPackageOf, type ReleaseCandidate, stemOf } from "./candidate.ts";
import { type SeenPackage, whyNotFound } from "./pause-view.ts";

/** Those of `tags` that name some version of the distribution `name`. */
export const tagsOf = (name: string, tags: string[]): VersionTag[] =>
  versionTags(tags).filter((tag) => (tag.name ?? name) === name);

/** The tag that names this version, as 1.02, v1.02 or Name-1.02. A -TRIAL tag needs a trial tarball. */
export function matchingTag(tags: string[], candidate: ReleaseCandidate): string {
  const isTrialTarball = isTrial(stemOf(candidate));
  const matching = tagsOf(candidate.name, tags).filter(
    ({ version, trial }) => sameVersion(version, withoutTrial(candidate.version)) && (!trial || isTrialTarball),
  );
  const best = matching.find(({ trial }) => trial && stemOf(candidate).endsWith(trial)) ?? matching[0];
  if (best) return best.tag;
  const message = `The tag is ${tags.join(" and ")}, but the tarball is ${path.basename(candidate.tarball.path)}, of ${candidate.name} ${candidate.version}.`;
  throw failure("release-version", message, candidate.versionPlace);
}

/** The tag of an application's release. Its name is not fixed as a distribution's is, so only the version must agree. */
export function applicationTag(tags: string[], version: string): string {
  const matching = versionTags(tags).find((tag) => sameVersion(tag.version + (tag.trial ?? ""), version));
  if (matching) return matching.tag;
  throw failure("release-version", `The tag is ${tags.join(" and ")}, but the bundle has version ${version}.`, {
    hint: "Name the tag after a version, such as v1.2.0, and build the bundle from that tag.",
  });
}

/** The other usual tags for the same release as `tag`: with or without the v, and with or without the name. */
export function otherSpellings(tag: string, name: string): string[] {
  const { version = "", trial = "" } = versionTags([tag])[0] ?? {};
  const plain = version.replace(/^v/, "") + trial;
  return [plain, `v${plain}`, `${name}-${plain}`, `${name}-v${plain}`].filter((other) => other !== tag);
}

/** Versions and names that disagree, and faults that keep the whole tarball out of PAUSE's index. None can be ignored. */
export function tarballFaults(candidate: ReleaseCandidate): Finding[] {
  const { name, metas, mainModule: module, tarball } = candidate;
  const version = withoutTrial(candidate.version);
  const stem = stemOf(candidate);
  const faults = checkMeta(
    metas,
    { name, version: candidate.version, source: "the distribution" },
    candidate.folder,
    candidate.locate,
  );
  const refuse = (message: string, hint: string) =>
    faults.push(finding("release-refused", message, { file: candidate.config, hint }));

  if (module && !sameVersion(module.version, version) && module.version !== version.replaceAll("_", "")) {
    const message = `${module.file} has version ${module.version || "none"}, but the distribution has ${version}.`;
    faults.push(
      finding("release-version", message, { ...candidate.versionPlace, hint: "Give both the same version." }),
    );
  }
  const isNamedRight = stem.startsWith(`${name}-`) && sameVersion(withoutTrial(stem.slice(name.length + 1)), version);
  if (!isNamedRight || /[^\w.@+-]/.test(stem) || stem === path.basename(tarball.path)) {
    refuse(
      `The tarball is called ${path.basename(tarball.path)}, but the distribution is ${name} ${version}.`,
      tarball.given ? `Call it ${name}-${version}.tar.gz.` : "Remove DISTVNAME, or make it agree.",
    );
  }
  if (metas.length === 0)
    refuse(
      "The tarball has no META.json or META.yml, without which PAUSE does not index it.",
      "Remove NO_META, or ship a META.json.",
    );
  if (version.length > 16 || !/^(v?\d+(\.\d+)*)(_\d+)?$/.test(version)) {
    refuse(`PAUSE does not index the version ${version}.`, "Use a decimal or dotted version of at most 16 characters.");
  }
  if (isUnstable(metas[0]?.releaseStatus) && !isTrial(stem)) {
    refuse(
      `META says that this release is ${metas[0]?.releaseStatus}, but its file name is that of a stable release.`,
      "Add -TRIAL to the tarball's name, or set release_status to stable.",
    );
  }
  return faults;
}

/** `seen` is what PAUSE would find in the tarball. An author who already owns the name needs no such package. */
export function missingMainPackage(candidate: ReleaseCandidate, seen: SeenPackage[], ownsName: boolean): Finding[] {
  const { folder, files, metas, config } = candidate;
  const main = mainPackageOf(candidate);
  if (!metas[0] || seen.some(({ name }) => name.toLowerCase() === main.toLowerCase())) return [];
  const { why, file, isAbsent } = whyNotFound(main, folder, files, metas[0]);
  if (isAbsent && ownsName && seen.length > 0) return [];
  const place = (file && candidate.locate(file)) || { file: config };
  return [finding("no-main-package", `PAUSE would not find the package ${main}: ${why}.`, place)];
}
