// Makes the cache key from the machine and the requirements.

import os from "node:os";
import type { Perl } from "../perl/find.ts";
import type { Requirement } from "../project/requirement.ts";
import { describeRequirement, mergeRequirements } from "../project/requirement.ts";
import { sha256 } from "../system/files.ts";
import type { Platform } from "../system/platform.ts";
import { readSource } from "../system/text.ts";
import { LAYOUT } from "./ledger.ts";
import type { Pins } from "./pins.ts";

/** The values of %Config on which compiled modules depend. */
const ABI = [
  "useithreads",
  "usemultiplicity",
  "uselongdouble",
  "usequadmath",
  "ivsize",
  "nvsize",
  "ptrsize",
  "useshrplib",
  "ccflags",
];

const digest = (text: string, length: number) => sha256(text).slice(0, length);

export function abiOf({ version, archname, config }: Perl): string {
  return `${version}-${archname}-${digest(ABI.map((name) => config[name]).join("\n"), 8)}`;
}

/** "debian-12", "darwin-23" or "win32-10.0.20348": as exact as the system libraries that XS links with. */
export function osRelease(
  { os: name }: Platform,
  kernel = os.release(),
  description = readSource("/etc/os-release"),
): string {
  const field = (key: string) => new RegExp(`^${key}=["']?([^"'\\n]*)`, "m").exec(description)?.[1];
  if (name === "linux")
    return `${field("ID") ?? name}-${field("VERSION_ID") ?? field("VERSION_CODENAME") ?? "rolling"}`;
  return `${name}-${name === "win32" ? kernel : kernel.split(".")[0]}`;
}

export interface KeyParts {
  perl: Perl;
  platform: Platform;
  /** Which prefix this is, in words that stay the same from run to run. */
  scope: string;
  /** The `cache-key` input. */
  salt: string;
  contained: boolean;
}

/** The start of every key for one prefix on one kind of machine, and so the key to fall back on. */
export function baseKey({ perl, platform, scope, salt, contained }: KeyParts): string {
  const machine = `${osRelease(platform)}-${os.arch()}-perl-${abiOf(perl)}`.replace(/[^\w.-]/g, "_");
  return `dist-build-${LAYOUT}-${machine}-${digest(JSON.stringify([scope, salt, contained]), 8)}-`;
}

export function fullKey(parts: KeyParts, requirements: Requirement[], pins: Pins) {
  const wanted = mergeRequirements(requirements).map((item) =>
    [describeRequirement(item), ...(item.options ?? [])].join(" "),
  );
  const pinned = [...new Set([...pins.values()].map(({ release }) => release))].sort();
  const ingredients = {
    system: `${osRelease(parts.platform)} ${os.arch()}`,
    perl: abiOf(parts.perl),
    prefix: parts.scope + (parts.contained ? ", contained" : ""),
    "cache-key": parts.salt,
    requirements: wanted.join("; "),
    pins: pinned.join(" "),
  };
  return {
    key: baseKey(parts) + digest(JSON.stringify([wanted, pinned]), 16),
    ingredients: Object.entries(ingredients).flatMap(([name, value]) => (value ? `${name}: ${value}` : [])),
  };
}
