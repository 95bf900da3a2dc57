import path from "node:path";
import { realPath, walk, within } from "../files.ts";
import { capture } from "../process/capture.ts";
import type { Machine } from "../process/child.ts";
import type { Env } from "../process/platform.ts";
import { which } from "../process/which.ts";
import { isFile } from "../text.ts";

/** The distribution's folder as the user gave it to us. */
export interface Checkout {
  dir: string;
  /** The real path of the repository that holds it. Nothing from outside may ship. */
  root: string;
  /** Tracked files; where git cannot answer, those on disk less build products. */
  files: string[];
  fromGit: boolean;
  /** Whether git has a tracked file as executable. */
  executable: Map<string, boolean>;
  /** Seconds since 1970. */
  commitTime?: number;
}

/** Among test data, a folder called CVS or .svn is a fixture. */
export const VERSION_CONTROL = /(^|\/)(\.git|(?<!(^|\/)(x?t|corpus)\/.*)(\.hg|\.svn|\.bzr|\.jj|CVS|_darcs))(\/|$)/;

const PRODUCT =
  /^(local|node_modules|cover_db|\.build|_build|_eumm|Build|Build\.bat|_build_params|[\w-]+-v?\d[\d._]*(-TRIAL)?\.tar\.gz)$|(^|\/)(blib|pm_to_blib|MYMETA\.\w+|Makefile\.old)$/;

function filesOnDisk(dir: string, isPrefix: (file: string) => boolean): string[] {
  const files = walk(dir, (file) => VERSION_CONTROL.test(file) || PRODUCT.test(file) || isPrefix(file));
  const all = new Set(files);
  const madeFrom = (file: string) => {
    if (/(^|\/)Makefile$/.test(file)) return [`${file}.PL`];
    const [, stem, ending] = /^(.*)\.(c|o|obj|bs|xsc|def)$/.exec(file) ?? [];
    return stem ? [`${stem}.xs`, ...(ending === "c" ? [] : [`${stem}.c`, `${stem}.cpp`])] : [];
  };
  return files.filter((file) => !madeFrom(file).some((source) => all.has(source)));
}

/** The time that a build goes by, so that the same commit gives the same bytes. 2000-01-01 where there is no commit. */
export const sourceTime = ({ commitTime }: Checkout, env: Env): number =>
  Number(/^\d+$/.exec(env.SOURCE_DATE_EPOCH ?? "")?.[0] ?? commitTime ?? 946_684_800);

/** What git prints in `dir`; undefined when it is missing, fails, or refuses the folder. */
export async function git(args: string[], dir: string, env: Env, machine: Machine): Promise<string | undefined> {
  const file = which("git", env, machine.platform);
  const result = file ? await capture({ file, args, cwd: dir, env }, machine) : undefined;
  return result?.ok ? result.stdout : undefined;
}

export async function openCheckout(
  dir: string,
  workspace: string,
  prefix: string | undefined,
  env: Env,
  machine: Machine,
): Promise<Checkout> {
  const [index, top, time] = await Promise.all([
    git(["ls-files", "-z", "--stage", "--recurse-submodules"], dir, env, machine),
    git(["rev-parse", "--show-toplevel"], dir, env, machine),
    git(["-c", "log.showSignature=false", "log", "-1", "--format=%ct"], dir, env, machine),
  ]);
  const prefixPath = prefix && within(dir, prefix);
  const isPrefix = (file: string) => Boolean(prefixPath) && `${file}/`.startsWith(`${prefixPath}/`);
  const executable = new Map<string, boolean>();
  const tracked: string[] = [];
  for (const entry of (index ?? "").split("\0")) {
    const file = entry.slice(entry.indexOf("\t") + 1);
    if (!file || isPrefix(file) || tracked.at(-1) === file || !isFile(path.join(dir, file))) continue;
    tracked.push(file);
    if (entry.startsWith("100")) executable.set(file, entry.startsWith("100755"));
  }
  const fromGit = tracked.length > 0;
  const root = top?.trim() || (within(workspace, dir) === undefined ? dir : workspace);
  return {
    dir,
    root: realPath(root) ?? root,
    files: fromGit ? tracked : filesOnDisk(dir, isPrefix),
    fromGit,
    executable,
    commitTime: fromGit ? Number(time) || undefined : undefined,
  };
}
