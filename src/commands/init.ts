// `dist-build init`: writes a GitHub workflow for the distribution.

import fs from "node:fs";
import path from "node:path";
import { chooseBuilder } from "../builders/all-builders.ts";
import { failure } from "../findings/finding.ts";
import { matrixFor } from "../perl/matrix.ts";
import { repositoriesAround } from "../project/git.ts";
import { within } from "../system/files.ts";
import { callingWorkflow, spelledOutWorkflow } from "./init-workflows.ts";

/** `dist-build init`. Returns what to tell the user. */
export function writeWorkflow(dir: string, spelledOut = false): string {
  const [root = dir] = repositoriesAround(dir);
  const folder = within(root, dir) ?? "";
  const target = { folder, hasTarball: chooseBuilder(dir, "auto") !== "prove" };
  const name = `dist-build${folder && `-${folder.replace(/[^\w-]+/g, "-")}`}.yml`;
  const file = path.join(root, ".github", "workflows", name);
  if (fs.lstatSync(file, { throwIfNoEntry: false })) {
    throw failure("bad-input", `${file} already exists, and was not changed.`, {
      hint: "Rename or delete it, and run init again.",
    });
  }
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, (spelledOut ? spelledOutWorkflow : callingWorkflow)(target), { flag: "wx" });
  return [
    `Wrote ${file}\n`,
    `It tests on Linux from Perl ${matrixFor(dir)[0]?.perl} to the latest, and on macOS and Windows.\n`,
    target.hasTarball ? "Before you push a tag, add the repository secret PAUSE_TOKEN.\n" : "",
  ].join("");
}
