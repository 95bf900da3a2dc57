// Makes the jobs for --spelled-out from the reusable workflow itself, by putting the values of one call in.

import { parse } from "yaml";
import { conditionOf, expression, fill, type Lookup, termOf } from "./expressions.ts";
import { listOf, mappingOf, type YamlObject } from "./old-workflows.ts";
import type { WorkflowCall } from "./workflow-text.ts";

/** The inputs that the reusable workflow declares, each with its type and default. */
export const declaredInputs = (reusable: string): Record<string, { type: string; default?: unknown }> =>
  parse(reusable).on.workflow_call.inputs;

/** The comments at the ends of lines, by the value before them: the version of a pinned action, or a note for a linter. */
export const lineComments = (reusable: string): Map<string, string> =>
  new Map([...reusable.matchAll(/\w: (\S.*) #( .*)/g)].map(([, value = "", comment = ""]) => [value, comment]));

const without = (mapping: unknown, isDropped: (key: string, value: unknown) => boolean): YamlObject =>
  Object.fromEntries(Object.entries(mappingOf(mapping)).filter(([key, value]) => !isDropped(key, value)));

/** A job or a step with its `if` worked out and its values filled in. Undefined if it would never run. */
function settled(part: YamlObject, lookup: Lookup): YamlObject | undefined {
  const { text, isTrue } = conditionOf(part.if, lookup);
  if (isTrue === false) return undefined;
  // Without its `always()` or the like, the condition would mean `success()`.
  const isNeeded = !isTrue || /\b(always|cancelled|failure)\(/.test(text);
  const filled = mappingOf(fill(part, lookup));
  return without(
    { ...filled, if: isNeeded ? (text.startsWith("!") ? expression(text) : text) : undefined },
    (_, value) => value === "",
  );
}

function spelledStep(written: YamlObject, lookup: Lookup): YamlObject[] {
  const step = settled(written, lookup);
  if (!step) return [];
  // The public actions follow the major version, as a call does. The inner ones keep the release that was copied.
  const uses =
    typeof step.uses === "string" ? step.uses.replace(/^(org\/dist-build(\/summary)?@v\d+)\..*/, "$1") : undefined;
  const inputs = without(step.with, (name, value) => value === "" || (name === "working-directory" && value === "."));
  return [{ ...step, uses, with: Object.keys(inputs).length ? inputs : undefined }];
}

export function spelledOutJobs(reusable: string, call: WorkflowCall): YamlObject {
  const declared = declaredInputs(reusable);
  const lookup: Lookup = (context, key) => {
    if (context === "secrets") return key === "GITHUB_TOKEN" ? undefined : termOf(call.secrets?.[key] ?? "");
    if (context === "needs.plan.outputs" && key === "later-shards" && !call.with.shards) return termOf("[]");
    if (context !== "inputs") return undefined;
    const { type = "string", default: fallback } = declared[key] ?? {};
    return termOf(call.with[key] ?? fallback ?? { string: "", boolean: false, number: 0 }[type]);
  };
  const hasServices =
    Boolean(call.with.services) || /\bservices:/.test(`${call.with.matrix} ${call.with["extra-rows"]}`);
  const jobs: YamlObject = {};
  for (const [id, written] of Object.entries(mappingOf(parse(reusable).jobs))) {
    const { steps, ...head } = mappingOf(written);
    // The call's condition goes on the first jobs, and on those that run even when the first were skipped.
    const isGated = call.if && (!head.needs || /\b(always|cancelled)\(/.test(String(head.if)));
    const condition = head.if ? `(${call.if}) && (${conditionOf(head.if, lookup).text})` : call.if;
    const job = settled(isGated ? { ...head, if: condition } : head, lookup);
    if (!job) continue;
    jobs[id] = {
      ...job,
      needs: Array.isArray(job.needs) ? job.needs.filter((needed) => needed in jobs) : job.needs,
      services: hasServices ? job.services : undefined,
      // A job of the reusable workflow that names no permissions has the caller's.
      permissions: job.permissions ?? call.permissions,
      steps: listOf(steps).flatMap((step) => spelledStep(mappingOf(step), lookup)),
    };
  }
  return jobs;
}
