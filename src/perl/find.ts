// Finds the Perl to use, and reads its configuration.

import path from "node:path";
import rcompare from "semver/functions/rcompare.js";
import satisfies from "semver/functions/satisfies.js";
import validRange from "semver/ranges/valid.js";
import { failure } from "../findings/finding.ts";
import { entriesOf, realPath } from "../system/files.ts";
import type { Env, Platform } from "../system/platform.ts";
import { which, whichAll } from "../system/which.ts";
import { askPerl, type PerlAccess } from "./helper.ts";
import { perlNumber } from "./names.ts";

export interface Perl {
  path: string;
  /** "5.36.0" */
  version: string;
  /** Values of %Config; see helpers/probe.pl. */
  config: Record<string, string | undefined>;
  archname: string;
  /** @INC without what PERL5LIB adds. */
  inc: string[];
}

type Access = Omit<PerlAccess, "perl" | "env">;

async function probe(file: string, env: Env, context: Access): Promise<Perl> {
  const rows = await askPerl({ ...context, perl: { path: file }, env }, "probe");
  const config = Object.fromEntries(rows.filter(([kind]) => kind === "config").map((row) => row.slice(1)));
  if (!config.version) throw failure("no-perl", `${file} is not a Perl.`);
  const inc = rows.flatMap(([kind, folder]) => (kind === "inc" && folder ? folder : []));
  // A version manager's shim picks its Perl by the current folder, so we keep the Perl that it led to.
  const actual = path.isAbsolute(config.executable) && realPath(config.executable) ? config.executable : file;
  return { path: actual, version: config.version, archname: config.archname, config, inc };
}

/** Perls in the runner's tool cache, perlbrew and plenv. */
function managedPerls(env: Env, platform: Platform): string[] {
  const below = (folder: string) => entriesOf(folder).map(({ name }) => path.join(folder, name));
  const home = env.HOME ?? env.USERPROFILE ?? "";
  const roots = [
    ...(env.RUNNER_TOOL_CACHE ? ["perl", "strawberry-perl"] : []).flatMap((tool) =>
      below(path.join(env.RUNNER_TOOL_CACHE ?? "", tool)).flatMap(below),
    ),
    ...below(path.join(env.PERLBREW_ROOT ?? path.join(home, "perl5/perlbrew"), "perls")),
    ...below(path.join(env.PLENV_ROOT ?? path.join(home, ".plenv"), "versions")),
  ];
  return roots.flatMap((root) =>
    ["bin/perl", "perl/bin/perl"].flatMap((file) => which(path.join(root, file), env, platform) ?? []),
  );
}

/** Git for Windows puts its MSYS Perl first on PATH, and that one cannot build for Windows. */
export function preferNative(perls: Perl[], platform: Platform): Perl[] {
  const native = perls.filter(({ config }) => config.osname === "MSWin32");
  return platform.windows && native.length > 0 ? native : perls;
}

async function probeAll(files: string[], env: Env, context: Access): Promise<Perl[]> {
  const unique = files.filter(
    (file, index) => files.findIndex((other) => realPath(other) === realPath(file)) === index,
  );
  const perls = await Promise.all(unique.map((file) => probe(file, env, context).catch(() => undefined)));
  context.signal.throwIfAborted();
  return perls.filter((perl) => perl !== undefined);
}

async function findByRange(range: string, env: Env, context: Access): Promise<Perl> {
  const { platform } = context;
  const [onPath, managed] = await Promise.all([
    probeAll(whichAll("perl", env, platform), env, context),
    probeAll(managedPerls(env, platform), env, context),
  ]);
  const found = preferNative([...onPath, ...managed.sort((a, b) => rcompare(a.version, b.version))], platform);
  const match = found.find(({ version }) => satisfies(version, range));
  if (match) return match;
  const list = [...new Set(found.map((perl) => `${perl.version} (${perl.path})`))].join(", ") || "none";
  throw failure("no-perl", `No installed Perl matches "${range}". Found: ${list}.`);
}

async function findByName(name: string, env: Env, context: Access): Promise<Perl> {
  const files = whichAll(name, env, context.platform);
  if (!files[0])
    throw failure("no-perl", `"${name}" is not ${path.basename(name) === name ? "on PATH" : "a program"}.`);
  const [native] = context.platform.windows ? preferNative(await probeAll(files, env, context), context.platform) : [];
  return native ?? probe(files[0], env, context);
}

/** Resolves the `perl` input, once, to an absolute path and that Perl's configuration. */
export async function findPerl(wanted: string, env: Env, context: Access): Promise<Perl> {
  const isRange = /^[\s<>=~^v]*[\d*]/.test(wanted) && validRange(wanted) !== null;
  const perl = await (isRange ? findByRange : findByName)(wanted, env, context);
  if (perlNumber(perl.version) < 5.008001)
    throw failure("no-perl", `${perl.path} is Perl ${perl.version}, which is too old.`);
  return perl;
}
