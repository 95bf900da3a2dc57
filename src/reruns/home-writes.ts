// Names the test that left something in the empty HOME.

import fs from "node:fs";
import path from "node:path";
import type { Finding } from "../findings/finding.ts";
import { finding } from "../findings/finding.ts";
import { listSome } from "../system/text.ts";
import { emptyHome, homeOf, leftInHome } from "./conditions/empty-home.ts";
import type { Laboratory } from "./laboratory.ts";
import { secondsOf } from "./rerun.ts";
import type { Tried } from "./trial.ts";

const MOST_TRIED = 6;
const SLACK = 20;

export async function homeWrites(run: Tried, lab: Laboratory): Promise<Finding[]> {
  const unexplained = new Set(leftInHome(run.trial));
  const times = [...unexplained].flatMap(
    (name) => fs.lstatSync(path.join(homeOf(run.trial), name), { throwIfNoEntry: false })?.ctimeMs ?? [],
  );
  const suspects = run.files.filter((test) => {
    const start = test.started ?? Infinity;
    return times.some((time) => time >= start - SLACK && time <= start + secondsOf(test, run) * 1000 + SLACK);
  });
  const findings: Finding[] = [];
  for (const test of suspects.toSorted((a, b) => (a.name < b.name ? -1 : 1)).slice(0, MOST_TRIED)) {
    if (unexplained.size === 0) break;
    const left = leftInHome((await lab.run([test], [emptyHome])).trial);
    for (const name of left) unexplained.delete(name);
    if (left.length === 0) continue;
    const message = `${test.name} leaves ${listSome(left.map((name) => `~/${name}`))} in the HOME of whoever installs this.`;
    findings.push(finding("writes-to-home", message, lab.suite.sources.locate(test.name)));
  }
  return findings;
}
