// Reads the change when a finding first needs it, and marks the findings that lie in it.

import type { Finding } from "../findings/finding.ts";
import { chooseBase } from "../project/change/base.ts";
import { coverageOfChange } from "../project/change/change-coverage.ts";
import { isInChange } from "../project/change/edits.ts";
import { findBase } from "../project/change/fetch-base.ts";
import { type Change, readChange } from "../project/change/read-change.ts";
import { NoBase, Repository } from "../project/change/repository.ts";
import { repositoryOf } from "../project/git.ts";
import type { Results } from "../report/results.ts";
import { which } from "../system/which.ts";
import { covered, percentOf } from "../testing/coverage.ts";
import type { RunContext } from "./context.ts";
import { placeInRepository } from "./places.ts";
import { readMachine } from "./request.ts";
import type { RunRequest } from "./source.ts";
import type { Stage } from "./stage.ts";

/** A run may end, or release a given tarball, without a checkout. */
type ChangeContext = RunRequest & Partial<Pick<RunContext, "checkout" | "originals">>;

const FETCH_SECONDS = 60;
const changes = new WeakMap<Results, Promise<Change | undefined>>();

async function read(context: ChangeContext): Promise<Change> {
  const { options, host, signal, scratch, given, checkout, originals } = context;
  // The stages' environment has the prefix on PATH, and no prerequisite's program may get the token.
  const { env, platform } = readMachine({ "github-token": options.githubToken });
  const dir = given || !checkout ? options.directory : checkout.dir;
  const git = which("git", env, platform);
  const root = repositoryOf(dir, env, platform);
  if (!git || !root) throw new NoBase(git ? "The folder is not in a git repository." : "git is not on PATH.");
  if (!options.base && !host.interactive && !env.GITHUB_EVENT_PATH) throw new NoBase("The workflow has no event.");

  const repository = new Repository({ git, env, platform, signal, scratch }, root);
  const wanted = await chooseBase(options.base, env, repository);
  const seconds = Math.min(FETCH_SECONDS, options.timeout ?? Infinity);
  const base = await findBase(wanted, repository, {
    token: options.githubToken,
    seconds,
    log: (text) => host.log(text),
  });
  const overwritten = new Set(given ? [] : originals?.overwritten);
  return readChange(base, dir, (file) => (overwritten.has(file) ? originals?.copyOf(file) : undefined));
}

/** It is read once in a run. Undefined, with the reason in the log, where there is no base. */
export function changeOf(context: ChangeContext, results: Results): Promise<Change | undefined> {
  if (context.options.base === "none") return Promise.resolve(undefined);
  const change =
    changes.get(results) ??
    read(context).catch((error) => {
      if (context.signal.aborted) return undefined;
      if (!(error instanceof NoBase || (error instanceof Error && "syscall" in error))) throw error;
      context.host.log(`There is no base to compare with, so no finding is put down to the change. ${error.message}`);
      return undefined;
    });
  changes.set(results, change);
  return change;
}

const marked = (findings: Finding[], { edits }: Change): Finding[] =>
  findings.map((item) => (isInChange(edits, item.file, item.line) ? { ...item, changed: true } : item));

/** For a run whose findings have their places in the repository. */
export async function markChange(context: ChangeContext, results: Results): Promise<void> {
  const change = await changeOf(context, results);
  if (!change) return;
  // One shard's tests say nothing about what the others run.
  const measured = context.options.shard ? [] : (results.coverage ?? []);
  const { statements, findings } = coverageOfChange(measured, change.edits);
  results.findings = marked([...results.findings, ...context.ignores.keep(findings)], change);
  const coverage = { statements: statements.length, covered: covered(statements), percent: percentOf(statements) };
  if (change.edits.length) results.change = { base: change.base, coverage: statements.length ? coverage : undefined };
}

/** Under `fail-on: new-warning` the marks decide whether a release goes ahead. So this stage has them from its start. */
export async function withMarks(context: ChangeContext, stage: Stage): Promise<Stage> {
  const { results, note } = stage;
  const change = context.options.failOn === "new-warning" && (await changeOf(context, results));
  if (!change) return stage;
  if (!context.given) await placeInRepository(context, context.checkout, results);
  results.findings = marked(results.findings, change);
  return { ...stage, note: (findings) => note(marked(findings, change)) };
}
