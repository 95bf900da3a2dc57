// Chooses the commit that the change is compared with.

import type { Env } from "../../system/platform.ts";
import { readSource } from "../../system/text.ts";
import { NoBase, type Repository } from "./repository.ts";

export interface WantedBase {
  /** A commit's id, or any name that git understands. */
  name: string;
  /**
   * How to get from there to the base. A branch that has moved on is compared from where HEAD left it, or its own later
   * commits would count as edits. With "fork or itself", the commit will do where that point cannot be found.
   */
  use: "itself" | "fork" | "fork or itself";
}

interface WorkflowEvent {
  before?: string;
  after?: string;
  forced?: boolean;
  pull_request?: { base?: { sha?: string }; head?: { sha?: string } };
  merge_group?: { base_sha?: string };
}

const isCommitId = (text: unknown): text is string =>
  typeof text === "string" && /^(?!0+$)[\da-f]{40}([\da-f]{24})?$/.test(text);

function readEvent(file: string): WorkflowEvent {
  try {
    return JSON.parse(readSource(file)) ?? {};
  } catch {
    throw new NoBase("The file that describes the workflow's event cannot be read.");
  }
}

async function baseOfEvent(event: WorkflowEvent, env: Env, repository: Repository): Promise<WantedBase> {
  const { pull_request: pull, merge_group: group, before, after, forced } = event;
  const head = await repository.commitOf("HEAD");
  // A shallow clone hides the parents from every other command.
  const [header = ""] = (await repository.ask("cat-file", "commit", "HEAD"))?.split("\n\n") ?? [];
  const parents = [...header.matchAll(/^parent (\w+)$/gm)].map(([, id]) => id);

  if (isCommitId(pull?.base?.sha)) {
    // The merge commit may be on a later commit of the base branch than the event names.
    const isMerge = parents.length === 2 && parents[1] === pull.head?.sha;
    return isMerge && parents[0] ? { name: parents[0], use: "itself" } : { name: pull.base.sha, use: "fork" };
  }
  if (isCommitId(group?.base_sha)) return { name: group.base_sha, use: "itself" };
  if (before === undefined) throw new NoBase(`The event ${env.GITHUB_EVENT_NAME} is not a push or a pull request.`);
  if (!isCommitId(before)) throw new NoBase("This is the first push of its branch or tag.");
  if (forced) throw new NoBase("This is a force push, so the commit before it is not a part of its history.");
  const pushed = [after, env.GITHUB_SHA];
  if (![head, ...parents].some((id) => pushed.includes(id)))
    throw new NoBase("The checkout is not at the commit that was pushed.");
  return { name: before, use: "itself" };
}

/** `named` is the `base` input. Throws `NoBase` where there is none. */
export async function chooseBase(named: string | undefined, env: Env, repository: Repository): Promise<WantedBase> {
  if (named) return { name: named, use: "fork or itself" };
  if (env.GITHUB_EVENT_PATH) return baseOfEvent(readEvent(env.GITHUB_EVENT_PATH), env, repository);
  if (await repository.commitOf("HEAD")) return { name: "HEAD", use: "itself" };
  throw new NoBase("The repository has no commit yet.");
}
