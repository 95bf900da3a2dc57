// The variables under which an unpacked bundle can load only Perl's core and itself. DistBuildBundle.pm enforces that.

import fs from "node:fs";
import path from "node:path";
import type { BuildDir } from "../builders/builder.ts";
import { HELPERS } from "../perl/helper.ts";
import { fileOfModule } from "../perl/names.ts";
import { searchPath } from "../prereqs/library.ts";
import { type Env, joinList, splitList } from "../system/platform.ts";
import { LIBRARIES } from "./layout.ts";

export const HOOK_FOLDER = path.join(HELPERS, "bundle");
export const HOOK_SWITCH = "-MDistBuildBundle";

/** The folders of a source tree that only its tests use. */
export const TEST_FOLDERS = ["t", "xt", "corpus"];

/** The folder that the tests run in, and the modules that are declared for them. */
export interface SuiteAccess {
  dir: string;
  modules: string[];
}

/** `tools.dir` is the unpacked bundle. With a `suite`, its files may still load what `tools.env` offers. */
export function isolated({ dir, env, perl, platform, scratch }: BuildDir, suite?: SuiteAccess): Env {
  const core = [perl.config.archlibexp ?? "", perl.config.privlibexp ?? ""];
  const libraries = LIBRARIES.map((folder) => path.join(dir, folder));
  const home = suite?.dir ?? dir;
  const lists = {
    library: libraries,
    core,
    foreign: searchPath(perl, env, platform).filter((folder) => !core.includes(folder)),
    test: [...TEST_FOLDERS, "inc", "test.pl"].map((name) => path.join(home, name)),
    prereq: [path.join(dir, "local")],
    own: [home, dir],
    declared: suite?.modules.map(fileOfModule) ?? [],
    strict: suite ? [] : ["1"],
  };
  const list = path.join(fs.mkdtempSync(path.join(scratch, "isolation-")), "list");
  const rows = Object.entries(lists).flatMap(([kind, values]) =>
    values.map((value) => `${kind}\t${platform.windows ? value.replaceAll("\\", "/") : value}\n`),
  );
  fs.writeFileSync(list, rows.join(""));
  if (!suite)
    return { ...env, DIST_BUILD_BUNDLE: list, PERL5LIB: undefined, PERLLIB: undefined, PERL_USE_UNSAFE_INC: "0" };
  return {
    ...env,
    DIST_BUILD_BUNDLE: list,
    PATH: joinList([path.join(dir, "bin"), ...splitList(env.PATH, platform)], platform),
    PERL5LIB: joinList([...libraries, ...splitList(env.PERL5LIB, platform), HOOK_FOLDER], platform),
    HARNESS_PERL_SWITCHES: `${env.HARNESS_PERL_SWITCHES ?? ""} ${HOOK_SWITCH}`.trim(),
  };
}
