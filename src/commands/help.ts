// Words --help.

import { FLAGS, SWITCHES } from "../options/flags.ts";
import { INPUT_ROWS, type InputName } from "../options/table.ts";

type Flag = InputName | keyof typeof SWITCHES;

export const EXAMPLES = [
  ["dist-build", "configure, build, test and check the distribution"],
  ["dist-build t/sum.t", "build what changed, and run only this test"],
  ["dist-build --no-distcheck", "run all the tests, and make no tarball"],
  ["dist-build --output-dir out", "keep the tarball and the reports in out/"],
  ["dist-build clean", "remove what the runs made"],
  ["dist-build init", "write a GitHub workflow"],
] as const;

/** A flag that no group lists goes in the last. */
// biome-ignore format: one row a group
const GROUPS: Record<string, Flag[]> = {
  Testing: ["test", "tests", "test-jobs", "author-tests", "coverage", "second-look"],
  Building: ["working-directory", "perl", "builder", "configure-args", "jobs", "require-commands", "install", "timeout"],
  Prerequisites: ["prereqs", "extra-modules", "prereq-versions", "history-url", "contained", "install-base", "installer", "installer-version", "installer-url", "mirror", "cache", "cache-key"],
  "The tarball": ["distcheck", "portability", "dependents", "tarball"],
  Releasing: ["release", "dry-run", "pause-url"],
  Output: ["verbose", "json", "output-dir", "fail-on", "ignore", "annotations"],
  Other: [],
};

const entry = (flag: string, about: string) =>
  `  ${flag}\n${about.replaceAll("`", "").replace(/(.{1,72})(?: |$)/g, "      $1\n")}`;

export function helpText(): string {
  const entries = new Map<string, string>();
  for (const [name, { toggle, value, about, fallback, shownDefault = fallback }] of FLAGS) {
    const flag = toggle ? `--${name}, --no-${name}` : `--${name} ${value}`;
    entries.set(name, entry(flag, shownDefault ? `${about} Default: ${shownDefault}` : about));
  }
  for (const [name, about] of Object.entries(SWITCHES)) entries.set(name, entry(`--${name}`, about));
  const listed = new Set<string>(Object.values(GROUPS).flat());
  const rest = [...entries.keys()].filter((name) => !listed.has(name));
  const groups = Object.entries(GROUPS).map(
    ([title, names]) => `\n${title}:\n${(names.length ? names : rest).map((name) => entries.get(name)).join("")}`,
  );
  const variables = INPUT_ROWS.flatMap(([, { variable }]) => variable ?? []);
  return [
    "Usage: dist-build [DIR | TEST...] [options]\n       dist-build clean [DIR]\n       dist-build init [DIR]\n",
    "\nExamples, from any folder of a Perl distribution:\n",
    ...EXAMPLES.map(([command, effect]) => `  ${command.padEnd(29)}${effect}\n`),
    ...groups,
    `\nSecrets come from ${variables.join(", ")}.\n`,
    "Exit codes: 0 passed, 1 the distribution failed, 2 bad usage or a broken\nmachine, 130 cancelled.\n",
  ].join("");
}
