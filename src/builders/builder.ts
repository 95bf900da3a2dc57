// What a builder is, and the folder that it works in.

import type { Finding } from "../findings/finding.ts";
import type { Perl } from "../perl/find.ts";
import type { Identity } from "../project/identity.ts";
import type { Declarations, Prereq } from "../project/requirement.ts";
import type { Command } from "../system/child.ts";
import type { Env, Platform } from "../system/platform.ts";

/** A key of the list in all-builders.ts. */
export type BuilderName = string;

/** A folder to build in, and the tools to do it with. */
export interface BuildDir {
  dir: string;
  env: Env;
  perl: Perl;
  platform: Platform;
  /** A folder for temporary files, outside `dir`. */
  scratch: string;
}

/** How a distribution's folder of shipped files is made, in a copy of the checkout. */
export interface DistAction {
  /** The last one leaves the new folder in the copy. */
  commands: Command[];
  findings: Finding[];
}

/** What a product is to the builder that wrote it. */
export type BuilderFileKind =
  /** What configure decided, such as the Makefile. */
  | "settings"
  /** Needed as configure wrote it, but different in every run, such as the Build script. */
  | "launcher"
  /** The builder's notes, which change as it works. */
  | "notes"
  /** A file in blib/ that is not linked. */
  | "copy"
  /** An empty file whose date says when the copies were made. */
  | "copy-stamp"
  /** An object file, or a step from XS towards one. */
  | "object"
  | "library";

/** The files that a builder writes into a distribution's folder. */
export interface BuilderFiles {
  /** `says` tests the start of the file. `name` is the path from a folder that has a configure script. */
  kindOf(name: string, says: (words: RegExp) => boolean): BuilderFileKind | undefined;
  /** The files that the build in `dir` is set up to make. Nothing where this builder has not configured it. */
  targets(dir: string): string[];
  /** The folders in which it makes empty folders. */
  folders: string[];
}

/** The commands of one toolchain. A step that it lacks is left out. */
export interface Builder {
  name: BuilderName;
  /** The configure script, and the file that it must write. */
  script?: { file: string; product: string };
  files?: BuilderFiles;
  /** Whether the builder would refuse `file`, which configure wrote, if it had this date. */
  refusesDate?(dir: string, file: string, mtimeMs: number): boolean;
  /** Whether every build compiles everything, whatever has changed. */
  alwaysCompiles?(dir: string): boolean;
  configure?(buildDir: BuildDir, args: string[], manPages: boolean): Command;
  /** `output` is what configure printed. */
  identify(buildDir: BuildDir, output: string[]): Partial<Identity>;
  /** The prerequisites that an old toolchain leaves out of MYMETA, or all of them where it writes no MYMETA. */
  fallbackPrereqs?(buildDir: BuildDir): Prereq[];
  /** Does the first steps of the build, more quickly than the builder would. */
  prepare?(buildDir: BuildDir): void;
  build?(buildDir: BuildDir, jobs: number): Command;
  /** `harnessOnly` leaves out any test that the builder runs without its harness. */
  test?(buildDir: BuildDir, harnessOnly?: boolean): Command;
  install?(buildDir: BuildDir): Command;
  /** Prepares `copy`. Undefined when there is no dist action, and MANIFEST's files ship as they are. */
  distAction?(built: BuildDir, copy: BuildDir, args: string[]): DistAction | undefined;
}

export const perlCommand = ({ perl, dir, env }: BuildDir, ...args: string[]): Command => ({
  file: perl.path,
  args,
  cwd: dir,
  env,
});

/** How a CPAN client runs a configure script. Module::AutoInstall and its like then leave installing to the client. */
export function configureCommand(buildDir: BuildDir, script: string, args: string[]): Command {
  const client = { PERL5_CPAN_IS_RUNNING: "1", PERL5_CPANPLUS_IS_RUNNING: "1", PERL5_CPANM_IS_RUNNING: "1" };
  return perlCommand({ ...buildDir, env: { ...buildDir.env, ...client } }, script, ...args);
}

/** A configured distribution. It is built in the checkout, or in the folder that Dist::Zilla or Minilla made. */
export interface Distribution extends Identity {
  builder: Builder;
  buildDir: BuildDir;
  /** The untouched copy of that made folder, which is the tarball's contents. */
  generated?: string;
  declared: Declarations;
  /** Tracked files that the configure script rewrote. They ship as rewritten. */
  reconfigured: string[];
}
