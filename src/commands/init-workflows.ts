// The two forms of workflow that `init` writes.

import { Document, isScalar, type Node, type Pair, visit } from "yaml";
import { LINUX_FOR_OLD_PERLS } from "../perl/matrix.ts";

export interface WorkflowTarget {
  /** The distribution's root in the repository; "" for the repository's own. */
  folder: string;
  /** An application has none, and so nothing to release. */
  hasTarball: boolean;
}

const expression = (text: string) => `\${{ ${text} }}`;
const TO_RELEASE = { contents: "write", "id-token": "write", attestations: "write" };
const ARTIFACT = `${expression("runner.temp")}/tarball`;
const PAUSE_TOKEN = expression("secrets.PAUSE_TOKEN");
/** The release job holds the secrets, so it names other people's actions by commit. */
const DOWNLOAD = "actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c";
const ATTEST = "actions/attest@1e69f48acb82d1966a394da916b4c1698aa569d6";
const VERSION_OF = new Map([
  [DOWNLOAD, "v8.0.1"],
  [ATTEST, "v4.2.2"],
]);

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
      if (isScalar<string>(value) && VERSION_OF.has(value.value)) value.comment = ` ${VERSION_OF.get(value.value)}`;
      if (key.value === "on" || key.value === "needs") Object.assign(value as Node, { flow: true });
    },
  });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}

export function callingWorkflow({ folder, hasTarball }: WorkflowTarget): string {
  const inputs = { ...(folder && { "working-directory": folder }), release: hasTarball ? "github, pause" : "none" };
  const uses = "org/dist-build/.github/workflows/dist.yml@v1";
  const releasing = hasTarball && { secrets: { PAUSE_TOKEN }, permissions: TO_RELEASE };
  return workflowOf({ dist: { uses, with: inputs, ...releasing } });
}

/** The jobs of the reusable workflow, for those who want to add steps to them. */
export function spelledOutWorkflow({ folder, hasTarball }: WorkflowTarget): string {
  const checkout = { uses: "actions/checkout@v7", with: { "persist-credentials": false } };
  const perl = (inputs: object) => ({
    uses: "shogo82148/actions-setup-perl@v1",
    with: { ...inputs, "enable-modules-cache": false },
  });
  const distBuild = (inputs: object) => ({
    uses: "org/dist-build@v1",
    with: { ...(folder && { "working-directory": folder }), ...inputs },
  });
  const artifact = { name: "tarball", path: ARTIFACT };
  const upload = { uses: "actions/upload-artifact@v7", with: { ...artifact, overwrite: true } };
  const download = { uses: DOWNLOAD, with: artifact };
  const tarball = `${ARTIFACT}/*.tar.gz`;
  const output = (name: string) => ({ [name]: expression(`steps.dist.outputs.${name}`) });

  const build = {
    "runs-on": LINUX_FOR_OLD_PERLS,
    outputs: {
      ...output("matrix"),
      ...(hasTarball && { ...output("name"), ...output("version"), ...output("sha256") }),
    },
    steps: [
      { ...checkout, with: { ...checkout.with, "fetch-depth": 0 } },
      perl({ "perl-version": "latest" }),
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
      perl({ "perl-version": expression("matrix.perl"), distribution: expression("matrix.distribution || 'default'") }),
      ...(hasTarball ? [download] : []),
      distBuild({ ...(hasTarball && { tarball, distcheck: false }), annotations: "errors" }),
    ],
  };
  const release = {
    if: "github.ref_type == 'tag'",
    needs: ["build", "test"],
    "runs-on": "ubuntu-latest",
    concurrency: `${expression("needs.build.outputs.name")}-${expression("needs.build.outputs.version")}-release`,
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
        uses: ATTEST,
        "continue-on-error": expression("github.event.repository.private == true"),
        with: { "subject-path": tarball },
      },
      distBuild({ tarball, release: "github, pause", "pause-token": PAUSE_TOKEN }),
    ],
  };
  return workflowOf({ build, test, ...(hasTarball && { release }) });
}
