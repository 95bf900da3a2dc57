// Reads an input of the workflow that holds YAML or JSON.

import { BadInput } from "../../system/errors.ts";

export type Value = string | Value[] | Mapping;
export interface Mapping {
  [key: string]: Value;
}

export const isMapping = (value: unknown): value is Mapping =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Every single value is read as text, so `perl: 5.40` keeps its zero. An empty input is undefined. */
export async function parseInput(name: string, text: string): Promise<Value | undefined> {
  if (!text.trim()) return undefined;
  const { parse } = (await import("yaml")).default;
  const withoutNull = (_key: unknown, value: unknown) => (value === null || value === "null" ? "" : value);
  try {
    return parse(text, withoutNull, { schema: "failsafe", logLevel: "error" }) || undefined;
  } catch (error) {
    throw new BadInput(`${name} is not valid YAML or JSON: ${(error as Error).message}`);
  }
}

export function textOf(what: string, value: Value | undefined): string {
  if (typeof value === "object") throw new BadInput(`${what} takes a single value, not ${JSON.stringify(value)}.`);
  return value ?? "";
}

/** A mapping's entries as `NAME=value`, a list's items, or the one value. */
export function itemsOf(what: string, value: Value | undefined): string[] {
  if (isMapping(value)) return Object.entries(value).map(([name, item]) => `${name}=${textOf(what, item)}`);
  return [value ?? []].flat().flatMap((item) => textOf(what, item) || []);
}
