// Hides from the tests what an earlier run installed of the distribution, where that would stand in for a lost file.

import fs from "node:fs";
import path from "node:path";
import { readLedger } from "../prereqs/ledger.ts";
import { within } from "../system/files.ts";
import type { Env } from "../system/platform.ts";
import { joinList, splitList } from "../system/platform.ts";
import { isFile } from "../system/text.ts";
import type { Project, RunContext } from "./context.ts";

const LIBRARY_FOLDERS = ["blib/lib", "blib/arch"];
const SCRIPT_FOLDERS = ["blib/script", "blib/bin"];

/** The environment for the checkout's tests. It is the build's own, unless a file has gone since it was installed. */
export function withoutEarlierInstall({ installer, scratch }: RunContext, { name, builder, buildDir }: Project): Env {
  const { dir, env, perl, platform } = buildDir;
  const { prefix } = installer;
  const [libraries, scripts] = builder.build ? [LIBRARY_FOLDERS, SCRIPT_FOLDERS] : [["lib"], ["bin", "script"]];
  function hasGone(file: string): boolean {
    const [, top, rest = ""] = /^(bin|lib\/perl5)\/(.*)/.exec(file.replace(`/${perl.archname}/`, "/")) ?? [];
    if (!top || /\.packlist$|^perllocal\.pod$/.test(rest)) return false;
    return !(top === "bin" ? scripts : libraries).some((folder) => isFile(path.join(dir, folder, rest)));
  }
  if (!readLedger(prefix.path)?.installed[name]?.some(hasGone)) return env;

  const standIn = fs.mkdtempSync(path.join(scratch, "prefix-"));
  prefix.layOutWithout(name, standIn);
  const moved = (folder: string) => {
    const inPrefix = path.isAbsolute(folder) ? within(prefix.path, folder) : undefined;
    return inPrefix === undefined ? folder : path.join(standIn, inPrefix);
  };
  const allMoved = (list?: string) => joinList(splitList(list, platform).map(moved), platform);
  return { ...env, PERL5LIB: allMoved(env.PERL5LIB), PATH: allMoved(env.PATH) };
}
