// After a test has failed under the heap checks, builds the tarball with AddressSanitizer to find the line of C.

import path from "node:path";
import type { SourceMap } from "../diagnose/source-map.ts";
import { type Finding, finding, placeText } from "../findings/finding.ts";
import { capture } from "../system/capture.ts";
import { entriesOf } from "../system/files.ts";
import type { Runner } from "../system/runner.ts";
import { readSource } from "../system/text.ts";
import { freshTemp, type SandboxChange } from "./change.ts";
import type { CleanInstall } from "./clean-install.ts";
import type { BlamedTest } from "./condition-findings.ts";
import { emptyHome } from "./conditions/empty-home.ts";
import { compilerOf, preloading } from "./conditions/preload.ts";
import { type Sandbox, unlessRefused } from "./sandbox.ts";

const CODE = "xs-memory-error";
const MOST_FILES = 3;
const MOST_SECONDS = 300;
const FLAGS = "-g -O0 -fsanitize=address";
/** Matches `#0 0x7f3a in XS_Demo_close /tmp/build/Demo.xs:30`. */
const FRAME = /^\s*#\d+ 0x\w+ in \S+(?:\(.*\))? (.+?):(\d+)(?::\d+)?$/gm;

const withSanitizer: SandboxChange = {
  needsRebuild: true,
  env: ({ env }) => ({
    PERL_MM_OPT: `${env.PERL_MM_OPT ?? ""} OPTIMIZE="${FLAGS}"`,
    PERL_MB_OPT: `${env.PERL_MB_OPT ?? ""} --config optimize="${FLAGS}"`,
    ASAN_OPTIONS: "detect_leaks=0", // Perl itself keeps memory to the end.
  }),
};

/** What a report says, on the first line of ours in the stack of the bad access. */
export function readSanitizerReport(report: string, sources: SourceMap): Finding | undefined {
  const kind = /ERROR: AddressSanitizer: (?:attempting )?([\w-]+)/.exec(report)?.[1];
  const placeIn = (stack = "") =>
    [...stack.matchAll(FRAME)]
      .flatMap(([, file = "", line]) => sources.locate(file, Number(line)) ?? [])
      .find(({ file }) => !file?.endsWith("ppport.h"));
  const [access, ...others] = report.split(/\n\n/);
  const [freed, allocated] = [/freed by/, /allocated by/].map((words) =>
    placeIn(others.find((part) => words.test(part))),
  );
  // Perl may be the one to touch a block that our code freed too early.
  const place = placeIn(access) ?? freed;
  if (!kind || !place) return undefined;
  const history = [allocated && `allocated at ${placeText(allocated)}`, freed && `freed at ${placeText(freed)}`].filter(
    Boolean,
  );
  const block = history.length ? ` The block was ${history.join(", and ")}.` : "";
  return finding(CODE, `AddressSanitizer reports ${kind} here.${block}`, place);
}

async function placeOf(test: string, copy: Sandbox, library: string, runner: Runner): Promise<Finding | undefined> {
  const log = `asan-${test.replace(/\W/g, "_")}`;
  const ASAN_OPTIONS = `detect_leaks=0:log_path="${path.join(copy.root, log)}"`;
  await copy.test({ files: [test] }, runner, [
    freshTemp,
    emptyHome,
    { env: { ...preloading({}, library), ASAN_OPTIONS } },
  ]);
  const reports = entriesOf(copy.root).filter(({ name }) => name.startsWith(`${log}.`));
  return reports.map(({ name }) => readSanitizerReport(readSource(copy.root, name), copy.sources)).find(Boolean);
}

/** `all`, where each memory error that has a line of ours is on that line, and is a warning. Others may be a prerequisite's. */
export async function withLinesOfC(
  all: BlamedTest[],
  install: CleanInstall,
  place: string,
  runner: Runner,
): Promise<BlamedTest[]> {
  const tests = all
    .filter(({ blame }) => blame.code === CODE)
    .filter((test, at, list) => list.findIndex(({ cause }) => cause === test.cause) === at);
  const tools = { ...install.tarball.dist.buildDir, signal: runner.settings.signal };
  const compiler = tests.length > 0 && compilerOf(tools);
  if (!compiler) return all;
  const library = (
    await capture({ file: compiler, args: ["-print-file-name=libasan.so"], env: install.env }, tools)
  ).stdout.trim();
  if (!path.isAbsolute(library)) return all;

  runner.log("Building the tarball with AddressSanitizer, to find the line of C.");
  const quiet = runner.aside({ seconds: Math.min(runner.settings.seconds, MOST_SECONDS), log: () => {} });
  const found = new Map<string, Finding | undefined>();
  const work = install.build(place, [withSanitizer], quiet, async (copy) => {
    for (const { name, cause } of copy.buildErrors.length ? [] : tests.slice(0, MOST_FILES))
      found.set(cause, await placeOf(name, copy, library, quiet));
  });
  await unlessRefused(work, runner);
  return all.map((test) => {
    const failure = test.blame.code === CODE && found.get(test.cause);
    return failure ? { ...test, failure, cause: placeText(failure), blame: { ...test.blame, level: "warning" } } : test;
  });
}
