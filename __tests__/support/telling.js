// Test files that tell when they run.
import fs from "node:fs";
import path from "node:path";
import { dotT } from "./perl.js";

/** Adds its name to $HOME/ran, and then runs `code`. */
export const telling = (...code) => dotT('{ open my $log, ">>", "$ENV{HOME}/ran"; print $log "$0\\n" }', ...code);

/** The names of the files that have run since the last call, in order. */
export function takeRan({ env }) {
  const log = path.join(env.HOME, "ran");
  const names = fs.existsSync(log) ? fs.readFileSync(log, "utf8").trim().split("\n") : [];
  fs.rmSync(log, { force: true });
  return names.map((name) => path.basename(name));
}
