// The tarball's own run: builds it beside the other stages, and tests it when its turn comes.

import { type Finding, finding } from "../findings/finding.ts";
import type { Runner } from "../system/runner.ts";
import { CleanInstall, type TarballToTest } from "./clean-install.ts";
import { makeConditions } from "./conditions/all-conditions.ts";
import { ODD_PATH } from "./conditions/odd-path.ts";
import { placeForSandboxes, readableLibraries } from "./other-user.ts";
import { type PortabilityResult, type TarballTurn, testUnderConditions } from "./portability.ts";
import { type Sandbox, unlessRefused } from "./sandbox.ts";
import { ShippedText } from "./shipped-text.ts";

/** `errors` are the reasons why the tarball fails. */
export type TarballVerdict = { errors: Finding[]; findings?: Finding[]; result?: PortabilityResult };

const MOST_ODD_SECONDS = 600;

/** With no `conditions`, it is tested under this machine's. If `turn` resolves to undefined, it is only built. */
export async function testTarball(
  tarball: TarballToTest,
  conditions: { toolCache: string; temp: string; jobs: number } | undefined,
  turn: Promise<TarballTurn | undefined>,
  runner: Runner,
): Promise<TarballVerdict> {
  const { dist, made, prefix } = tarball;
  const { perl, platform, scratch } = dist.buildDir;
  const install = new CleanInstall(tarball);
  const script = dist.builder.script?.file ?? "";
  if (!made.files.includes(script))
    return install.failure([finding("configure-failed", `There is no ${script} to run.`)]);
  const withoutConditions = () =>
    install.build(scratch, [], runner, async (copy) => {
      const now = await turn;
      return now ? install.testQuickly(copy, now.checkoutRun, now.runner) : install.failure(copy.buildErrors);
    });
  if (!conditions) return withoutConditions();

  const { toolCache, temp, jobs } = conditions;
  const [place, text] = [placeForSandboxes(scratch, temp), new ShippedText(made.folder, made.files)];
  const prereqs = [...dist.declared.prereqs, ...made.metas.flatMap((meta) => meta.prereqs)];
  const [env, signal] = [install.env, runner.settings.signal];
  const offering = makeConditions({ perl, platform, env, signal, prefix, prereqs, toolCache, place, text, jobs });
  offering.catch(() => {}); // Awaited once the tarball is built.

  async function withConditions(copy: Sandbox, isOdd: boolean): Promise<TarballVerdict> {
    const untried = { name: ODD_PATH.name, why: "the tarball did not build in such a folder" };
    const offers = (await offering).map((offer) => (offer.name === untried.name && !isOdd ? untried : offer));
    const now = await turn;
    if (!now) return { errors: [] };
    const verdict = testUnderConditions(install, copy, { offers, text, place }, now);
    return (await unlessRefused(verdict, now.runner)) ?? install.testPlainly(now.runner);
  }

  // A build that hangs in the odd folder must leave time for the plain one.
  const seconds = Math.min(runner.settings.seconds, MOST_ODD_SECONDS);
  const odd = await install.build(place, [ODD_PATH, readableLibraries], runner.aside({ seconds }), async (copy) => {
    return copy.buildErrors[0] ?? withConditions(copy, true);
  });
  if ("errors" in odd) return odd;

  const started = Date.now();
  const plain = await install.build(place, [readableLibraries], runner, async (copy) => {
    // The folder that other users can enter may be one where nothing builds, such as a /tmp mounted with noexec.
    if (copy.buildErrors.length) return place === scratch ? install.failure(copy.buildErrors) : undefined;
    const isOnlySlow = odd.code === "timeout" && (Date.now() - started) / 1000 > seconds / 3;
    const message = `It builds here, but fails when ${ODD_PATH.when}.\n${odd.message}`;
    const notices = isOnlySlow ? [] : [finding(ODD_PATH.code, message, { file: odd.file, line: odd.line })];
    const verdict = await withConditions(copy, false);
    return { ...verdict, findings: [...notices, ...(verdict.findings ?? [])] };
  });
  return plain ?? withoutConditions();
}
