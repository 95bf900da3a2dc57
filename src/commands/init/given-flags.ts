// Finds a place for each flag that init is given: an input of the reusable workflow, or else the settings file.

import { parseOptions } from "../../options/parse.ts";
import { secretsIn } from "../../options/secrets.ts";
import { SETTING_ROWS, type Setting } from "../../options/settings-file.ts";
import { INPUT_ROWS, type RawInputs } from "../../options/table.ts";
import { VOCABULARY } from "../../pipeline/request.ts";
import { BadInput } from "../../system/errors.ts";
import { asText } from "./expressions.ts";
import type { Variables } from "./old-workflows.ts";

/** These say where and how init itself runs. */
const OF_INIT = ["working-directory", "dry-run"];
const LISTS: string[] = INPUT_ROWS.flatMap(([name, { value }]) => (value === "LIST" ? name : []));

/** A flag that is wrong, secret or has no place is refused before anything is written. */
export function placeFlags(
  raw: RawInputs,
  cwd: string,
  workflowInputs: string[],
): { inputs: Variables; settings: Variables } {
  const flags = INPUT_ROWS.flatMap(([name, { variable }]) => {
    const value = raw[name]?.replace(/^\n/, "");
    return variable || OF_INIT.includes(name) || !value?.trim() ? [] : [[name, value] as const];
  });
  const releasesNothing = raw.release?.trim().toLowerCase() === "none";
  parseOptions({ ...Object.fromEntries(flags), ...(releasesNothing && { release: "" }) }, cwd, VOCABULARY);
  const [inputs, settings]: [Variables, Variables] = [{}, {}];
  for (const [name, value] of flags) {
    if (secretsIn({ [name]: value }).length)
      throw new BadInput(`--${name} has a login in it, and init writes no secret into a file.`, "Leave the login out.");
    if (name === "perl" && /^5\.\d+(\.\d+)?$/.test(value)) inputs["perl-version"] = value;
    else if (workflowInputs.includes(name))
      inputs[name] = asText(name === "release" ? value.toLowerCase().replaceAll("\n", ", ") : value);
    else if (SETTING_ROWS.some(([key]) => key === name)) settings[name] = value;
    else
      throw new BadInput(
        `init cannot keep --${name}, because the workflow decides that for each job.`,
        "Leave the flag out.",
      );
  }
  return { inputs, settings };
}

const keyOf = (name: string, line: string) => (name === "env" ? line.replace(/=.*/, "") : line.trim());

/**
 * An input replaces the value in the settings file. So a value that was only carried over gives way to the file, and
 * a list gets the file's items too. A flag overrules both, but adds to a list.
 */
export function mergeInputs(carried: Variables, flags: Variables, inFile: Setting[]): Variables {
  const merged = Object.keys({ ...carried, ...flags }).flatMap((name) => {
    const written = inFile.flatMap((setting) => (setting.name === name ? asText(setting.value) : []));
    if (!LISTS.includes(name) || name === "release")
      return name in flags || !written.length ? [[name, flags[name] ?? carried[name]]] : [];
    // The file's variables reach the jobs by themselves, unless `env` names them too.
    const fromFile = written.flatMap((text) => text.split("\n"));
    const isInFile = (line: string) => fromFile.some((other) => keyOf(name, other) === keyOf(name, line));
    const kept = (carried[name] ?? "").split("\n").filter((line) => !isInFile(line));
    const lines = [...(name === "env" ? [] : fromFile), ...kept, ...(flags[name] ?? "").split("\n")].filter((line) =>
      line.trim(),
    );
    const items = [...new Map(lines.map((line) => [keyOf(name, line), line])).values()];
    return items.length ? [[name, items.join("\n") + (items.length > 1 || name === "env" ? "\n" : "")]] : [];
  });
  return Object.fromEntries(merged);
}
