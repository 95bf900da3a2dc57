// What can differ between a rerun and the first run. A change only describes that; the sandbox carries it out.

import fs from "node:fs";
import path from "node:path";
import { HELPERS } from "../perl/helper.ts";
import type { Env, Platform } from "../system/platform.ts";
import { joinList, splitList } from "../system/platform.ts";

export interface SandboxFolders {
  /** A new folder for everything that this rerun needs. */
  root: string;
  /** The folder in `root` that holds the copy and its temporary folder. */
  parent: string;
  /** The copy. */
  dir: string;
}

/** A sandbox's folders, and the environment that the earlier changes have made. */
export interface ChangeSite extends SandboxFolders {
  env: Env;
  platform: Platform;
}

export interface SandboxChange {
  /** Variables for the tests; undefined unsets one. A function may also create, in `root`, what they point to. */
  env?: Env | ((site: ChangeSite) => Env);
  /** Edits the copy, which is then built again. */
  editFiles?(dir: string): void;
  /** Edits the copy, and what was built from it too. So it needs no new build. */
  editBuilt?(dir: string): void;
  /** Install bases to search before all others. The copy is built again with them. */
  prereqs?: string[];
  /** The copy is configured and built again, and the build gets `env` too. */
  needsRebuild?: boolean;
  /** A name for the folder that holds the copy. */
  folder?: string;
  /** How many test files run at once. */
  jobs?: number;
  umask?: number;
  uid?: number;
}

/** An empty temporary folder. Its name keeps any unusual characters that the real one's path has. */
export const freshTemp: SandboxChange = {
  env({ parent, env, platform }) {
    const unusual = (env[platform.windows ? "TEMP" : "TMPDIR"] ?? "").replace(/^\w:|[\w./\\-]/g, "").slice(0, 20);
    const folder = path.join(parent, `t${unusual}mp`);
    fs.mkdirSync(folder, { recursive: true });
    return { TMPDIR: folder, ...(platform.windows && { TEMP: folder, TMP: folder }) };
  },
};

/** The variables that load a module of helpers/hooks/ into each test file, but not into the harness or a test's children. */
export const hookVariables = (module: string, { env, platform }: ChangeSite): Env => ({
  PERL5LIB: joinList([...splitList(env.PERL5LIB, platform), path.join(HELPERS, "hooks")], platform),
  HARNESS_PERL_SWITCHES: `${env.HARNESS_PERL_SWITCHES ?? ""} -M${module}`.trim(),
});
