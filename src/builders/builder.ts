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

/** The commands of one toolchain. A step that it lacks is left out. */
export interface Builder {
  name: BuilderName;
  /** The configure script, and the file that it must write. */
  script?: { file: string; product: string };
  configure?(buildDir: BuildDir, args: string[], manPages: boolean): Command;
  /** `output` is what configure printed. */
  identify(buildDir: BuildDir, output: string[]): Partial<Identity>;
  /** What an old toolchain leaves out of MYMETA; all of it where it writes none. */
  fallbackPrereqs?(buildDir: BuildDir): Prereq[];
  /** Does, more cheaply, work that the build would start with. */
  prepare?(buildDir: BuildDir): void;
  build?(buildDir: BuildDir, jobs: number): Command;
  test?(buildDir: BuildDir): Command;
  install?(buildDir: BuildDir): Command;
  /** Readies `copy`. Undefined when there is no dist action, and MANIFEST's files ship as they are. */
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
