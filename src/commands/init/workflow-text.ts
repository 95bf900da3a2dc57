// Writes the new workflow as YAML, laid out as people write it.

import { Document, isScalar, isSeq, type Pair, visit } from "yaml";
import { expression } from "./expressions.ts";
import type { Variables, YamlObject } from "./old-workflows.ts";

/** One call of the reusable workflow. */
export interface WorkflowCall {
  if?: string;
  with: YamlObject;
  secrets?: Variables;
  permissions?: Variables;
}

const USES = "org/dist-build/.github/workflows/dist.yml@v1";
const ON_ONE_LINE = /^(branches|branches-ignore|tags|needs)$/;

/** Each tag has a group of its own, and only a pull request's run is ever cancelled. So a release always goes on. */
const CONCURRENCY = {
  group: ["github.workflow", "github.event_name", "github.ref"].map(expression).join("-"),
  "cancel-in-progress": expression("github.event_name == 'pull_request'"),
};

export const callingJobs = ({ if: condition, ...call }: WorkflowCall): YamlObject => ({
  dist: { if: condition, uses: USES, ...call },
});

/** `comments` has a comment for each value that needs one, such as the version of an action that is pinned by commit. */
export function workflowText(
  name: string,
  on: YamlObject,
  jobs: YamlObject,
  comments = new Map<string, string>(),
): string {
  const workflow = { name, on, concurrency: CONCURRENCY, permissions: { contents: "read" }, jobs };
  const document = new Document(workflow, { aliasDuplicateObjects: false });
  const [, ...spaced] = Object.keys(workflow);
  const [, ...laterJobs] = Object.keys(jobs);
  visit(document, {
    Pair(_, { key, value }: Pair, { length: depth }) {
      if (!isScalar<string>(key)) return;
      key.spaceBefore = (depth === 2 ? spaced : depth === 4 ? laterJobs : []).includes(key.value);
      if (isScalar<string>(value)) value.comment = comments.get(value.value);
      if (isSeq(value) && ON_ONE_LINE.test(key.value)) value.flow = true;
    },
  });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false, nullStr: "" });
}
