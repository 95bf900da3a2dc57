// The two forms of workflow that `init` writes.

import { Document, isScalar, type Node, type Pair, visit } from "yaml";

export interface Subject {
  /** The distribution's root in the repository; "" for the repository's own. */
  folder: string;
  /** An application has none, and so nothing to release. */
  hasTarball: boolean;
}

const expression = (text: string) => `\${{ ${text} }}`;
const TO_RELEASE = { contents: "write", "id-token": "write", attestations: "write" };
const ARTIFACT = `${expression("runner.temp")}/tarball`;
const PAUSE_TOKEN = expression("secrets.PAUSE_TOKEN");

/** As people write it: a blank line before each key at the top, and between the jobs. */
function workflowOf(jobs: object): string {
  const workflow = { name: "dist-build", on: ["push", "pull_request"], permissions: { contents: "read" }, jobs };
  const document = new Document(workflow, { aliasDuplicateObjects: false });
  const [, ...spaced] = Object.keys(workflow);
  const [, ...laterJobs] = Object.keys(jobs);
  visit(document, {
    Pair(_, { key, value }: Pair, { length: depth }) {
      if (!isScalar<string>(key)) return;
      key.spaceBefore = (depth === 2 ? spaced : depth === 4 ? laterJobs : []).includes(key.value);
      if (key.value === "on" || key.value === "needs") Object.assign(value as Node, { flow: true });
    },
  });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}

export function callingWorkflow({ folder, hasTarball }: Subject): string {
  const inputs = { ...(folder && { "working-directory": folder }), release: hasTarball ? "github, pause" : "none" };
  const uses = "org/dist-build/.github/workflows/dist.yml@v1";
  const releasing = hasTarball && { secrets: { PAUSE_TOKEN }, permissions: TO_RELEASE };
  return workflowOf({ dist: { uses, with: inputs, ...releasing } });
}

/** The jobs of the reusable workflow, for those who want to add steps to them. */
export function spelledOutWorkflow({ folder, hasTarball }: Subject): string {
  const checkout = { uses: "actions/checkout@v5", with: { "persist-credentials": false } };
  const perl = (version: string) => ({ uses: "shogo82148/actions-setup-perl@v1", with: { "perl-version": version } });
  const distBuild = (inputs: object) => ({
    uses: "org/dist-build@v1",
    with: { ...(folder && { "working-directory": folder }), ...inputs },
  });
  const artifact = { name: "tarball", path: ARTIFACT };
  const upload = { uses: "actions/upload-artifact@v7", with: { ...artifact, overwrite: true } };
  const download = { uses: "actions/download-artifact@v8", with: artifact };
  const tarball = `${ARTIFACT}/*.tar.gz`;
  const output = (name: string) => ({ [name]: expression(`steps.dist.outputs.${name}`) });

  const build = {
    "runs-on": "ubuntu-latest",
    outputs: { ...output("matrix"), ...(hasTarball && output("sha256")) },
    steps: [
      { ...checkout, with: { ...checkout.with, "fetch-depth": 0 } },
      perl("latest"),
      { id: "dist", ...distBuild({ builder: "release", "output-dir": ARTIFACT }) },
      ...(hasTarball ? [upload] : []),
    ],
  };
  const test = {
    needs: "build",
    "runs-on": expression("matrix.os"),
    strategy: { "fail-fast": false, matrix: expression("fromJSON(needs.build.outputs.matrix)") },
    steps: [
      checkout,
      perl(expression("matrix.perl")),
      ...(hasTarball ? [download] : []),
      distBuild({ ...(hasTarball && { tarball, distcheck: false }), annotations: "errors" }),
    ],
  };
  const release = {
    if: "github.ref_type == 'tag'",
    needs: ["build", "test"],
    "runs-on": "ubuntu-latest",
    permissions: TO_RELEASE,
    steps: [
      download,
      {
        name: "Check that these are the bytes that were built",
        "working-directory": ARTIFACT,
        env: { SHA256: expression("needs.build.outputs.sha256") },
        run: 'echo "$SHA256 " *.tar.gz | sha256sum --check',
      },
      {
        uses: "actions/attest@v4",
        "continue-on-error": expression("github.event.repository.private == true"),
        with: { "subject-path": tarball },
      },
      distBuild({ tarball, release: "github, pause", "pause-token": PAUSE_TOKEN }),
    ],
  };
  return workflowOf({ build, test, ...(hasTarball && { release }) });
}
