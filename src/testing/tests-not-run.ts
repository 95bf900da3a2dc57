// Finds tests that a passing run did not run.

import path from "node:path";
import type { BuilderName } from "../builders/builder.ts";
import type { Finding } from "../findings/finding.ts";
import { finding } from "../findings/finding.ts";
import { withoutPodAndComments } from "../perl/pod.ts";
import { EXAMPLE_FOLDERS } from "../project/folders.ts";
import { count, escapeRegExp, findLine, listSome, readSource } from "../system/text.ts";
import type { TestRun } from "./run-tests.ts";

const { dirname, basename } = path.posix;
const INPUTS = `data|testdata|corpus|fixtures?|samples?|${EXAMPLE_FOLDERS}|share|files|resources?|inputs?`;
const SCAFFOLDING = "templates?|skel(eton)?|lib|inc|helpers?|dists?";
/** Matches `corpus`, `test-data` and `dist2`. */
const FIXTURE_FOLDER = new RegExp(String.raw`(^|[-_.])(${INPUTS}|${SCAFFOLDING})($|[-_.\d])`, "i");
/** Matches `author`, `benchmarks` and `_off`. */
const ON_DEMAND_FOLDER =
  /^(xt|author|release|manual|maint|dev|disabled|todo|old|broken|bench\w*|live|stress|\..*|_.*)$/i;
const TESTS_SOMETHING = /^[ \t]*(use|require)\s+Test|\b1\.\.\d|\b(done_testing|plan|ok)\b/m;

/** .t files that look meant for the builder's test target, and that it did not run. */
function forgottenTests(dir: string, files: string[], ran: Set<string>, script: string): string[] {
  const roots = files
    .filter((file) => /\/(Makefile\.PL|Build\.PL|dist\.ini)$/.test(file) && file.startsWith("t/"))
    .map(dirname);
  const candidates = files.filter((file) => {
    const folders = /^(?:lib\/(?:.*\/)?)?t\/(.*)\.t$/.exec(file)?.[1]?.split("/").slice(0, -1);
    if (!folders || ran.has(file) || roots.some((root) => file.startsWith(`${root}/`))) return false;
    const setAside = folders.some(
      (folder) => folder === "t" || FIXTURE_FOLDER.test(folder) || ON_DEMAND_FOLDER.test(folder),
    );
    return !setAside && TESTS_SOMETHING.test(readSource(dir, file));
  });
  if (candidates.length === 0) return [];

  // What a running test or the configure script names is in use as data, or left out on purpose.
  const users = [...ran, ...files.filter((file) => /^t\/.*\.p[lm]$/.test(file)), script];
  const code = users.map((file) => withoutPodAndComments(readSource(dir, file))).join("\n");
  const foldersInUse = new Set([...ran].map(dirname));
  const named = new Map<string, boolean>();
  const isNamed = (folder: string) => {
    const [whole, name] = [folder, folder.split("/")[1] ?? folder].map(escapeRegExp);
    const pattern = `${whole}(?![\\w-]|/[\\w/-]+\\.p[lm])|(\\bt['"]?[,\\s]+['"]?|Bin\\}?(/|,\\s*['"]))${name}(?![\\w-])`;
    if (!named.has(folder)) named.set(folder, new RegExp(pattern).test(code));
    return named.get(folder);
  };
  return candidates.filter((file) => {
    const folder = dirname(file);
    if (code.includes(file) || code.includes(`'${basename(file)}'`)) return false;
    const top = file.split("/").slice(0, 2).join("/");
    return (
      folder === "t" ||
      foldersInUse.has(folder) ||
      !(isNamed(folder) || (folder.startsWith("t/") && !foldersInUse.has(top) && isNamed(top)))
    );
  });
}

interface Built {
  dir: string;
  files: string[];
  builder: BuilderName;
  script?: string;
}

/** Warnings for a test target that passed without testing all that it seems to. */
export function testsNotRun(run: TestRun, { dir, files, builder, script }: Built, usedTarget: boolean): Finding[] {
  const findings: Finding[] = [];
  const ran = new Set(run.files.map(({ name }) => name));
  if (run.counts.total === 0 && !ran.has("test.pl")) {
    const skipped = `There were no tests to count: all ${count(run.counts.files, "test file")} skipped.`;
    const hint = "Install what they ask for with extra-modules, or set the variables that turn them on.";
    findings.push(
      run.counts.files
        ? finding("no-tests", skipped, { hint })
        : finding("no-tests", "The distribution has no tests that run.", { file: script }),
    );
  }
  const forgotten = usedTarget && run.observed && script ? forgottenTests(dir, files, ran, script) : [];
  if (forgotten.length === 0 || !script) return findings;

  const tests = [...ran, ...forgotten].filter((file) => file.endsWith(".t"));
  const globs = [...new Set(tests.map((file) => `${dirname(file)}/*.t`))].sort().join(" ");
  const hint =
    builder === "makemaker"
      ? `Put test => { TESTS => '${globs}' } in Makefile.PL.`
      : `Put test_files => '${globs}' in Build.PL (MakeMaker's TESTS), or recursive_test_files => 1 for all of t/.`;
  const line = findLine(readSource(dir, script), (row) => /\bTESTS\b|test_files/.test(row));
  const message = `${count(forgotten.length, "test file")} never ran: ${listSome(forgotten, 8)}.`;
  const place = line ? { file: script, line } : { file: forgotten[0] };
  return [...findings, finding("tests-not-run", message, { hint, ...place })];
}
