// Check: code that loads threads without checking whether this Perl has them.

import { type Finding, finding, groupBy } from "../findings/finding.ts";
import { tokenise } from "../perl/source/tokens.ts";
import { readSource } from "../system/text.ts";
import type { Uses } from "./shared/check.ts";
import type { Need } from "./shared/shipped-code.ts";

type AssumedThreadsFacts = Uses<"made" | "script" | "code" | "sources">;

/** These die as they load on a Perl built without threads. threads::shared and Thread::Queue do not. */
const NEEDS_THREADS = /^(threads|Thread)$/;
const QUESTION = /usei?threads|CAN_THREAD|-thread/;

/** A `use` runs as the file is compiled, so only a question asked by then can come before it. */
function asksFirst(source: string, { line }: Need): boolean {
  const tokens = tokenise(source).filter((token) => token.line <= line);
  const load = tokens.findLastIndex(({ text }) => NEEDS_THREADS.test(text));
  const isUse = tokens[load - 1]?.text === "use";
  let depth = 0;
  let compiling = false;
  return tokens.slice(0, load).some(({ kind, text }) => {
    if (kind === "word" && (text === "BEGIN" || text === "use")) compiling = true;
    if (kind === "symbol" && compiling) {
      depth += text === "{" ? 1 : text === "}" ? -1 : 0;
      compiling = depth > 0 || !/^[;}]$/.test(text);
    }
    return QUESTION.test(text) && (compiling || !isUse);
  });
}

export function assumedThreads({ code, made, script, sources }: AssumedThreadsFacts): Finding[] {
  const loads = code.needs.filter(({ kind, name, lazy }) => kind === "module" && NEEDS_THREADS.test(name) && !lazy);
  const asks = (file: string) => QUESTION.test(readSource(made.folder, file));
  const configuring = code.files.filter(({ phase }) => phase === "configure");
  const refuses = ({ file }: { file: string }) =>
    asks(file) || /\b(use|require)\s+threads\b/.test(readSource(made.folder, file));
  if (loads.length === 0 || configuring.some(refuses)) return [];

  // The first load in a file decides for the file.
  return [...groupBy(loads, ({ file }) => file).values()].flatMap(([need]) => {
    const { file, line, phase, reach, scan } = need;
    const earlier = scan.loads.filter((load) => load.line <= line);
    const isCovered = earlier.some(
      (load) => load.name === "forks" || code.filesOf(load).some((each) => each !== file && asks(each)),
    );
    const place = sources.locate(file, line);
    if (!place || isCovered || asksFirst(readSource(made.folder, file), need)) return [];
    const hint =
      phase === "test"
        ? "Before it, write: use Config; BEGIN { plan skip_all => 'no threads' unless $Config{useithreads} }"
        : `Load it only if $Config{useithreads}, or have ${script} die with "OS unsupported" without that.`;
    const message = `${need.name} is loaded without checking whether this Perl has threads. Perl is built without them by default.`;
    return finding("threads-assumed", message, { ...place, hint, level: reach === "always" ? undefined : "notice" });
  });
}
