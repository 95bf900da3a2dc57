// The distcheck stage: checks the tarball's files, and runs its tests.

import { runChecks } from "../checks/all-checks.ts";
import { DeclarationAdvice } from "../checks/shared/how-to-declare.ts";
import type { Finding } from "../findings/finding.ts";
import { Failure, isError, placeText } from "../findings/finding.ts";
import type { Wording } from "../reruns/condition-findings.ts";
import type { PackedDist } from "../tarball/pack.ts";
import type { Project, RunContext } from "./context.ts";
import type { Packing } from "./packing.ts";
import type { Stage } from "./stage.ts";

export async function distcheck(
  context: RunContext,
  project: Project,
  packing: Packing,
  { runner, results, note }: Stage,
): Promise<PackedDist> {
  const { options, perl, platform, signal, answers, checkout, builderName, scratch } = context;
  const made = await packing.join();
  results.tarball = made.tarball;
  note(made.findings);
  const checkoutRun = results.tests;
  const checked = runChecks({
    perl,
    platform,
    signal,
    answers,
    env: project.buildDir.env,
    checkout,
    builderName,
    scratch,
    made,
    options: { timeout: options.timeout },
    dist: project,
    prefix: context.installer.prefix.path,
    tests: checkoutRun,
    isIgnored: (item) => context.ignores.keep([item]).length === 0,
    products: context.incremental.tree.products,
  });
  checked.catch(() => {}); // Awaited below.
  const advice = new DeclarationAdvice(checkout.dir, builderName, project.builder.script?.file);
  const wording = {
    lacks: lackedInCheckout(context, project),
    howToDeclare: (module: string) => advice.declare(module, "test"),
  };
  const verdict = await packing.test(checkoutRun && { checkoutRun, checked, wording, runner });
  // Some compilers warn about a format by themselves, and the build has then reported that line.
  const warned = new Set(results.findings.filter(({ code }) => code === "c-warning").map(placeText));
  const read = (await checked).filter((item) => item.code !== "variable-format" || !warned.has(placeText(item)));
  results.portability = verdict?.result;
  note([...read, ...(verdict?.findings?.filter((item) => !read.some((other) => isSameFault(item, other))) ?? [])]);
  if (verdict?.errors.some(isError)) throw new Failure(verdict.errors);
  return made;
}

/** What `prove -b` in the checkout would lack. */
function lackedInCheckout({ checkout, installer, options }: RunContext, project: Project): Wording["lacks"] {
  if (project.buildDir.dir !== checkout.dir || options.tarball) return "build";
  const given = [installer.releases, options.siblings, Object.keys(options.env)];
  return given.some(({ length }) => length > 0) ? "prerequisites" : undefined;
}

/** Whether a rerun has only shown what reading the files has already found. */
function isSameFault(shown: Finding, read: Finding): boolean {
  if (shown.module) return shown.module === read.module && read.level !== "notice";
  return (
    shown.code === "needs-dot-in-inc" &&
    read.code === "dot-in-inc" &&
    [read.file, ...(read.seenIn ?? [])].includes(shown.file)
  );
}
