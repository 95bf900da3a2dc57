// The bundle stage: makes one archive that runs with nothing but Perl, and tries it before it is handed on.

import fs from "node:fs";
import path from "node:path";
import { applicationFiles, applicationIdentity, leftOutOfInstall } from "../bundle/application.ts";
import { assembleBundle, type Bundle } from "../bundle/assemble.ts";
import { installedFiles } from "../bundle/layout.ts";
import { type BundledRelease, runtimeReleases, withSiblings } from "../bundle/prereq-files.ts";
import { secretsAmong } from "../bundle/secrets.ts";
import { diagnoseCommand } from "../diagnose/failed-command.ts";
import { Failure, type Finding, finding, isError } from "../findings/finding.ts";
import { installOptions } from "../perl/environment.ts";
import { chosenRequirements } from "../prereqs/collect.ts";
import { releaseOf } from "../prereqs/releases.ts";
import { sourceTime } from "../project/checkout.ts";
import type { Identity } from "../project/identity.ts";
import { asText, readMeta } from "../project/meta.ts";
import type { Requirement } from "../project/requirement.ts";
import type { Results } from "../report/results.ts";
import { withSandbox } from "../reruns/sandbox.ts";
import { copyFile, walk } from "../system/files.ts";
import { formatBytes } from "../system/limits.ts";
import type { Runner } from "../system/runner.ts";
import { count, isFile, readSource } from "../system/text.ts";
import type { PackedDist } from "../tarball/pack.ts";
import { writeTarball } from "../tarball/write-tarball.ts";
import { withZip } from "../tarball/write-zip.ts";
import { asWritten, locatorFor, type OwnPart, proveBundle } from "./bundle-proof.ts";
import type { Project, RunContext } from "./context.ts";
import { isRefreshing } from "./refresh.ts";
import type { Stage } from "./stage.ts";

/** The files that a build installs as they are. */
const INSTALLED_AS_FOUND = /^(lib|share|bin|scripts?)\/|^[^/]+\.(pm|pod|pl)$/;

/** A snapshot that does not fit is only a warning until something is to be deployed from it. */
function refuseStaleSnapshot(results: Results, more: Finding[] = []): void {
  const warned = results.findings.filter(({ code }) => code === "snapshot-outdated");
  if (warned.length + more.length === 0) return;
  results.findings = results.findings.filter((item) => !warned.includes(item));
  const asError = (item: Finding): Finding => ({
    ...item,
    level: "error",
    message: item.message.replace("This run does not pin it.", "A bundle needs it to be pinned."),
  });
  throw new Failure([...warned, ...more].map(asError));
}

function notPinned({ name, wanted }: BundledRelease): Finding {
  const message = `The bundle needs ${wanted.module}, from ${name}, but cpanfile.snapshot does not pin it.`;
  return finding("snapshot-outdated", message, wanted.place ?? { file: "cpanfile.snapshot" });
}

/** What the machine has does not count, so these go to a contained prefix: the run's own, or one beside it. */
async function installRuntime(context: RunContext, requirements: Requirement[], runner: Runner) {
  const { installer, options } = context;
  if (options.contained) return installer;
  const { pins, isOwn } = installer.search;
  // A prefix with no purpose is new and is not cached, so it gets the newest releases.
  const purpose = isRefreshing(context) ? "" : "bundle";
  const contained = installer.beside(installer.settings.env, { purpose, contained: true, isOwn });
  contained.declare({ requirements, pins }, runner);
  await contained.installDeclared(runner);
  await contained.save(runner);
  return contained;
}

/** Builds and installs a copy of the distribution that has no untracked code or data, and gives that to `work`. */
function withInstalledCopy<T>(
  context: RunContext,
  { builder, buildDir, sources, generated }: Project,
  made: PackedDist | undefined,
  runner: Runner,
  work: (own: Pick<OwnPart, "files" | "built">) => Promise<T>,
): Promise<T> {
  const { checkout, build, scratch, perl, platform } = context;
  const folder = made?.folder ?? generated;
  const tracked = new Set(checkout.files);
  const isUntracked = (file: string) =>
    INSTALLED_AS_FOUND.test(file) && !tracked.has(file) && isFile(path.join(checkout.dir, file));
  async function unpackInto(parent: string): Promise<string> {
    const dir = path.join(parent, path.basename(checkout.dir));
    for (const file of made?.files ?? (generated ? walk(generated) : checkout.files))
      if (!isUntracked(file))
        copyFile(folder ? path.join(folder, file) : asWritten(context, file), path.join(dir, file));
    return dir;
  }
  const base = fs.mkdtempSync(path.join(scratch, "installed-"));
  const env = { ...buildDir.env, ...installOptions(base, buildDir.env, platform), PERL_LOCAL_LIB_ROOT: base };
  const settings = { ...build, manPages: false };
  const origin = { content: { unpackInto }, tools: { ...buildDir, env }, builder, sources, place: scratch };
  return withSandbox({ ...origin, build: { settings, runner } }, [], async (built) => {
    if (built.buildErrors.length) throw new Failure(built.buildErrors);
    const outcome = builder.install && (await runner.run(builder.install(built.buildDir)));
    if (outcome && !outcome.ok)
      throw new Failure(diagnoseCommand(outcome, built.sources, "install-failed", builder.script?.file));
    return work({ files: installedFiles(base, walk(base), perl.archname, "lib"), built });
  });
}

/** The runtime requirements, and the releases that meet them. */
async function gatherPrereqs(context: RunContext, { declared }: Project, { runner, results }: Stage) {
  const { options, checkout, perl, platform } = context;
  refuseStaleSnapshot(results);
  const runtime = { ...declared, prereqs: declared.prereqs.filter(({ phase }) => phase === "runtime") };
  const own = chosenRequirements(runtime, { prereqs: options.prereqs, authorTests: false, extraModules: [] });
  const { requirements, siblings: local } = withSiblings(own, context.siblings?.path, { perl, platform });
  const { search } = await installRuntime(context, requirements, runner);
  const fetched = await runtimeReleases(requirements, search);
  const pinned = new Set([...search.pins.values()].map(({ release }) => releaseOf(release)));
  const loose = fetched.filter(
    ({ wanted, source }) => source && !search.pins.has(wanted.module) && !pinned.has(releaseOf(source)),
  );
  if (readSource(checkout.dir, "cpanfile.snapshot").trim()) refuseStaleSnapshot(results, loose.map(notPinned));
  return { requirements, releases: [...local, ...fetched].sort((a, b) => (a.name < b.name ? -1 : 1)) };
}

function describe({ path: file, files, releases, size, perl, libraries }: Bundle): string {
  const packed = `Packed ${file}: ${count(files, "file")}, ${count(releases.length, "prerequisite")}, ${formatBytes(size)}`;
  const linked = libraries ? libraries.join(", ") || "none" : "not known, as this machine has no objdump or otool";
  return perl ? `${packed}\nIts XS needs Perl ${perl}. System libraries: ${linked}` : packed;
}

/** `made` is the tarball, if this run has one. None of `secrets` may be in the bundle. */
export async function bundle(
  context: RunContext,
  project: Project,
  made: PackedDist | undefined,
  secrets: string[],
  stage: Stage,
): Promise<Bundle> {
  const { options, checkout, perl, env, platform, signal, scratch, output } = context;
  const { runner, results, note } = stage;
  const access = { perl, env, platform, signal };
  const { requirements, releases } = await gatherPrereqs(context, project, stage);

  async function make(
    { name, version }: Identity,
    { files, built }: Pick<OwnPart, "files" | "built">,
  ): Promise<Bundle> {
    const meta = await readMeta(built?.dir ?? checkout.dir, built ? "MYMETA" : "META");
    const licences = [meta?.tree.license].flat().flatMap((licence) => asText(licence) ?? []);
    const folder = fs.mkdtempSync(path.join(scratch, "bundle-"));
    const contents = { name, version, licences, own: files, releases };
    const { commands, plan: undated, ...needs } = await assembleBundle(folder, contents, access);
    const plan = { ...undated, time: sourceTime(checkout, env) };
    const own = { files, built, commands, requirements };
    note(secretsAmong(files, secrets, locatorFor(folder, own, project)));

    // It stays in the scratch folder, which is removed, until it has passed.
    const { path: tried, sha256, size } = await writeTarball(plan, `${folder}.tar.gz`, signal);
    await proveBundle(tried, own, context, project, stage);
    if (results.findings.some(isError)) throw new Failure([]);
    const target = path.join(output, `${plan.top}.tar.gz`);
    fs.renameSync(tried, target);
    const listed = releases.map(({ name, version, licences }) => ({ name, version, licences }));
    const passed = {
      path: target,
      sha256,
      size,
      files: plan.files.length,
      releases: listed,
      ...needs,
      source: options.directory,
    };
    runner.log(describe(passed));
    results.identity = { name, version };
    return options.zip ? withZip(passed, plan, output, signal) : passed;
  }

  if (project.builder.script)
    return withInstalledCopy(context, project, made, runner, (own) => {
      note(leftOutOfInstall(checkout.files, own.files));
      return make(project, own);
    });
  const prefix = context.installer.prefix.path;
  const { files, findings } = await applicationFiles(access, checkout, prefix, (file) => asWritten(context, file));
  note(findings);
  return make(applicationIdentity(project, checkout, context.tag), { files });
}
