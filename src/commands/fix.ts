// `dist-build fix`: runs the checks, makes the fixes that they offer, and checks again until there is nothing to fix.

import fs from "node:fs";
import path from "node:path";
import type { FileEdit } from "../edits/apply.ts";
import { groupBy, isError } from "../findings/finding.ts";
import { NO_ITEMS, type RawInputs } from "../options/table.ts";
import { cancellation, run } from "../pipeline/run.ts";
import { STAGES } from "../report/results.ts";
import type { Conclusion } from "../report/write.ts";
import { BadInput } from "../system/errors.ts";
import { replaceFile } from "../system/files.ts";
import { count, decode, listSome, printable } from "../system/text.ts";
import { type Invocation, terminalFor } from "./invocation.ts";

/** One fix may uncover the next finding, but a chain this long is a loop. */
const MOST_ROUNDS = 20;

/** Leaves out what finds nothing to fix, whatever the settings file says. */
const CHECKS_ONLY: RawInputs = {
  "dry-run": "false",
  coverage: "false",
  install: "false",
  bundle: "false",
  zip: "false",
  dependents: NO_ITEMS,
  release: NO_ITEMS,
};

interface Checked {
  code: number;
  conclusion: Conclusion;
}

/** One run that shows only its progress. */
async function check(invocation: Invocation, signal: AbortSignal): Promise<Checked> {
  const over = new AbortController();
  let conclusion: Conclusion | undefined;
  const host = terminalFor(invocation, {
    quiet: true,
    stopped: over.signal,
    lastWords(concluded) {
      conclusion = concluded;
      over.abort();
      return undefined;
    },
  });
  const code = await run({ ...invocation.inputs, ...CHECKS_ONLY }, host, invocation.cwd, signal);
  if (!conclusion) throw new Error("The run ended without a report.");
  return { code, conclusion };
}

const errorsOf = ({ conclusion }: Checked) => conclusion.results.findings.filter(isError);

/** How many stages pass before the first error. */
function reach(checked: Checked): number {
  const failed = checked.conclusion.results.stages.find(({ status }) => status === "failed");
  return failed ? STAGES.indexOf(failed.name) : errorsOf(checked).length ? -1 : Infinity;
}

/** Files that are tried together when a round has made things worse. */
const kindOf = ({ file }: FileEdit) => (file === "MANIFEST" ? file : file.includes("/") ? "code" : "declarations");

/** Replaces the file if it still holds `before`. Otherwise it is left alone, and the result says why. */
function writeUnlessSaved(dir: string, { file, before, after }: FileEdit): string | undefined {
  const target = path.join(dir, file);
  try {
    if (fs.readFileSync(target, "latin1") !== before) return "it was changed while the checks ran";
    replaceFile(target, Buffer.from(after, "latin1"));
    return undefined;
  } catch (error) {
    if (!("syscall" in Object(error))) throw error;
    return `it cannot be replaced (${(error as NodeJS.ErrnoException).code})`;
  }
}

const reversed = ({ file, before, after }: FileEdit): FileEdit => ({ file, before: after, after: before });

/** Edits that were written together, and what they do. */
interface Round {
  files: FileEdit[];
  summaries: string[];
}

class Fixer {
  readonly rounds: Round[] = [];
  /** The files that are not written again, each with the reason. */
  readonly leftAlone = new Map<string, string>();

  constructor(
    private readonly invocation: Invocation,
    private readonly signal: AbortSignal,
    private readonly say: (text: string) => void,
  ) {}

  /** Resolves to the check of the files as they are in the end. */
  async fixAll(first: Checked): Promise<Checked> {
    let last = first;
    let isApart = false;
    for (let tries = 0; tries < MOST_ROUNDS && !this.signal.aborted; tries++) {
      const kinds = [...groupBy(this.offered(last), kindOf).values()];
      const files = isApart ? (kinds[0] ?? []) : kinds.flat();
      if (files.length === 0) break;
      const kept = this.rounds.length;
      const isWorse = (checked: Checked) => reach(checked) < reach(last) && !this.signal.aborted;
      let next = await this.makeRound(files, last);
      // A test that MANIFEST now lists may need a file that it does not list yet.
      while (
        isWorse(next) &&
        errorsOf(next).every(({ fix }) => fix) &&
        this.offered(next).length &&
        ++tries < MOST_ROUNDS
      )
        next = await this.makeRound(this.offered(next), next);
      if (!isWorse(next)) {
        last = next;
        continue;
      }
      for (const round of this.rounds.splice(kept).reverse())
        for (const edit of round.files) this.write(reversed(edit));
      this.say("That made the run fail, so it is undone.");
      const why = `with its fixes, the run fails: ${errorsOf(next)[0]?.message.split("\n")[0]}`;
      for (const { file } of isApart || kinds.length === 1 ? files : []) this.leftAlone.set(file, why);
      isApart = true;
    }
    return last;
  }

  private offered({ conclusion }: Checked): FileEdit[] {
    return (conclusion.results.patch?.files ?? []).filter(({ file }) => !this.leftAlone.has(file));
  }

  private async makeRound(wanted: FileEdit[], last: Checked): Promise<Checked> {
    const files = wanted.filter((edit) => this.write(edit));
    if (files.length === 0) return last;
    const names = files.map(({ file }) => file);
    const summaries = last.conclusion.results.findings.flatMap(({ fix }) =>
      fix?.files?.some((file) => names.includes(file)) ? fix.summary : [],
    );
    this.rounds.push({ files, summaries });
    this.say(`Changed ${listSome(names)}. Checking again.`);
    return check(this.invocation, this.signal);
  }

  private write(edit: FileEdit): boolean {
    const why = writeUnlessSaved(this.invocation.dir, edit);
    if (why) this.leftAlone.set(edit.file, why);
    return !why;
  }
}

/** What was changed, and what is left for a person. */
function account({ rounds, leftAlone }: Fixer, { conclusion: { results } }: Checked): string {
  const done = [...new Set(rounds.flatMap(({ summaries }) => summaries))];
  const left = results.findings.filter(({ level }) => level !== "notice");
  const edited = rounds.flatMap(({ files }) => files).find(({ file }) => file === "cpanfile" || file === "dist.ini");
  const isStale =
    edited && results.findings.some(({ edits, fix }) => !fix && edits?.some(({ kind }) => kind === "declare"));
  return [
    "",
    done.length ? `Made ${done.length} ${done.length === 1 ? "fix" : "fixes"}:` : "No file was changed.",
    ...done.map((summary) => `  ${summary}`),
    ...[...leftAlone].map(([file, why]) => `${file} is left alone, because ${why.replace(/\.$/, "")}.`),
    ...(isStale ? [`If a tool writes your configure script or META from ${edited.file}, run it again.`] : []),
    ...(left.length ? [`Left for you: ${count(left.length, "finding")}, shown above.`] : []),
  ].join("\n");
}

/** Only the diff goes to stdout, so that `git apply` can read it from a pipe. */
function showDiff({ conclusion }: Checked, invocation: Invocation, say: (text: string) => void): void {
  const { patch, findings } = conclusion.results;
  const isJson = invocation.switches.has("json");
  if (isJson || !conclusion.report.ok) terminalFor(invocation, { quiet: !isJson }).conclude(conclusion);
  const stream = isJson ? process.stderr : process.stdout;
  if (patch) stream.write(stream.isTTY ? printable(decode(patch.bytes)) : patch.bytes);
  const fixable = findings.filter(({ fix }) => fix).length;
  const left = findings.filter(({ fix, level }) => !fix && level !== "notice").length;
  const rest = left ? ` It has no fix for ${count(left, "finding")}, which a plain dist-build shows.` : "";
  say(
    `${patch ? `This would fix ${count(fixable, "finding")}.` : "There is nothing to fix."}${rest} No file was changed.`,
  );
}

/** The exit code is that of the last check. */
export async function fix(invocation: Invocation, isDryRun: boolean): Promise<number> {
  if (invocation.inputs.tarball)
    throw new BadInput("fix changes the files of a checkout, so it takes no tarball.", "Leave out --tarball.");
  const signal = cancellation();
  const remarks = terminalFor(invocation, { json: true });
  const say = (text: string) => remarks.log(text);
  const first = await check(invocation, signal);
  if (isDryRun) {
    showDiff(first, invocation, say);
    return first.code;
  }
  const fixer = new Fixer(invocation, signal, say);
  const last = await fixer.fixAll(first);
  terminalFor(invocation, { lastWords: () => account(fixer, last) }).conclude(last.conclusion);
  return signal.aborted ? 130 : last.code;
}
