// Names the test that left something in the empty HOME.

import fs from "node:fs";
import path from "node:path";
import { type Finding, finding } from "../findings/finding.ts";
import { listSome } from "../system/text.ts";
import { emptyHome, homeIn, leftInHome } from "./conditions/empty-home.ts";
import { hasOnlyOurSettings } from "./conditions/git-settings.ts";
import { runningAt } from "./rerun.ts";
import { byName, type TimedReruns } from "./timed-reruns.ts";

const MOST_TRIED = 6;

/** `root` is the sandbox of the suite's first run. Each file that was running at the time is run again alone. */
export async function homeWrites(root: string, reruns: TimedReruns): Promise<Finding[]> {
  const { first, built } = reruns.suite;
  const unexplained = new Set(leftInHome(root));
  if (hasOnlyOurSettings(root)) unexplained.delete(".gitconfig");
  const statOf = (name: string) => fs.lstatSync(path.join(homeIn(root), name), { throwIfNoEntry: false });
  const times = [...unexplained].flatMap((name) => statOf(name)?.ctimeMs ?? []);
  const findings: Finding[] = [];
  for (const test of runningAt(times, first).sort(byName).slice(0, MOST_TRIED)) {
    if (unexplained.size === 0) break;
    const left = await reruns.run([test], [emptyHome], (_, sandbox) => leftInHome(sandbox.root));
    for (const name of left) unexplained.delete(name);
    const message = `${test.name} leaves ${listSome(left.map((name) => `~/${name}`))} in the HOME of whoever installs this.`;
    if (left.length) findings.push(finding("writes-to-home", message, built.sources.locate(test.name)));
  }
  return findings;
}
