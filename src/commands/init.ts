// `dist-build init`: writes a GitHub workflow for the distribution.

import fs from "node:fs";
import path from "node:path";
import { chooseBuilder } from "../builders/all-builders.ts";
import { failure } from "../findings/finding.ts";
import { minimumPerlInSource } from "../perl/minimum-perl.ts";
import { perlRelease } from "../perl/names.ts";
import { within } from "../system/files.ts";

/** Releases that differ enough to be worth a job each. */
const LANDMARKS = [14, 20, 26, 32, 38];

/** The minor number of the oldest Perl that the distribution allows, read without running any of it. */
function declaredMinor(dir: string): number | undefined {
  const minimum = minimumPerlInSource(dir);
  if (!minimum) return undefined;
  const minor = Number(perlRelease(minimum).split(".")[1]);
  return minor > 99 ? undefined : Math.max(8, minor + (minor % 2));
}

function workflowFor(dir: string, folder: string): string {
  const builder = chooseBuilder(dir, "auto");
  // Dist::Zilla itself needs Perl 5.20.
  const oldest = Math.max(declaredMinor(dir) ?? 14, builder === "dzil" ? 20 : 8);
  const perls = [oldest, ...LANDMARKS.filter((minor) => minor > oldest)].map(
    (minor) => `          - { os: ubuntu-latest, perl: "5.${minor}" }`,
  );
  const step = (...inputs: string[]) => {
    const all = [...(folder ? [`working-directory: ${JSON.stringify(folder)}`] : []), ...inputs];
    return [
      "      - uses: org/dist-build@v1",
      ...(all.length ? ["        with:"] : []),
      ...all.map((input) => `          ${input}`),
    ].join("\n");
  };
  const test = `name: dist-build

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    runs-on: \${{ matrix.os }}
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        perl: [latest]
        include:
${perls.join("\n")}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: shogo82148/actions-setup-perl@v1
        with:
          perl-version: \${{ matrix.perl }}
${step()}
`;
  const release = `
  release:
    if: github.ref_type == 'tag'
    needs: test
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
${step("release: github, pause", `pause-token: \${{ secrets.PAUSE_TOKEN }}`)}
`;
  return builder === "prove" ? test : test + release;
}

function repositoryOf(dir: string, start = dir): string {
  if (fs.existsSync(path.join(dir, ".git"))) return dir;
  return path.dirname(dir) === dir ? start : repositoryOf(path.dirname(dir), start);
}

/** `dist-build init`. Returns what to tell the user. */
export function writeWorkflow(dir: string): string {
  const root = repositoryOf(dir);
  const folder = within(root, dir) ?? "";
  const workflow = workflowFor(dir, folder);
  const file = path.join(
    root,
    ".github",
    "workflows",
    `dist-build${folder && `-${folder.replace(/[^\w-]+/g, "-")}`}.yml`,
  );
  if (fs.lstatSync(file, { throwIfNoEntry: false })) {
    throw failure("bad-input", `${file} exists, and is left as it is.`, {
      hint: "Move it away to have a new one written.",
    });
  }
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, workflow, { flag: "wx" });
  return `Wrote ${file}\n${workflow.includes("PAUSE_TOKEN") ? "Before you push a tag, add the repository secret PAUSE_TOKEN.\n" : ""}`;
}
