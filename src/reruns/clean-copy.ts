// Unpacks and builds the tarball as a stranger would.

import fs from "node:fs";
import path from "node:path";
import type { Buildable, BuildSettings } from "../build/configure-and-build.ts";
import { buildOnce, configureOnce } from "../build/configure-and-build.ts";
import type { Distribution } from "../builders/builder.ts";
import { SourceMap } from "../diagnose/source-map.ts";
import type { Finding } from "../findings/finding.ts";
import { finding, isError } from "../findings/finding.ts";
import { withoutAuthorMode } from "../perl/environment.ts";
import type { Prefix } from "../prereqs/prefix.ts";
import type { Checkout } from "../project/checkout.ts";
import { unpack } from "../system/archive.ts";
import { within } from "../system/files.ts";
import type { Env } from "../system/platform.ts";
import { joinList, splitList } from "../system/platform.ts";
import type { Runner } from "../system/runner.ts";
import type { PackedDist } from "../tarball/pack.ts";

export interface BuiltTarball extends Buildable {
  /** Why it did not build. */
  errors: Finding[];
}

/** What is needed to install the tarball as a stranger would. `buildDir.env` has the prefix in it. */
export interface Shipped {
  dist: Distribution;
  made: PackedDist;
  checkout: Checkout;
  prefix: Prefix;
  build: BuildSettings;
}

/** Nothing of the checkout may be found through PERL5LIB or PATH, nor what an earlier run installed of it. */
export function cleanInstallEnv({ dist, checkout, prefix: installBase }: Shipped): Env {
  const { env, platform, scratch } = dist.buildDir;
  const prefix = installBase.path;
  const standIn = fs.mkdtempSync(path.join(scratch, "prefix-"));
  const seen = installBase.layOutWithout(dist.name, standIn) ? standIn : prefix;
  const cleaned = (list: string | undefined) =>
    splitList(list, platform).flatMap((folder) => {
      if (!path.isAbsolute(folder)) return folder;
      const inPrefix = within(prefix, folder);
      if (inPrefix !== undefined) return path.join(seen, inPrefix);
      return /^((blib|lib|t|inc)(\/|$)|$)/.test(within(checkout.dir, folder) ?? "..") ? [] : folder;
    });
  return withoutAuthorMode({
    ...env,
    PERL5LIB: joinList(cleaned(env.PERL5LIB), platform),
    PATH: joinList(cleaned(env.PATH), platform),
  });
}

/** `parent` is an empty folder to unpack it in. */
export async function buildTarball(context: Shipped, env: Env, parent: string, runner: Runner): Promise<BuiltTarball> {
  const { made, checkout, build } = context;
  const { builder, buildDir } = context.dist;
  const dir = await unpack(made.tarball.path, parent);
  runner.log(`Building the tarball in ${dir}`);
  const buildable = {
    builder,
    buildDir: { ...buildDir, dir, env },
    sources: new SourceMap(checkout, dir, buildDir.platform),
  };
  const script = builder.script?.file ?? "";
  if (!made.files.includes(script))
    return { ...buildable, errors: [finding("configure-failed", `There is no ${script} to run.`)] };
  const { findings } = await configureOnce(buildable, build, runner);
  const errors = findings.length ? findings : (await buildOnce(buildable, build, runner)).filter(isError);
  return { ...buildable, errors };
}
