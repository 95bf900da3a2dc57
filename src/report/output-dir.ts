// Puts the archives and the reports in `output-dir`, and touches nothing else there.

import fs from "node:fs";
import path from "node:path";
import { failure } from "../findings/finding.ts";
import { type EarlierReport, earlierReport, ownNames, REPORT_FILES } from "../project/output-files.ts";
import { chunksOf, copyFile, entriesOf, realPath, relativeTo, remove, sha256OfFile } from "../system/files.ts";
import { isFile } from "../system/text.ts";
import type { Archive, Tarball } from "../tarball/write-tarball.ts";

/** The folders whose files are the distribution. Matches `lib` and `t/data`. */
const SHIPPED_FOLDER = /^(lib|t|bin|script|share|inc)(?<below>\/.*)?$/;

const refuse = (message: string) =>
  failure("bad-input", message, { hint: "Give output-dir a folder of its own, such as dist-build." });

function isOurJunit(file: string): boolean {
  const [start] = chunksOf(file, 0, 200);
  return Boolean(start?.includes('<testsuites name="dist-build"'));
}

export class OutputDir {
  private readonly earlier?: EarlierReport;
  private readonly ours: string[];

  /** Refuses a folder in which a report would replace someone else's file. `source` is the distribution's folder. */
  constructor(
    readonly path: string,
    private readonly source: string,
    withCoverage: boolean,
  ) {
    this.earlier = earlierReport(path);
    const shipped = SHIPPED_FOLDER.exec(relativeTo(source, path) ?? "");
    const isOwnName = ownNames(this.earlier);
    if (shipped && (!shipped.groups?.below || entriesOf(path).some(({ name }) => !isOwnName(name))))
      throw refuse(`output-dir is ${path}, which holds the distribution's own files. Nothing in it would ship.`);
    try {
      fs.mkdirSync(path, { recursive: true });
      fs.accessSync(path, fs.constants.W_OK);
    } catch (error) {
      throw refuse(`output-dir is ${path}, which is not a writable folder: ${(error as Error).message}`);
    }
    const { report, junit, lcov } = REPORT_FILES;
    const statOf = (name: string) => fs.lstatSync(this.pathOf(name), { throwIfNoEntry: false });
    const isOurs = {
      [report]: Boolean(this.earlier),
      [junit]: statOf(junit)?.isFile() && isOurJunit(this.pathOf(junit)),
      [lcov]: statOf(lcov)?.isFile() && Boolean(this.earlier?.coverage),
    };
    const foreign = [report, junit, ...(withCoverage ? [lcov] : [])].find((name) => statOf(name) && !isOurs[name]);
    if (foreign) throw refuse(`${this.pathOf(foreign)} was not written by dist-build, and is left as it is.`);
    this.ours = [report, junit, lcov].filter((name) => isOurs[name]);
  }

  /** For a run that failed before it knew the distribution's name: the last run's name, if that module is still here. */
  get likelyName(): string | undefined {
    const name = this.earlier?.dist.name;
    const module = `${name?.replaceAll("-", "/")}.pm`;
    const places = [`lib/${module}`, path.posix.basename(module)];
    return name && places.some((file) => isFile(path.join(this.source, file))) ? name : undefined;
  }

  /** Removes the last run's reports and its archives of the distribution `name`, so that no later step gets an old one. */
  clear(name: string | undefined, given: Tarball | undefined): void {
    const { dist, tarball, bundle } = this.earlier ?? {};
    const isSame = dist?.name === name;
    // An application gets its name only with its bundle, so a run that failed before that knows it by its folder.
    const old = [
      ...(isSame ? [tarball?.given ? undefined : tarball, tarball?.zip] : []),
      ...(isSame || (!given && bundle?.source === this.source) ? [bundle, bundle?.zip] : []),
    ];
    for (const archive of old.filter((each) => each !== undefined)) {
      const file = this.pathOf(path.basename(archive.path));
      const isInUse = given && realPath(file) === realPath(given.path);
      if (!isInUse && isFile(file) && sha256OfFile(file) === archive.sha256) remove(file);
    }
    for (const report of this.ours) remove(this.pathOf(report));
  }

  /** Returns the archive, and its .zip, at their new place. Each arrives whole or not at all. */
  take<T extends Archive>(archive: T): T {
    return { ...archive, path: this.copyIn(archive.path), zip: archive.zip && this.take(archive.zip) };
  }

  private copyIn(file: string): string {
    const target = this.pathOf(path.basename(file));
    if (realPath(target) === realPath(file)) return file;
    const partial = `${target}.${process.pid}.partial`;
    try {
      copyFile(file, partial);
      fs.renameSync(partial, target);
    } finally {
      remove(partial);
    }
    return target;
  }

  private pathOf(name: string): string {
    return path.join(this.path, name);
  }
}
