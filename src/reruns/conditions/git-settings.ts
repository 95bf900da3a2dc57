// Conditions: settings that people have in ~/.gitconfig. A test that gives git a HOME of its own does not see them.

import fs from "node:fs";
import path from "node:path";
import { readSource } from "../../system/text.ts";
import { type Condition, type ConditionMaker, NEW_FOLDER } from "./condition.ts";
import { homeIn } from "./empty-home.ts";

/** commit.gpgsign is left out. Those who set it have a key, so a failure without one would prove nothing. */
const SETTINGS = {
  "init.defaultBranch": "main",
  "diff.noprefix": "true",
  "pull.rebase": "true",
  "merge.conflictStyle": "diff3",
  "core.quotePath": "false",
  "core.abbrev": "12",
  "log.date": "iso",
  "log.decorate": "short",
  "status.short": "true",
  "status.branch": "true",
  "color.ui": "always",
};

const name = "a user's git settings";
const fileIn = (root: string) => path.join(homeIn(root), ".gitconfig");
const lineOf = ([key, value]: [string, string]) => `[${key.replace(".", "] ")} = ${value}\n`;

/** Whether the sandbox's ~/.gitconfig has these settings and no others. */
export function hasOnlyOurSettings(root: string): boolean {
  const lines = readSource(fileIn(root)).match(/.*\n/g);
  return lines?.every((line) => Object.entries(SETTINGS).map(lineOf).includes(line)) ?? false;
}

const condition = ([key, value]: [string, string], windows: boolean): Condition => ({
  code: "depends-on-git-settings",
  level: key === "init.defaultBranch" ? "warning" : undefined,
  name,
  when: `~/.gitconfig sets ${key} to ${value}`,
  env({ root }) {
    fs.mkdirSync(homeIn(root), { recursive: true });
    fs.appendFileSync(fileIn(root), lineOf([key, value]));
    return {};
  },
  show: (prove) =>
    windows
      ? `${NEW_FOLDER} $env:HOME = $d; git config -f "$d/.gitconfig" ${key} ${value}; ${prove}`
      : `(d=$(mktemp -d); git config -f $d/.gitconfig ${key} ${value}; HOME=$d ${prove})`,
});

export const gitSettings: ConditionMaker = ({ text, platform }) =>
  text.mentions(/\bgit\b/i)
    ? Object.entries(SETTINGS).map((each) => condition(each, platform.windows))
    : [{ name, why: "nothing in the code uses git" }];
