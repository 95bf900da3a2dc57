// The variables that give a command of the user's the built distribution and its prerequisites.

import path from "node:path";
import { type Env, joinList, splitList } from "../system/platform.ts";
import type { Project } from "./context.ts";

/** `own` are the variables of the `env` input. */
export function variablesOfBuild({ builder, buildDir }: Project, own: Env): Env {
  const { dir, env, platform } = buildDir;
  const [libraries, scripts] = builder.build
    ? [
        ["blib/lib", "blib/arch"],
        ["blib/script", "blib/bin"],
      ]
    : [["lib"], ["bin", "script"]];
  const first = (folders: string[], list?: string) =>
    joinList([...folders.map((folder) => path.join(dir, folder)), ...splitList(list, platform)], platform);
  const { PERL_LOCAL_LIB_ROOT, PERL_MM_OPT, PERL_MB_OPT, PERL_USE_UNSAFE_INC } = env;
  return {
    ...own,
    PERL_LOCAL_LIB_ROOT,
    PERL_MM_OPT,
    PERL_MB_OPT,
    PERL_USE_UNSAFE_INC,
    PERL5LIB: first(libraries, env.PERL5LIB),
    PATH: first(scripts, env.PATH),
  };
}
