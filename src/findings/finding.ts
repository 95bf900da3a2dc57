// The finding, and the error that carries findings out of a stage.

import { listSome } from "../system/text.ts";
import { CODES, type Code, type Level } from "./codes.ts";
import type { Edit, Fix } from "./fix.ts";

/** Relative to the distribution's root, with `/` separators, until the report makes it relative to the workspace. */
export interface Place {
  readonly file?: string;
  readonly line?: number;
}

/** Never changed once it is made: to add to a finding, make a copy. */
export interface Finding extends Place {
  readonly code: Code;
  readonly level: Level;
  readonly message: string;
  readonly hint?: string;
  /** The test files that met this cause, when it lies outside them. */
  readonly seenIn?: readonly string[];
  /** The line that threw the exception behind this failed assertion. */
  readonly cause?: Place;
  /** The module that it is about, by which two checks know that they found the same. */
  readonly module?: string;
  /** The test files that pass when the edit at this place is reverted. */
  readonly breaks?: readonly string[];
  /** What would fix it, all together. A check gives these only where there is no real choice. */
  readonly edits?: readonly Edit[];
  /** Set after the stages, if the edits can be made. */
  readonly fix?: Fix;
  /** Its line, or its file where it has no line, is in the change that the run compares with its base. */
  readonly changed?: true;
}

type Details = Partial<Omit<Finding, "code" | "message">>;

export function finding(code: Code, message: string, details: Details = {}): Finding {
  const { file, line, hint = CODES[code].hint, level = CODES[code].level, seenIn, module, edits } = details;
  return { code, level, file, line, message, hint, seenIn, module, edits };
}

/** Ends the stage, and the run. Its findings say why, and cannot be ignored. */
export class Failure extends Error {
  constructor(readonly findings: Finding[]) {
    super(findings[0]?.message);
  }
}

export const failure = (code: Code, message: string, details?: Details): Failure =>
  new Failure([finding(code, message, { ...details, level: "error" })]);

export const placeText = ({ file, line }: Place): string => (file && line ? `${file}:${line}` : (file ?? ""));

/** The items by their key, in the order in which the keys first appear. */
export function groupBy<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, [T, ...T[]]> {
  const groups = new Map<Key, [T, ...T[]]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** Keeps the first of the findings that share a key. */
export function distinct(findings: Finding[], key: (item: Finding) => string): Finding[] {
  const seen = new Set<string>();
  return findings.filter((item) => !seen.has(key(item)) && seen.add(key(item)));
}

export const isError = ({ level }: Finding): boolean => level === "error";

/** The message as a user reads it. */
export const fullMessage = ({ message, seenIn }: Pick<Finding, "message" | "seenIn">): string =>
  seenIn?.length ? `${message}\nSeen in ${listSome(seenIn)}.` : message;
