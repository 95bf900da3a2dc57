// Ends a process with all that it started.

import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { entriesOf } from "./files.ts";
import type { Platform } from "./platform.ts";

/** Set in each command's environment, by which we know a process that has left both its parent and its group. */
export const MARKER = "DIST_BUILD_COMMAND";

export function signalProcess(pid: number, signal: NodeJS.Signals): void {
  try {
    process.kill(pid, signal);
  } catch {
    // It has ended already.
  }
}

interface Running {
  pid: number;
  parent: number;
  marked?: boolean;
}

function listFromProc(marker: string): Running[] {
  return entriesOf("/proc").flatMap(({ name }) => {
    try {
      if (!/^\d+$/.test(name)) return [];
      const stat = fs.readFileSync(`/proc/${name}/stat`, "latin1");
      const parent = Number(stat.slice(stat.lastIndexOf(")")).split(" ")[2]);
      return {
        pid: Number(name),
        parent,
        marked: fs.readFileSync(`/proc/${name}/environ`).includes(`${MARKER}=${marker}\0`),
      };
    } catch {
      return []; // Ended, or another user's.
    }
  });
}

function listFromPs(): Running[] {
  const table = spawnSync("ps", ["-A", "-o", "pid=", "-o", "ppid="], { encoding: "utf8", timeout: 2000 }).stdout ?? "";
  return [...table.matchAll(/(\d+) +(\d+)/g)].map(([, pid, parent]) => ({ pid: Number(pid), parent: Number(parent) }));
}

export const taskkillArgs = (pid: number): string[] => ["/PID", String(pid), "/T", "/F"];

/** Ends a command and all that it started, also what moved to a session of its own. */
export function killTree(pid: number, marker: string, platform: Platform): void {
  if (platform.windows) {
    spawnSync("taskkill", taskkillArgs(pid), { stdio: "ignore", timeout: 5000 });
    signalProcess(pid, "SIGKILL");
    return;
  }
  signalProcess(-pid, "SIGSTOP"); // So that it starts nothing new while we look.
  const running = platform.os === "linux" ? listFromProc(marker) : listFromPs();
  const doomed = new Set([pid, ...running.filter(({ marked }) => marked).map((entry) => entry.pid)]);
  for (const ancestor of doomed) for (const entry of running) if (entry.parent === ancestor) doomed.add(entry.pid);
  for (const target of [-pid, ...doomed]) signalProcess(target, "SIGKILL");
}
