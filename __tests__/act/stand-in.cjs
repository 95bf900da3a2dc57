// Stands in for the other actions that our workflows use. act itself stands in for actions/checkout.
// Each copy is named after its action, and notes its calls in the file $STAND_IN_CALLS.
const fs = require("node:fs");
const path = require("node:path");

const { env } = process;
const inputs = Object.fromEntries(
  Object.entries(env).flatMap(([name, value]) =>
    name.startsWith("INPUT_") ? [[name.slice(6).toLowerCase(), value]] : [],
  ),
);
const artifact = () => path.join(env.STAND_IN_ARTIFACTS, inputs.name);

const ACTIONS = {
  // Every job uses this machine's Perl.
  "actions-setup-perl": () => {},
  "upload-artifact": () => fs.cpSync(inputs.path, artifact(), { recursive: true }),
  "download-artifact": () => fs.cpSync(artifact(), inputs.path, { recursive: true }),
  attest: () => {},
};

const action = path.basename(__filename, ".cjs");
ACTIONS[action]();
fs.appendFileSync(env.STAND_IN_CALLS, `${JSON.stringify({ action, job: env.GITHUB_JOB, inputs })}\n`);
