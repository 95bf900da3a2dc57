// Reads .dist-build.yml, whose keys are the inputs.

import path from "node:path";
import { BadInput } from "../system/errors.ts";
import { nearestWord } from "../system/spelling.ts";
import { isFile, readSource } from "../system/text.ts";
import { INPUT_ROWS, INPUTS, type Input, type InputName, type RawInputs } from "./table.ts";

export const SETTINGS_FILE = ".dist-build.yml";

/** One value, or one item of a list, with its line in the file. */
export interface Setting {
  name: InputName;
  value: string;
  line: number;
}

export const SETTING_ROWS = INPUT_ROWS.filter(([, { variable, notInFile }]) => !variable && !notInFile);

function inputNamed(key: string, line: number): [InputName, Input] {
  const place = { file: SETTINGS_FILE, line };
  const row = SETTING_ROWS.find(([name]) => name === key);
  if (row) return row;
  if (Object.hasOwn(INPUTS, key)) {
    const hint = "Give it as an input in the workflow, or as a flag or a variable in a terminal.";
    throw new BadInput(`${key} cannot be set in ${SETTINGS_FILE}.`, hint, place);
  }
  const meant = nearestWord(
    key,
    SETTING_ROWS.map(([name]) => name),
  );
  const guess = meant ? ` Did you mean ${meant}?` : "";
  throw new BadInput(`There is no setting ${key}.${guess}`, "The keys are the names of the inputs.", place);
}

/** Every value is read as text, so `perl: 5.40` keeps its zero. */
export async function parseSettings(text: string): Promise<Setting[]> {
  const { isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } = (await import("yaml")).default;
  const lines = new LineCounter();
  const document = parseDocument(text, { schema: "failsafe", lineCounter: lines, prettyErrors: false });
  const lineOf = (node: unknown) => lines.linePos((isNode(node) && node.range?.[0]) || 0).line;
  const refuse = (message: string, line: number) => new BadInput(message, undefined, { file: SETTINGS_FILE, line });
  const resolved = (node: unknown) => (isAlias(node) ? node.resolve(document) : node);
  const [error] = document.errors;
  if (error) throw refuse(`${SETTINGS_FILE} is not valid YAML: ${error.message}`, lines.linePos(error.pos[0]).line);
  const { contents } = document;
  if (!contents || (isScalar(contents) && !contents.value)) return [];
  if (!isMap(contents)) throw refuse(`${SETTINGS_FILE} must have lines such as "fail-on: warning".`, lineOf(contents));

  return contents.items.flatMap(({ key, value: written }) => {
    const [name, input] = inputNamed(String(key), lineOf(key));
    const value = resolved(written);
    const isList = input.value === "LIST";
    function textOf(item: unknown): string {
      const node = resolved(item);
      if (isScalar(node))
        return node.type === "PLAIN" && /^(~|null)$/.test(String(node.value)) ? "" : String(node.value);
      if (!node) return "";
      throw refuse(`${name} takes ${isList ? "a list of single values" : "a single value"}.`, lineOf(item));
    }
    const setting = (item: unknown, text = textOf(item)) => ({ name, value: text, line: lineOf(item ?? key) });
    if (name === "env" && isMap(value))
      return value.items.map((pair) => {
        if (/\n./.test(textOf(pair.value)))
          throw refuse(`The value of ${pair.key} must be on one line.`, lineOf(pair.key));
        return setting(pair.key, `${textOf(pair.key)}=${textOf(pair.value)}`);
      });
    return isList && isSeq(value) ? value.items.map((item) => setting(item)) : setting(value);
  });
}

/** `validate` throws for inputs that cannot be used. Its error then gets the line of the setting. */
export async function readSettings(dir: string, validate: (raw: RawInputs) => unknown): Promise<Setting[]> {
  if (!isFile(path.join(dir, SETTINGS_FILE))) {
    const file = ".dist-build.yaml";
    if (isFile(path.join(dir, file)))
      throw new BadInput(`${file} is not read.`, `Rename it to ${SETTINGS_FILE}.`, { file });
    return [];
  }
  const settings = await parseSettings(readSource(dir, SETTINGS_FILE));
  for (const { name, value, line } of settings) {
    const place = { file: SETTINGS_FILE, line };
    if ((INPUTS[name] as Input).value === "URL" && /\/\/[^/]*@/.test(value))
      throw new BadInput(
        `${name} has a login in it, and ${SETTINGS_FILE} cannot hold a secret.`,
        "Give it as an input.",
        place,
      );
    try {
      validate({ [name]: value });
    } catch (error) {
      throw error instanceof BadInput ? new BadInput(error.message, error.hint, place) : error;
    }
  }
  return settings;
}

/** A job that releases a given tarball holds the secrets, so the file may not choose what it runs or where it connects. */
const FOR_RELEASE_JOB: InputName[] = ["ignore", "fail-on", "annotations", "timeout"];

/** The inputs, with the settings in place of those that nobody gave. For `env`, that is decided for each variable. */
export function withSettings(raw: RawInputs, settings: Setting[]): { inputs: RawInputs; used: Setting[] } {
  const isGiven = (name: InputName) => Boolean(raw[name]?.trim());
  const isReleaseJob = isGiven("tarball") && isGiven("release");
  const used = settings.filter(
    ({ name, value }) =>
      value.trim() && (name === "env" || !isGiven(name)) && (!isReleaseJob || FOR_RELEASE_JOB.includes(name)),
  );
  const inputs = { ...raw };
  for (const name of new Set(used.map((setting) => setting.name))) {
    const values = used.flatMap((setting) => (setting.name === name ? setting.value : []));
    inputs[name] = [...values, ...(isGiven(name) ? [raw[name]] : [])].join("\n");
  }
  return { inputs, used };
}
