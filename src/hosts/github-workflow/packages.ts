// The commands that install system packages on a runner or in its container.

import { BadInput } from "../../system/errors.ts";

export type PackageManager = "apt" | "brew" | "choco";

export const packageManagerOf = (os: NodeJS.Platform): PackageManager =>
  os === "win32" ? "choco" : os === "darwin" ? "brew" : "apt";

/** No shell runs these. A job's container has root and often no sudo, and a runner has sudo. */
export function installCommands(manager: PackageManager, list: string, isRoot: boolean): string[][] {
  const names = list.split(/[\s,]+/).filter(Boolean);
  const bad = names.find((name) => !/^\w[\w.+:=~@/*-]*$/.test(name));
  if (bad)
    throw new BadInput(
      `${manager}-packages cannot have "${bad}". It takes the names of packages.`,
      "For options or commands, use the setup input.",
    );
  if (names.length === 0) return [];
  if (manager === "brew") return [["brew", "install", ...names]];
  if (manager === "choco") return [["choco", "install", "--yes", "--no-progress", ...names]];
  const apt = [
    ...(isRoot ? [] : ["sudo"]),
    "env",
    "DEBIAN_FRONTEND=noninteractive",
    "apt-get",
    "-o",
    "Acquire::Retries=3",
  ];
  return [
    [...apt, "update"],
    [...apt, "install", "--yes", ...names],
  ];
}
