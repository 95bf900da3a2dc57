// Finds the secrets among the inputs, and masks them in text.

import type { RawInputs } from "./table.ts";

/** Every secret among the inputs, in each form that it takes on the wire. Read before the inputs are validated. */
export function secretsIn(raw: RawInputs): string[] {
  const password = raw["pause-password"]?.trim();
  const login = password && Buffer.from(`${raw["pause-user"]?.trim().toUpperCase()}:${password}`).toString("base64");
  const urlPasswords = [raw.mirror, raw["installer-url"], raw["history-url"], raw["pause-url"]].map(
    (url) => /\/\/[^/:]*:([^/]+)@/.exec(url ?? "")?.[1],
  );
  return [raw["github-token"], raw["pause-token"], password, login, ...urlPasswords].flatMap(
    (secret) => secret?.trim() || [],
  );
}

export type Redact = (text: string) => string;

export function redactor(secrets: string[]): Redact {
  const longestFirst = secrets.toSorted((a, b) => b.length - a.length);
  return (text) => longestFirst.reduce((rest, secret) => rest.replaceAll(secret, "***"), text);
}
