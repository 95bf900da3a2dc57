// Reads what a run is asked to do: its inputs, and the settings file of the distribution.

import path from "node:path";
import { BUILDER_NAMES } from "../builders/all-builders.ts";
import { CODES } from "../findings/codes.ts";
import { Ignores } from "../findings/ignores.ts";
import { parseOptions } from "../options/parse.ts";
import { secretsIn } from "../options/secrets.ts";
import { readSettings, SETTINGS_FILE, withSettings } from "../options/settings-file.ts";
import type { RawInputs } from "../options/table.ts";
import { withoutSecrets } from "../perl/environment.ts";
import type { Env, Platform } from "../system/platform.ts";
import { normaliseEnv, platformOf } from "../system/platform.ts";
import { AS_RELEASED } from "./source.ts";

export const VOCABULARY = { codes: Object.keys(CODES), builders: [...BUILDER_NAMES, AS_RELEASED] };

export const directoryOf = (raw: RawInputs, cwd: string): string =>
  path.resolve(cwd, raw["working-directory"]?.trim() || ".");

/** The settings file is the checkout's, also when the run works on a given tarball. */
export async function readOptions(raw: RawInputs, cwd: string, log: (text: string) => void) {
  const parse = (inputs: RawInputs) => parseOptions(inputs, cwd, VOCABULARY);
  const { inputs, used } = withSettings(raw, await readSettings(directoryOf(raw, cwd), parse));
  const options = parse(inputs);
  if (used.length)
    log(`From ${SETTINGS_FILE}:\n${used.map(({ name, value }) => `  ${name}: ${value.trim()}`).join("\n")}`);

  const inFile = used.flatMap(({ name, value, line }) =>
    name === "ignore"
      ? parse({ ignore: value }).ignore.map((rule) => ({ ...rule, place: { file: SETTINGS_FILE, line } }))
      : [],
  );
  return { options, ignores: new Ignores(inFile.length ? inFile : options.ignore, options.directory) };
}

/** This machine, and its environment without any secret. */
export function readMachine(raw: RawInputs): { platform: Platform; env: Env } {
  const platform = platformOf(process.platform);
  // The tests get the values of secret-env anyway. One such as "postgres" may also be a part of PATH.
  const secrets = secretsIn({ ...raw, "secret-env": undefined });
  return { platform, env: withoutSecrets(normaliseEnv(process.env, platform), secrets) };
}
