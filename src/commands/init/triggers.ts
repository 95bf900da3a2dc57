// Decides when the new workflow runs: on the old branches and paths, on release tags and once a week, and never twice.

import { git } from "../../project/git.ts";
import { sha256 } from "../../system/files.ts";
import type { Env, Platform } from "../../system/platform.ts";
import type { Adopted } from "./distributions.ts";
import { quoted } from "./expressions.ts";
import { listOf, mappingOf, type OldJob, type YamlObject } from "./old-workflows.ts";

export interface Triggers {
  on: YamlObject;
  /** False for a pull request whose branch was tested when it was pushed. */
  condition?: string;
  /** The old workflows ran on a push to any branch. */
  isNarrowed: boolean;
}

const USUAL_BRANCHES = ["main", "master"];
const isCatchAll = (pattern: string) => /^\*+(\/\*+)?$/.test(pattern);

/** The default branch as a filter, or both usual names if the clone does not tell. */
export async function defaultBranches(root: string, env: Env, platform: Platform): Promise<string[]> {
  const ask = async (...args: string[]) => (await git(args, root, env, platform))?.match(/\S+/g) ?? [];
  const [ofOrigin] = await ask("symbolic-ref", "--quiet", "refs/remotes/origin/HEAD");
  const local = await ask("for-each-ref", "--format=%(refname:lstrip=2)", "refs/heads");
  const usual = local.filter((name) => USUAL_BRANCHES.includes(name));
  const found = ofOrigin
    ? [ofOrigin.replace("refs/remotes/origin/", "")]
    : usual.length
      ? usual
      : local.length === 1
        ? local
        : [];
  const filters = found.filter((name) => !name.includes("${{")).map((name) => name.replace(/[+!\]]/g, "\\$&"));
  return filters.length ? filters : USUAL_BRANCHES;
}

/** All the patterns under `key`. Undefined if one workflow has none, because that one ran without this filter. */
function patternsOf(filters: YamlObject[], key: string): string[] | undefined {
  const lists = filters.map((filter) => listOf(filter[key]).map(String));
  return lists.length && lists.every((list) => list.length) ? [...new Set(lists.flat())] : undefined;
}

/** Only what every old workflow ignored is ignored. */
function ignoredByAll(filters: YamlObject[], key: string): YamlObject {
  const common = patternsOf(filters, key)?.filter((pattern) =>
    filters.every((filter) => listOf(filter[key]).includes(pattern)),
  );
  return common?.length ? { [key]: common } : {};
}

function pathFilters(filters: YamlObject[], alsoOn: string[]): YamlObject {
  const paths = patternsOf(filters, "paths");
  return paths ? { paths: [...new Set([...paths, ...alsoOn])] } : ignoredByAll(filters, "paths-ignore");
}

/** A pattern such as `release/*` has no exact test in an expression. There it is better to run twice than never. */
function onceOnly(branches: string[], defaults: string[]): string | undefined {
  if (branches.some((pattern) => pattern.startsWith("!"))) return undefined;
  const tests = branches
    .filter((pattern) => ![...defaults, ...USUAL_BRANCHES].includes(pattern))
    .flatMap((pattern) => {
      const [, before, name, after] = /^(\*\*)?([\w./-]+)(\*\*)?$/.exec(pattern) ?? [];
      if (!name) return [];
      if (!before && !after) return `github.head_ref == ${quoted(name)}`;
      return `${before && after ? "contains" : before ? "endsWith" : "startsWith"}(github.head_ref, ${quoted(name)})`;
    });
  const isFromFork = "github.event.pull_request.head.repo.full_name != github.repository";
  return tests.length ? `${isFromFork} || !(${tests.join(" || ")})` : undefined;
}

/** GitHub delays the runs at the start of an hour, so each name gets a time of its own. */
function weekly(name: string): string {
  const number = Number.parseInt(sha256(name).slice(0, 8), 16);
  return `${1 + (number % 59)} ${number % 24} * * ${1 + (number % 5)}`;
}

/** `jobs` are the old jobs that test the distribution, and `file` is the new workflow's path. */
export function triggersFor(
  jobs: OldJob[],
  adopted: Adopted,
  file: string,
  defaults: string[],
  releases: boolean,
): Triggers {
  const filtersOf = (event: string) =>
    jobs.flatMap(({ events }) => (event in events ? [mappingOf(events[event])] : []));
  const pushes = filtersOf("push").filter((filter) => !filter.tags || filter.branches || filter["branches-ignore"]);
  const pulls = filtersOf("pull_request");
  const named = pushes.flatMap((filter) =>
    listOf(filter.branches).map(String).some(isCatchAll) ? [] : listOf(filter.branches).map(String),
  );
  const isNarrowed = pushes.length > 0 && (patternsOf(pushes, "branches")?.some(isCatchAll) ?? true);
  const branches = [...new Set([...(isNarrowed || !named.length ? defaults : []), ...named])];
  const bases = patternsOf(pulls, "branches");
  const alsoOn = [file, ...adopted.siblings.map((folder) => `${folder.replace(/[*?+![\]\\]/g, "\\$&")}/**`)];
  const starts = adopted.hasOwnTags ? [`${adopted.name}-`] : ["", "*-"];
  const tags = starts.flatMap((start) => [`${start}[0-9]*`, `${start}v[0-9]*`]);
  const crons = jobs.flatMap(({ events }) => listOf(events.schedule).flatMap((entry) => listOf(mappingOf(entry).cron)));
  // A schedule that names days of the month, or months, may be rarer than weekly.
  const hasWeekly = crons.some((cron) => /^\S+\s+\S+\s+\*\s+\*\s/.test(String(cron)));
  const pull = {
    ...(bases ? !bases.every(isCatchAll) && { branches: bases } : ignoredByAll(pulls, "branches-ignore")),
    ...pathFilters(pulls, alsoOn),
  };
  const on = {
    push: { branches, ...(releases && { tags }), ...pathFilters(pushes, alsoOn) },
    pull_request: Object.keys(pull).length ? pull : null,
    ...(filtersOf("merge_group").length && { merge_group: null }),
    schedule: [...new Set([...crons, ...(hasWeekly ? [] : [weekly(adopted.name)])])].map((cron) => ({ cron })),
    workflow_dispatch: null,
  };
  return { on, condition: onceOnly(branches, defaults), isNarrowed };
}
