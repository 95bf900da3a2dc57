// Plans the files that init writes for one distribution, and what to say about them. It writes nothing.

import { parse, stringify } from "yaml";
import { SETTINGS_FILE, type Setting } from "../../options/settings-file.ts";
import { matrixFor } from "../../perl/matrix.ts";
import { carry } from "./carry.ts";
import type { Adopted } from "./distributions.ts";
import { asText, expression, quoted } from "./expressions.ts";
import { mergeInputs } from "./given-flags.ts";
import type { JobNeeds } from "./job-needs.ts";
import { MOST_ROWS, type Variables, WORKFLOWS } from "./old-workflows.ts";
import { declaredInputs, lineComments, spelledOutJobs } from "./spelled-out.ts";
import { triggersFor } from "./triggers.ts";
import { callingJobs, type WorkflowCall, workflowText } from "./workflow-text.ts";

export interface InitRequest {
  /** The text of the reusable workflow. */
  reusable: string;
  isSpelledOut: boolean;
  /** The flags that are inputs of the reusable workflow. */
  inputs: Variables;
  /** The other flags. */
  settings: Variables;
  defaultBranches: string[];
}

const TO_RELEASE = { contents: "write", "id-token": "write", attestations: "write" };

export const workflowName = ({ folder }: Adopted): string =>
  `dist-build${folder && `-${folder.replace(/[^\w-]+/g, "-")}`}`;
export const settingsText = (settings: Variables): string => stringify(settings, { schema: "failsafe", lineWidth: 0 });

/** GitHub refuses text for an input of another type. actionlint takes a bare "true" for a boolean, even in quotes. */
function typed(inputs: Variables, reusable: string) {
  const declared = declaredInputs(reusable);
  const entries = Object.entries(inputs).map(([name, value]) => {
    if (declared[name]?.type === "boolean") return [name, value.toLowerCase() === "true"];
    if (declared[name]?.type === "number") return [name, Number(value)];
    return [name, /^(true|false|null)$/.test(value) ? expression(quoted(value)) : value];
  });
  return Object.fromEntries(entries);
}

function notesOn(adopted: Adopted, needs: JobNeeds[], inputs: Variables, carried: string[]): string[] {
  const files = [...new Set(needs.map(({ job }) => job.file.slice(WORKFLOWS.length + 1)))];
  const rows = matrixFor(adopted.dir, !adopted.hasTarball);
  const total = parse(inputs.matrix ?? inputs["extra-rows"] ?? "[]").length + (inputs.matrix ? 0 : rows.length);
  const usual =
    rows.length > 1
      ? `on Linux from Perl ${rows[0]?.perl} to the latest, and on macOS and Windows`
      : `on Linux, with Perl ${rows[0]?.perl}`;
  return [
    inputs.matrix
      ? "It tests on the systems and Perls of the old jobs. Without `matrix`, it tests on every Perl that you support."
      : `It tests ${usual}${inputs["extra-rows"] ? ". The other rows of the old jobs are under `extra-rows`" : ""}.`,
    total > MOST_ROWS ? `Its matrix has ${total} rows, and GitHub allows ${MOST_ROWS}. Remove some of them.` : "",
    files.length
      ? `It takes over the tests of ${files.join(", ")}${carried.length ? `, with: ${carried.join(", ")}` : ""}.`
      : "",
    needs.some(({ wants }) => wants.setup)
      ? "The commands under `setup` are copied from the old steps. Check that they are still needed."
      : "",
  ];
}

/** `inFile` is what the distribution's settings file has already. */
export function planWorkflow(
  adopted: Adopted,
  name: string,
  needs: JobNeeds[],
  inFile: Setting[],
  request: InitRequest,
) {
  const { folder, hasTarball } = adopted;
  const siblings = [...new Set([...adopted.siblings, ...needs.flatMap(({ wants }) => wants.siblings ?? [])])];
  const carried = carry(
    needs,
    adopted,
    (input, value) => mergeInputs({ [input]: value }, request.inputs, inFile)[input] ?? "",
  );
  const hasBundle =
    (request.inputs.bundle ?? inFile.findLast((setting) => setting.name === "bundle")?.value)?.toLowerCase() === "true";
  // The list is split at commas and line ends, so it cannot name a folder with one.
  const [listed, unlisted] = [false, true].map((isOdd) =>
    siblings.filter((sibling) => /[,\r\n]/.test(sibling) === isOdd),
  );
  const own = {
    ...(folder && { "working-directory": asText(folder) }),
    ...(listed?.length && { siblings: asText(listed.join(", ")) }),
    release: hasTarball ? "github, pause" : hasBundle ? "github" : "none",
  };
  const inputs = mergeInputs({ ...own, ...carried.inputs }, request.inputs, inFile);
  const releases = inputs.release !== "none";
  const usesPause = inputs.release?.includes("pause");
  const usesCodecov = inputs["coverage-to"]?.includes("codecov");
  const secretsFor = (...names: string[]) => names.map((secret) => [secret, expression(`secrets.${secret}`)]);
  const secrets = {
    ...Object.fromEntries([
      ...(usesPause ? secretsFor("PAUSE_TOKEN") : []),
      ...(usesCodecov ? secretsFor("CODECOV_TOKEN") : []),
    ]),
    ...carried.secrets,
  };

  const file = `${WORKFLOWS}/${name}.yml`;
  const jobs = needs.flatMap(({ job, machine }) => (machine ? job : []));
  const { on, condition, isNarrowed } = triggersFor(
    jobs,
    { ...adopted, siblings },
    file,
    request.defaultBranches,
    releases,
  );
  const call: WorkflowCall = {
    if: condition,
    with: typed(inputs, request.reusable),
    ...(Object.keys(secrets).length && { secrets }),
    ...(releases && { permissions: TO_RELEASE }),
  };
  const text = request.isSpelledOut
    ? workflowText(name, on, spelledOutJobs(request.reusable, call), lineComments(request.reusable))
    : workflowText(name, on, callingJobs(call));
  const names = [...Object.keys(carried.inputs).filter((input) => input in inputs), ...Object.keys(carried.secrets)];
  const notes = [
    ...notesOn(
      adopted,
      needs.filter(({ machine }) => machine),
      inputs,
      names,
    ),
    isNarrowed
      ? `A push starts it only on ${request.defaultBranches.join(" and ")}. Other branches are tested once, in their pull request.`
      : "",
    ...(unlisted ?? []).map(
      (sibling) =>
        `It needs the distribution in ${sibling}, but \`siblings\` cannot name that folder. Rename the folder.`,
    ),
    releases && adopted.hasOwnTags ? `A tag such as ${adopted.name}-1.02 releases it.` : "",
  ];
  return {
    file,
    text,
    notes: notes.filter(Boolean),
    usesPause,
    settingsFile: [folder, SETTINGS_FILE].filter(Boolean).join("/"),
  };
}
