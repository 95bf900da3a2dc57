import type { Finding } from "../diagnose/finding.ts";
import type { Perl } from "../perl/find.ts";
import type { Prereq } from "../prereqs/requirement.ts";
import type { Command } from "../process/child.ts";
import type { Env, Platform } from "../process/platform.ts";

export type BuilderName = "makemaker" | "module-build" | "dzil" | "minilla" | "prove";

/** A folder to build in, and the tools to do it with. */
export interface Site {
  dir: string;
  env: Env;
  perl: Perl;
  platform: Platform;
  /** A folder for temporary files, outside `dir`. */
  scratch: string;
}

export interface Identity {
  name: string;
  /** As written; "" when it cannot be read. */
  version: string;
  /** The file that the version is read from, where the builder says. */
  versionFrom?: string;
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
  configure?(site: Site, args: string[], manPages: boolean): Command;
  /** `output` is what configure printed. */
  identify(site: Site, output: string[]): Partial<Identity>;
  /** For a toolchain too old to write MYMETA. */
  fallbackPrereqs?(site: Site): Prereq[];
  /** Does, more cheaply, work that the build would start with. */
  prepare?(site: Site): void;
  build?(site: Site, jobs: number): Command;
  test?(site: Site): Command;
  install?(site: Site): Command;
  /** Readies `copy`. Undefined when there is no dist action, and MANIFEST's files ship as they are. */
  distAction?(built: Site, copy: Site, args: string[]): DistAction | undefined;
}

export const perlCommand = ({ perl, dir, env }: Site, ...args: string[]): Command => ({
  file: perl.path,
  args,
  cwd: dir,
  env,
});

/** How a CPAN client runs a configure script. Module::AutoInstall and its like then leave installing to the client. */
export function configureCommand(site: Site, script: string, args: string[]): Command {
  const client = { PERL5_CPAN_IS_RUNNING: "1", PERL5_CPANPLUS_IS_RUNNING: "1", PERL5_CPANM_IS_RUNNING: "1" };
  return perlCommand({ ...site, env: { ...site.env, ...client } }, script, ...args);
}
