// Works out which distribution, and which of its tests, a command line means.

import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { BUILDER_MARKS } from "../builders/all-builders.ts";
import { COMMANDS, type OperandKind } from "../options/flags.ts";
import { NO_ITEMS, type RawInputs } from "../options/table.ts";
import { BadInput } from "../system/errors.ts";
import { entriesOf, relativeTo } from "../system/files.ts";
import { nearestWord } from "../system/spelling.ts";
import { isFile } from "../system/text.ts";
import { testsUnder } from "../testing/selection.ts";

const IS_GLOB = /[*?[{]/;

/** A finding's place, such as `t/sum.t:12`, stands for its file. */
const withoutLine = (word: string) => word.replace(/(?<=\.t)(:\d+){1,2}:?$/, "");

const has = (dir: string, name: string) => fs.existsSync(path.join(dir, name));
const isDistribution = (dir: string) => BUILDER_MARKS.some((mark) => has(dir, mark));
const hasScript = (dir: string) => BUILDER_MARKS.some((mark) => /\./.test(mark) && has(dir, mark));
const holdsTests = (dir: string) => testsUnder(dir, ".").length > 0;

/** The nearest distribution at or above `start`, within its repository and below the home folder. */
export function distributionAround(start: string): string | undefined {
  // A folder with only a cpanfile or a t/, such as xt/ or t/app/, may be part of a distribution with a script.
  let application: string | undefined;
  for (let dir = start; ; dir = path.dirname(dir)) {
    if (hasScript(dir))
      return application && !/^x?t(\/|$)/.test(relativeTo(dir, application) ?? "") ? application : dir;
    if (has(dir, "cpanfile") || holdsTests(path.join(dir, "t"))) application ??= dir;
    const above = path.dirname(dir);
    if (has(dir, ".git") || above === path.dirname(above) || [os.homedir(), os.tmpdir()].includes(above))
      return application;
  }
}

export const operandKind =
  (cwd: string): OperandKind =>
  (typed) => {
    const word = withoutLine(typed);
    const target = path.resolve(cwd, word);
    if (isFile(target)) return /\.(t|pl)$/.test(word) ? "tests" : undefined;
    if (!fs.existsSync(target)) return word.endsWith(".t") || IS_GLOB.test(word) ? "tests" : undefined;
    if (isDistribution(target)) return "distribution";
    const around = distributionAround(target);
    return around && holdsTests(target) ? "tests" : undefined;
  };

function checkFolder(word: string, cwd: string): void {
  const target = path.resolve(cwd, word);
  if (isFile(target)) {
    const hint = /\.(tar\.gz|tgz)$/.test(word) ? `Did you mean --tarball ${word}?` : "A test file's name ends in .t.";
    throw new BadInput(`${word} is neither a folder nor a test file.`, hint);
  }
  const command = fs.existsSync(target)
    ? undefined
    : nearestWord(word, [...Object.keys(COMMANDS), "--help", "--version"]);
  if (command) throw new BadInput(`There is no folder ${word}. Did you mean dist-build ${command}?`);
}

function missingTest(word: string, file: string): BadInput {
  const neighbours = entriesOf(path.dirname(file)).flatMap(({ name }) => (name.endsWith(".t") ? name : []));
  const meant = nearestWord(path.basename(word), neighbours);
  const guess = meant ? ` Did you mean ${path.join(path.dirname(word), meant)}?` : "";
  return new BadInput(`There is no test file ${word}.${guess}`);
}

/** A test is named from the current folder, or else from the distribution's root. */
function testPath(word: string, cwd: string, root: string | undefined): string {
  const globAt = word.search(IS_GLOB);
  const fixedPart = globAt < 0 ? word : word.slice(0, globAt).replace(/[^\\/]*$/, "");
  const base = [cwd, root ?? cwd].find((folder) => fs.existsSync(path.resolve(folder, fixedPart)));
  if (!base) throw missingTest(word, path.resolve(cwd, word));
  return path.resolve(base, word);
}

/** `inputs` with the distribution's root, and with `tests` as the only ones to run. */
export function aimAt(inputs: RawInputs, words: string[], cwd: string): RawInputs & { "working-directory": string } {
  const tests = words.map(withoutLine);
  const given = inputs["working-directory"]?.trim();
  if (given) checkFolder(given, cwd);
  const isHere = inputs.tarball?.trim() || isDistribution(cwd);
  const home = given ? path.resolve(cwd, given) : isHere ? cwd : distributionAround(cwd);
  if (tests.length === 0) return { ...inputs, "working-directory": home ?? cwd };
  // The files of a tarball are not there yet to be looked for.
  if (inputs.tarball?.trim()) return { ...withTests(inputs, tests), "working-directory": home ?? cwd };

  const files = tests.map((word) => testPath(word, cwd, home));
  const isOwn = (file: string) => /^x?t(\/|$)/.test((home && relativeTo(home, file)) ?? "");
  const [first = cwd] = files;
  const dir = (given || isOwn(first) ? home : (distributionAround(first) ?? home)) ?? cwd;
  const names = files.map((file, index) => {
    const name = relativeTo(dir, file);
    if (name === undefined) throw new BadInput(`${tests[index]} is not in the distribution ${dir}.`);
    return name;
  });
  return { ...withTests(inputs, names), "working-directory": dir };
}

const withTests = (inputs: RawInputs, tests: string[]): RawInputs =>
  withoutTarball({ ...inputs, tests: [inputs.tests ?? "", ...tests].join("\n") });

/** To name tests is to ask for a quick answer. So nothing follows the tests, unless a flag asks for it. */
export function withoutTarball(inputs: RawInputs): RawInputs {
  const wantsTarball = [inputs.release, inputs.dependents, inputs.bundle, inputs.zip].some((value) =>
    /^(?!false)\S/i.test(value?.trim() ?? ""),
  );
  const { distcheck = String(wantsTarball), bundle = "false", zip = "false", dependents = NO_ITEMS } = inputs;
  return { ...inputs, distcheck, bundle, zip, dependents };
}
