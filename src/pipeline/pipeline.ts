// The stages, in order. A stage that few runs need is loaded when its turn comes, which keeps a short run quick.

import type { Results, StageName } from "../report/results.ts";
import { build } from "./build.ts";
import { configure } from "./configure.ts";
import type { Project, RunContext } from "./context.ts";
import { withPrereqBlame } from "./prereq-blame.ts";
import { prereqs } from "./prereqs.ts";
import { runStage, type Stage } from "./stage.ts";
import { test } from "./test.ts";

const loadPacking = async () => (await import("./packing.ts")).Packing;
const loadDistcheck = async () => (await import("./distcheck.ts")).distcheck;
const loadDependents = async () => (await import("./dependents.ts")).dependents;
const loadZip = async () => (await import("../tarball/write-zip.ts")).withZip;
const loadBundle = async () => (await import("./bundle.ts")).bundle;
const loadInstall = async () => (await import("./install.ts")).install;
const loadRelease = async () => (await import("./release.ts")).release;

/** Under `fail-on: new-warning`, a release must know which warnings lie in the change. */
const marking = async (context: RunContext, stage: Stage) =>
  context.options.failOn === "new-warning" ? (await import("./change.ts")).withMarks(context, stage) : stage;

/** The first stage that fails ends the run, by throwing. */
export async function pipeline(context: RunContext, results: Results): Promise<Project> {
  const { options, release: plan } = context;
  const run = <T>(name: StageName, work: (stage: Stage) => Promise<T>) => runStage(name, context, results, work);

  const configured = await run("configure", (stage) => configure(context, stage));
  results.identity = configured;
  const project = await run("prereqs", (stage) => prereqs(context, configured, stage));
  results.identity = project;

  // The tarball is packed and built beside the next two stages.
  const packs = project.builder.script && options.distcheck !== "false";
  const packing = packs ? new (await loadPacking())(context, project) : undefined;
  try {
    packing?.startIfReady();
    if (project.builder.build) await run("build", (stage) => withPrereqBlame(build, context, project, stage));
    packing?.start();
    if (options.test) await run("test", (stage) => withPrereqBlame(test, context, project, stage));
    const made =
      packing &&
      (await run("distcheck", (stage) =>
        withPrereqBlame(async () => (await loadDistcheck())(context, project, packing, stage), context, project, stage),
      ));
    if (made && options.zip)
      results.tarball = await (await loadZip())(made.tarball, made.plan, context.output, context.signal);
    if (options.dependents.length)
      await run("dependents", async (stage) => (await loadDependents())(context, project, stage));
    if (options.bundle)
      results.bundle = await run("bundle", async (stage) =>
        (await loadBundle())(context, project, made, options.secrets, stage),
      );
    if (options.install) await run("install", async (stage) => (await loadInstall())(context, project, stage));
    if (plan && (made || results.bundle))
      await run("release", async (stage) =>
        (await loadRelease())(context, project, made, plan, await marking(context, stage), results.bundle),
      );
    return project;
  } finally {
    await packing?.stop();
  }
}
