import fs from "node:fs";
import path from "node:path";
import type { Finding } from "../diagnose/finding.ts";
import { realPath, within } from "../files.ts";
import type { Job } from "../job.ts";
import { formatBytes } from "../limits.ts";
import type { Runner } from "../process/runner.ts";
import { sourceTime } from "../project/checkout.ts";
import { encodingFaults } from "../project/encoding.ts";
import type { Meta } from "../project/meta.ts";
import type { Project } from "../project/project.ts";
import { count, isFile, readSource } from "../text.ts";
import { type Assembly, assemble } from "./assemble.ts";
import { barOn } from "./barred.ts";
import { readManifest } from "./manifest.ts";
import { checkIdentity, checkMeta, mainModuleVersion, shippedMeta } from "./metadata.ts";
import { barFinding, writeManifest } from "./staging.ts";
import { type Tarball, writeTarball } from "./tarball.ts";

/** The tarball, what went into it, and what is wrong with that. */
export interface Package extends Assembly {
  tarball: Tarball;
  metas: Meta[];
}

export async function pack(job: Job, project: Project, runner: Runner): Promise<Package> {
  const { checkout } = job;
  checkIdentity(project, checkout);
  const assembly = withoutBarred(await assemble(job, project, runner), job);
  const { folder, files } = assembly;
  const metas = await shippedMeta(folder, files);
  const isTrial = /^(testing|unstable)$/.test(metas[0]?.releaseStatus ?? "") && !/_|-TRIAL/.test(project.version);
  const top = assembly.top ?? `${project.name}-${project.version}${isTrial ? "-TRIAL" : ""}`;
  const time = sourceTime(checkout, job.env);
  const isExecutable = (file: string) => checkout.executable.get(file) ?? looksExecutable(path.join(folder, file), job);

  const findings = [
    ...assembly.findings,
    ...encodingFaults(
      folder,
      metas.map(({ file }) => file),
    ),
    ...(await checkShippedMeta(job, project, assembly, metas)),
  ];
  const tarball = await writeTarball(
    { folder, files, top, time, isExecutable },
    path.join(job.output, `${top}.tar.gz`),
    runner.settings.signal,
  );
  runner.log(`Packed ${tarball.path}: ${count(files.length, "file")}, ${formatBytes(tarball.size)}`);
  return { ...assembly, findings, tarball, metas };
}

/** Windows has no mode to read, so there a script is known by its first line. */
function looksExecutable(file: string, { platform }: Job): boolean {
  return platform.windows
    ? !/\.(t|pm|PL)$/.test(file) && readSource(file).startsWith("#!")
    : (fs.statSync(file).mode & 0o100) !== 0;
}

/** A dist action or a plugin may have added what MANIFEST could not list. */
function withoutBarred(assembly: Assembly, { checkout, supply }: Job): Assembly {
  const prefix = realPath(supply.prefix.path) ?? supply.prefix.path;
  const folder = realPath(assembly.folder) ?? assembly.folder;
  const findings = [...assembly.findings];
  const files = assembly.files.filter((file) => {
    const isLinkOut =
      within(folder, realPath(path.join(folder, file)) ?? "/") === undefined || !isFile(path.join(folder, file));
    const bar = isLinkOut
      ? { why: "is a symlink that leads to no shipped file", escapes: true }
      : barOn(file, checkout, prefix);
    if (bar?.escapes) findings.push(barFinding(file, bar));
    return !bar;
  });
  const kept = new Set(files);
  const rows = files.length < assembly.files.length ? readManifest(folder) : undefined;
  if (rows)
    writeManifest(
      folder,
      rows.filter(({ file }) => !file || kept.has(file)),
    );
  return { ...assembly, files, findings };
}

async function checkShippedMeta(
  job: Job,
  project: Project,
  { folder, files, top }: Assembly,
  metas: Meta[],
): Promise<Finding[]> {
  // With no dist action the builder took its version from META, so only the module can gainsay it.
  const module = top || project.generated ? undefined : await mainModuleVersion(job, project, folder, files);
  const source = module?.version ? module.file : (project.versionFrom ?? "the distribution");
  const findings = checkMeta(
    metas,
    { name: project.name, version: module?.version || project.version, source },
    job.checkout.dir,
  );
  // Beside dist.ini, these files are copies from the last release, and this tarball is not the next one.
  const isConvenience = !project.generated && isFile(path.join(job.checkout.dir, "dist.ini"));
  return isConvenience ? findings.map((item) => ({ ...item, level: "notice" })) : findings;
}
