import { CODES, type Code, type Level } from "./codes.ts";

/** Relative to the distribution's root, with `/` separators, until the report makes it relative to the workspace. */
export interface Place {
  file?: string;
  line?: number;
}

export interface Finding extends Place {
  code: Code;
  level: Level;
  message: string;
  hint?: string;
}

type Details = Place & { hint?: string; level?: Level };

export function finding(code: Code, message: string, { file, line, hint, level }: Details = {}): Finding {
  return { code, level: level ?? CODES[code].level, file, line, message, hint: hint ?? CODES[code].hint };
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

/** Keeps the first of the findings that share a key. */
export function distinct(findings: Finding[], key: (item: Finding) => string): Finding[] {
  const seen = new Set<string>();
  return findings.filter((item) => !seen.has(key(item)) && seen.add(key(item)));
}

export const isError = ({ level }: Finding): boolean => level === "error";
