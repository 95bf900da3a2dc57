// Checks that a tarball matches its tag, and that PAUSE would index it.

import path from "node:path";
import type { Distribution } from "../builders/builder.ts";
import type { Finding } from "../findings/finding.ts";
import { Failure, failure, finding } from "../findings/finding.ts";
import type { PerlAccess } from "../perl/helper.ts";
import type { Checkout } from "../project/checkout.ts";
import { sameVersion } from "../project/identity.ts";
import { escapeRegExp, readSource } from "../system/text.ts";
import { checkMeta, mainModuleVersion, versionPlace } from "../tarball/metadata.ts";
import type { PackedDist } from "../tarball/pack.ts";

const TRIAL = /-TRIAL\d*$/;
const NOT_INDEXED = /^(x?t|inc|local|perl5|fatlib|examples?|ex|eg|demo)\//;

const stemOf = ({ tarball }: PackedDist) => path.basename(tarball.path, ".tar.gz");

/** PAUSE's rule for a developer release, which goes by the file name. */
export const isTrial = (name: string): boolean => /\d\.\d+_\d|-TRIAL\d*\.tar\.gz$/.test(name);

/** The tag that names this version, as 1.02, v1.02 or Name-1.02. A -TRIAL tag needs a -TRIAL tarball. */
export function matchingTag(tags: string[], dist: Distribution, made: PackedDist, checkout: Checkout): string {
  const { name, version } = dist;
  const tag = tags.find((candidate) => {
    const named = candidate.startsWith(`${name}-`) ? candidate.slice(name.length + 1) : candidate;
    return (
      sameVersion(named.replace(TRIAL, ""), version.replace(TRIAL, "")) &&
      (!TRIAL.test(named) || TRIAL.test(stemOf(made)))
    );
  });
  if (tag) return tag;
  throw failure(
    "release-version",
    `The tag is ${tags.join(" and ")}, but the tarball is ${stemOf(made)}.tar.gz.`,
    versionPlace(dist, checkout),
  );
}

/** Throws for a tarball whose parts disagree, or that PAUSE would take and not index. No finding here is for ignoring, bar the one returned. */
export async function checkFitness(
  access: PerlAccess,
  checkout: Checkout,
  dist: Distribution,
  made: PackedDist,
  toPause: boolean,
): Promise<Finding[]> {
  const { name } = dist;
  const version = dist.version.replace(TRIAL, "");
  const stem = stemOf(made);
  const faults = checkMeta(made.metas, { ...dist, source: "the distribution" }, checkout.dir);
  const refuse = (message: string, hint: string) =>
    faults.push(finding("release-refused", message, { file: dist.builder.script?.file, hint }));

  const module = await mainModuleVersion(access, dist, made.folder, made.files);
  if (module && !sameVersion(module.version, version) && module.version !== version.replaceAll("_", "")) {
    const message = `${module.file} has version ${module.version || "none"}, but the distribution has ${version}.`;
    faults.push(
      finding("release-version", message, {
        ...versionPlace(dist, checkout),
        hint: "Give both the same version.",
      }),
    );
  }
  if (
    !stem.startsWith(`${name}-`) ||
    !sameVersion(stem.slice(name.length + 1).replace(TRIAL, ""), version) ||
    /[^\w.@+-]/.test(stem)
  ) {
    refuse(
      `The tarball is called ${stem}.tar.gz, but the distribution is ${name} ${version}.`,
      "Remove DISTVNAME, or make it agree.",
    );
  }
  if (made.metas.length === 0)
    refuse(
      "The tarball has no META.json or META.yml, without which PAUSE does not index it.",
      "Remove NO_META, or ship a META.json.",
    );
  if (version.length > 16 || !/^(v?\d+(\.\d+)*)(_\d+)?$/.test(version)) {
    refuse(`PAUSE does not index the version ${version}.`, "Use a decimal or dotted version of at most 16 characters.");
  }
  const status = made.metas[0]?.releaseStatus ?? "stable";
  if (status !== "stable" && !isTrial(`${stem}.tar.gz`)) {
    refuse(
      `META says that this release is ${status}, but its file name reads as a stable one.`,
      "Add -TRIAL to the tarball's name, or set release_status to stable.",
    );
  }
  if (faults.length) throw new Failure(faults);

  const main = name.replaceAll("-", "::");
  if (!toPause || wouldIndex(main, made)) return [];
  const message = `PAUSE would not find the package ${main}: no shipped module declares it on one line, or META keeps it from the index.`;
  return [finding("no-main-package", message, { file: dist.builder.script?.file })];
}

function wouldIndex(name: string, { metas: [meta], files, folder }: PackedDist): boolean {
  if (meta?.provides.length) return meta.provides.some((provided) => provided.toLowerCase() === name.toLowerCase());
  const hidden = (meta?.noIndex ?? []).map((entry) => entry.replace(/\/$/, ""));
  const isRead = (file: string) =>
    /[._]pm(\.PL)?$/.test(file) &&
    !NOT_INDEXED.test(file) &&
    !hidden.some((entry) => `${file}/`.startsWith(`${entry}/`));
  const declaration = new RegExp(`^[^#\\n]*\\bpackage[ \\t]+${escapeRegExp(name)}(?![\\w:])`, "im");
  return !hidden.includes(name) && files.some((file) => isRead(file) && declaration.test(readSource(folder, file)));
}
