// The text of --help.

import { COMMANDS, FLAGS, SWITCHES } from "../options/flags.ts";
import { INPUT_ROWS, type InputName } from "../options/table.ts";
import { wrapText } from "../system/text.ts";

type Flag = InputName | keyof typeof SWITCHES;

export const EXAMPLES = [
  ["dist-build", "configure, build, test and check the distribution"],
  ["dist-build t/sum.t", "build what changed, and run only this test"],
  ["dist-build -v t/sum.t :: a b", "show each assertion, and pass arguments"],
  ["dist-build test -j2", "run all the tests, two at a time, and no more"],
  ["dist-build --failed", "run the test files that failed last time"],
  ["dist-build exec -- prove t", "run a command with the build and prerequisites"],
  ["dist-build fix", "make the edits that the findings call for"],
  ["dist-build explain pod-error", "say what a finding's code means"],
  ["dist-build --output-dir out", "keep the tarball and the reports in out/"],
  ["dist-build clean", "remove what the runs made"],
  ["dist-build init", "write a GitHub workflow"],
] as const;

/** A flag that no group lists goes in the last. */
// biome-ignore format: one row a group
const GROUPS: Record<string, Flag[]> = {
  Testing: ["test", "tests", "failed", "watch", "bail", "test-jobs", "shard", "author-tests", "coverage", "second-look", "base"],
  Building: ["working-directory", "perl", "builder", "configure-args", "env", "jobs", "require-commands", "install", "timeout"],
  Prerequisites: ["prereqs", "extra-modules", "siblings", "refresh-prereqs", "prereq-versions", "history-url", "contained", "install-base", "installer", "installer-version", "installer-url", "mirror", "cache", "cache-key"],
  "The tarball": ["distcheck", "portability", "dependents", "tarball", "bundle", "zip"],
  Releasing: ["release", "dry-run", "pause-url"],
  Output: ["verbose", "json", "output-dir", "fail-on", "ignore", "annotations"],
  Other: [],
};

const entry = (flag: string, about: string) => `  ${flag}\n${wrapText(about.replaceAll("`", ""), "      ")}\n`;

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
    "Usage: dist-build [DIR | TEST...] [options] [:: ARGUMENTS FOR THE TESTS]\n",
    ...Object.entries(COMMANDS).map(([name, rest]) => `       dist-build ${name} ${rest}\n`),
    "\nExamples, from any folder of a Perl distribution:\n",
    ...EXAMPLES.map(([command, effect]) => `  ${command.padEnd(30)}${effect}\n`),
    ...groups,
    `\n${wrapText(`Secrets come from ${variables.join(", ")}. Most other options can be kept in .dist-build.yml.`)}\n`,
    "Exit codes: 0 passed, 1 the distribution failed, 2 bad usage or a broken\nmachine, 130 cancelled.\n",
  ].join("");
}
