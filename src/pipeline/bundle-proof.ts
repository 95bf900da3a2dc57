// Tries a bundle as its users get it: unpacked in another folder, with only Perl's core and itself to load from.

import path from "node:path";
import { checkCode } from "../bundle/check-code.ts";
import { isolated, TEST_FOLDERS } from "../bundle/isolation.ts";
import type { BundleFiles } from "../bundle/layout.ts";
import { type MissingAdvice, missingIn } from "../bundle/missing-modules.ts";
import { DeclarationAdvice } from "../checks/shared/how-to-declare.ts";
import { LoadGraph } from "../checks/shared/reach.ts";
import { distinct, Failure, type Finding, isError } from "../findings/finding.ts";
import { withoutAuthorMode } from "../perl/environment.ts";
import { fileOfModule } from "../perl/names.ts";
import { type Reading, readPerl } from "../perl/source/reading.ts";
import { withTools } from "../prereqs/tools.ts";
import type { Requirement } from "../project/requirement.ts";
import { type Sandbox, withSandbox } from "../reruns/sandbox.ts";
import { unpack } from "../system/archive.ts";
import { copyFile, within } from "../system/files.ts";
import { isFile } from "../system/text.ts";
import { explainRun } from "../testing/run-tests.ts";
import type { Project, RunContext } from "./context.ts";
import type { Stage } from "./stage.ts";
import { planTests } from "./test.ts";

/** What the project itself brings to its bundle. */
export interface OwnPart {
  files: BundleFiles;
  /** All the Perl commands, those of the prerequisites too. */
  commands: string[];
  requirements: Requirement[];
  /** The copy that a distribution was installed from. Its tests run there. */
  built?: Sandbox;
}

/** A tracked file as its author left it, even if the build or a test has since written to it. */
export function asWritten({ checkout, originals }: RunContext, file: string): string {
  const isKept = originals.overwritten.includes(file) && isFile(originals.copyOf(file));
  return isKept ? originals.copyOf(file) : path.join(checkout.dir, file);
}

/** From a path in the bundle at `dir`, or in the built copy, to the repository's file. */
export function locatorFor(dir: string, { files, built }: OwnPart, { sources }: Project): MissingAdvice["locate"] {
  return (printed, line) => {
    const file = within(dir, path.resolve(dir, printed));
    if (file === undefined || !files.has(file))
      return file?.startsWith("local/") ? undefined : (built?.sources ?? sources.forCopy(dir)).locate(printed, line);
    if (!built) return { file, line };
    return built.sources.locate(`blib/${file.replace(/^bin\//, "script/")}`, line);
  };
}

function reachOf(readings: Map<string, Reading>, roots: string[]) {
  const modules = [...readings.keys()].flatMap((file) =>
    file.startsWith("lib/") ? [[file.slice(4), file] as const] : [],
  );
  return new LoadGraph(new Map(modules), (file) => readings.get(file) ?? readPerl("")).reach(roots);
}

/** An application's tests are added to the unpacked bundle, so they see no other file that it lacks. */
function addTests(dir: string, context: RunContext): void {
  const isForTests = (file: string) => file === ".proverc" || TEST_FOLDERS.includes(file.split("/")[0] ?? "");
  for (const file of context.checkout.files.filter(isForTests))
    if (!isFile(path.join(dir, file))) copyFile(asWritten(context, file), path.join(dir, file));
}

async function runSuite(
  unpacked: Sandbox,
  { built }: OwnPart,
  advice: MissingAdvice,
  context: RunContext,
  project: Project,
  { runner }: Stage,
): Promise<Finding[]> {
  if (!built) addTests(unpacked.dir, context);
  const home = built ?? unpacked;
  const { target, files, selection, jobs } = planTests(context, project);
  const tests = {
    target,
    files: files.filter((file) => !file.startsWith("xt/") && isFile(path.join(home.dir, file))),
    selection: { shard: selection?.shard, args: selection?.args },
  };
  const modules = project.declared.prereqs.flatMap(({ module, phase }) => (phase === "runtime" ? [] : module));
  const env = withTools(withoutAuthorMode(project.buildDir.env), context.toolsPrefix, context.platform);
  const change = { env: isolated({ ...unpacked.buildDir, env }, { dir: home.dir, modules }), jobs: built ? jobs : 1 };
  const run = await home.test(tests, runner, [change]);
  if (run.ok) return [];
  const output = run.failures.flatMap(({ outcome }) => outcome?.lines() ?? []).join("\n");
  const absent = distinct(missingIn(output, advice), ({ module = "" }) => module);
  if (absent.length) return absent;
  const hint = "This test passed in the checkout. Look for a file or a module that the bundle does not have.";
  return explainRun(run, home.sources).findings.map((item) => ({
    ...item,
    message: `In the bundle: ${item.message}`,
    hint,
  }));
}

export function proveBundle(archive: string, own: OwnPart, context: RunContext, project: Project, stage: Stage) {
  const { checkout, builderName, options, scratch, signal } = context;
  const { builder, buildDir, sources, declared } = project;
  const content = { unpackInto: (folder: string) => unpack(archive, folder) };
  return withSandbox({ content, tools: buildDir, builder, sources, place: scratch }, [], async (unpacked) => {
    const declarations = new DeclarationAdvice(checkout.dir, builderName, builder.script?.file);
    const advice: MissingAdvice = {
      locate: locatorFor(unpacked.dir, own, project),
      declared: declared.prereqs,
      howToDeclare: (module) => declarations.declare(module, "runtime"),
      ownFile: (module) => [`lib/${fileOfModule(module)}`].find((file) => isFile(path.join(checkout.dir, file))),
    };
    stage.runner.log("Trying the bundle in another folder, with only Perl's core beside it.");
    const { files, commands, requirements, built } = own;
    const code = { own: [...files.keys()], commands, requirements, isApplication: !built, reachOf };
    stage.note(await checkCode(unpacked.buildDir, code, advice, signal));
    if (!options.test || stage.results.findings.some(isError)) return;
    const failures = await runSuite(unpacked, own, advice, context, project, stage);
    if (failures.length) throw new Failure(failures);
  });
}
