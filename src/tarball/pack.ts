// Makes the tarball from a configured distribution.

import fs from "node:fs";
import path from "node:path";
import type { Distribution } from "../builders/builder.ts";
import { SourceMap } from "../diagnose/source-map.ts";
import type { Finding } from "../findings/finding.ts";
import { type Checkout, sourceTime } from "../project/checkout.ts";
import { encodingFaults } from "../project/encoding.ts";
import { readManifest } from "../project/manifest.ts";
import type { Meta } from "../project/meta.ts";
import { stemFor, type VersionTag } from "../project/trial.ts";
import { realPath, within } from "../system/files.ts";
import { formatBytes } from "../system/limits.ts";
import type { Platform } from "../system/platform.ts";
import type { Runner } from "../system/runner.ts";
import { count, isFile, readSource } from "../system/text.ts";
import { type Assembly, assemble } from "./assemble.ts";
import type { GivenTarball } from "./given.ts";
import { checkIdentity, checkMeta, mainModuleVersion, shippedMeta } from "./metadata.ts";
import { reasonNotToShip } from "./never-ship.ts";
import type { PackingContext } from "./packing-context.ts";
import { filterManifest, missingFiles, notShippedFinding } from "./staging.ts";
import type { Tarball, TarballPlan } from "./write-tarball.ts";
import { writeTarball } from "./write-tarball.ts";

/** The tarball, what went into it, and what is wrong with that. */
export interface PackedDist extends Assembly {
  tarball: Tarball;
  plan: TarballPlan;
  metas: Meta[];
}

/** `tag` is the one that this run builds, if any. */
export async function pack(
  context: PackingContext,
  dist: Distribution,
  runner: Runner,
  tag?: VersionTag,
): Promise<PackedDist> {
  const { checkout } = context;
  checkIdentity(dist, checkout);
  const assembly = withoutForbiddenFiles(await assemble(context, dist, runner), checkout, context.prefix);
  const { folder, files } = assembly;
  const metas = await shippedMeta(folder, files);
  const top = assembly.top ?? stemFor(dist.name, dist.version, metas[0]?.releaseStatus, tag);
  const time = sourceTime(checkout, context.env);
  const isExecutable = (file: string) =>
    checkout.executable.get(file) ?? looksExecutable(path.join(folder, file), context.platform);

  const findings = [...assembly.findings, ...(await checkShippedMeta(context, dist, assembly, metas))];
  const target = path.join(context.output, `${top}.tar.gz`);
  const plan = { folder, files, top, time, isExecutable };
  const tarball = await writeTarball(plan, target, runner.settings.signal);
  runner.log(`Packed ${tarball.path}: ${count(files.length, "file")}, ${formatBytes(tarball.size)}`);
  return { ...assembly, findings, tarball, plan, metas };
}

/** A tarball that the run was given gets the same checks as our own, and is not changed. */
export async function packedAsGiven(
  context: PackingContext,
  dist: Distribution,
  given: GivenTarball,
): Promise<PackedDist> {
  const { folder, files, tarball } = given;
  checkIdentity(dist, context.checkout);
  const metas = await shippedMeta(folder, files);
  // Only a warning, as MakeMaker tells each user of these files and goes on.
  const missing = missingFiles(readManifest(folder) ?? [], context.checkout, (file) =>
    fs.existsSync(path.join(folder, file)),
  );
  const findings = [
    ...missing.map((item): Finding => ({ ...item, level: "warning" })),
    ...(await checkShippedMeta(context, dist, { folder, files }, metas)),
  ];
  const isExecutable = (file: string) => looksExecutable(path.join(folder, file), context.platform);
  const plan = { folder, files, top: given.top, time: sourceTime(context.checkout, context.env), isExecutable };
  return { folder, files, findings, tarball, plan, metas };
}

/** Windows has no mode to read, so there a script is known by its first line. */
export function looksExecutable(file: string, platform: Platform): boolean {
  return platform.windows
    ? !/\.(t|pm|PL)$/.test(file) && readSource(file).startsWith("#!")
    : (fs.statSync(file).mode & 0o100) !== 0;
}

/** A dist action or a plugin may have added files that must not ship. */
function withoutForbiddenFiles(assembly: Assembly, checkout: Checkout, prefix: string): Assembly {
  const folder = realPath(assembly.folder) ?? assembly.folder;
  const findings = [...assembly.findings];
  const files = assembly.files.filter((file) => {
    const isLinkOut =
      within(folder, realPath(path.join(folder, file)) ?? "/") === undefined || !isFile(path.join(folder, file));
    const reason = isLinkOut
      ? { why: "is a symlink that leads to no shipped file", escapes: true }
      : assembly.allowed?.has(file)
        ? undefined
        : reasonNotToShip(file, checkout, prefix);
    if (reason?.escapes) findings.push(notShippedFinding(file, reason));
    return !reason;
  });
  const kept = new Set(files);
  if (files.length < assembly.files.length) filterManifest(folder, (file) => kept.has(file));
  return { ...assembly, files, findings };
}

async function checkShippedMeta(
  context: PackingContext,
  dist: Distribution,
  { folder, files, top }: Pick<Assembly, "folder" | "files" | "top">,
  metas: Meta[],
): Promise<Finding[]> {
  const { checkout, platform } = context;
  // With no dist action the builder took its version from META, so only the module can disagree with it.
  const module = top || dist.generated ? undefined : await mainModuleVersion(context, dist, folder, files);
  const source = module?.version ? module.file : (dist.versionFrom ?? "the distribution");
  const expected = { name: dist.name, version: module?.version || dist.version, source };
  const locate = (file: string, line?: number) => new SourceMap(checkout, folder, platform).locate(file, line);
  const findings = checkMeta(metas, expected, folder, locate);
  // Beside dist.ini, these files are copies from the last release, and this tarball is not the next one.
  const isFromLastRelease = !dist.generated && isFile(path.join(checkout.dir, "dist.ini"));
  const metaFiles = metas.map(({ file }) => file);
  return [
    ...encodingFaults(folder, metaFiles),
    ...findings.map((item): Finding => (isFromLastRelease ? { ...item, level: "notice" } : item)),
  ];
}
