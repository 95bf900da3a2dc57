// What the command line asks for, as the commands that run the pipeline get it.

import { TerminalHost, type TerminalStyle } from "../hosts/terminal.ts";
import type { Switch } from "../options/flags.ts";
import { redactor, secretsIn } from "../options/secrets.ts";
import { NO_ITEMS, type RawInputs } from "../options/table.ts";

export interface Invocation {
  cwd: string;
  /** The distribution's root. */
  dir: string;
  inputs: RawInputs;
  switches: Set<Switch>;
  /** What follows `::`, or for `exec` what follows `--`. */
  args: string[];
  /** The tests that the command line names, as it names them. */
  tests: string[];
  argv: string[];
}

/** Inputs that leave out every stage after the build, whatever the settings file says. */
export const BUILD_ONLY: RawInputs = {
  test: "false",
  distcheck: "false",
  coverage: "false",
  install: "false",
  bundle: "false",
  zip: "false",
  dependents: NO_ITEMS,
  release: NO_ITEMS,
};

export function terminalFor({ dir, inputs, switches, tests }: Invocation, style: Partial<TerminalStyle> = {}) {
  const usual = { json: switches.has("json"), verbose: switches.has("verbose"), testsNamed: tests.length > 0 };
  return new TerminalHost(dir, { ...usual, ...style }, redactor(secretsIn(inputs)));
}
