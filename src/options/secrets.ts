// Finds the secrets among the inputs, and masks them in text and in log files.

import fs from "node:fs";
import path from "node:path";
import { unescape as percentDecode } from "node:querystring";
import { chunksOf, walk } from "../system/files.ts";
import type { RawInputs } from "./table.ts";

/** A shorter user name may be a common word, such as a part of $HOME. It is masked only in a URL that has no password. */
const SHORTEST_TOKEN = 12;
/** Matches the login in `https://user:password@host` and in `https://token@host`. */
const LOGIN = /\/\/(?<user>[^/:]*)(?::(?<password>[^/]*))?@/;

const base64 = (text: string) => Buffer.from(text).toString("base64");

/** Some servers take a token as the user name, with no password or a dummy one. */
function secretsInUrl(url = ""): string[] {
  const { user = "", password = "" } = LOGIN.exec(url)?.groups ?? {};
  if (!user && !password) return [];
  const written = user.length >= SHORTEST_TOKEN ? [user, password] : [password || `/${user}@`];
  return [...written, ...written.map((text) => percentDecode(text)), base64(percentDecode(`${user}:${password}`))];
}

/** Every secret among the inputs, in each form that it is sent in. It is called before the inputs are validated. */
export function secretsIn(raw: RawInputs): string[] {
  const password = raw["pause-password"]?.trim();
  const login = password && base64(`${raw["pause-user"]?.trim().toUpperCase()}:${password}`);
  const inUrls = [raw.mirror, raw["installer-url"], raw["history-url"], raw["pause-url"]].flatMap(secretsInUrl);
  // To mask a value such as "1" would make a log unreadable.
  const values = (raw["secret-env"] ?? "").split(/[\r\n]+/).map((line) => line.replace(/^\s*\w+=/, "").trim());
  const ofTests = values.filter((value) => value.length >= 4);
  const all = [...ofTests, raw["github-token"], raw["pause-token"], password, login, ...inUrls];
  return [...new Set(all.flatMap((secret) => secret?.trim() || []))];
}

export type Redact = (text: string) => string;

export function redactor(secrets: string[]): Redact {
  const longestFirst = secrets.toSorted((a, b) => b.length - a.length);
  return (text) => longestFirst.reduce((rest, secret) => rest.replaceAll(secret, "***"), text);
}

/** Where `bytes` occur in a file, which may be too large to read whole. */
function* positionsIn(file: string, bytes: Buffer): Generator<number> {
  let window = Buffer.alloc(0);
  let end = 0;
  for (const chunk of chunksOf(file)) {
    window = Buffer.concat([window.subarray(Math.max(0, window.length - bytes.length + 1)), chunk]);
    end += chunk.length;
    for (let at = window.indexOf(bytes); at >= 0; at = window.indexOf(bytes, at + 1)) yield end - window.length + at;
  }
}

/** Commands write their logs themselves, so the secrets in the files below `folder` are overwritten afterwards. */
export function maskFilesIn(folder: string, secrets: string[]): void {
  for (const file of secrets.length ? walk(folder).map((name) => path.join(folder, name)) : []) {
    const found = secrets
      .map((secret) => Buffer.from(secret))
      .map((bytes) => ({ bytes, at: [...positionsIn(file, bytes)] }));
    if (found.every(({ at }) => at.length === 0)) continue;
    const descriptor = fs.openSync(file, "r+");
    for (const { bytes, at } of found)
      for (const position of at) fs.writeSync(descriptor, "*".repeat(bytes.length), position);
    fs.closeSync(descriptor);
  }
}
