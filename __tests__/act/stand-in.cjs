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
const artifact = (name = inputs.name) => path.join(env.STAND_IN_ARTIFACTS, name);

const ACTIONS = {
  // Every job uses this machine's Perl.
  "actions-setup-perl": () => {},
  "upload-artifact": () => {
    for (const from of inputs.path.split("\n").filter(Boolean)) {
      const to = fs.statSync(from).isDirectory() ? artifact() : path.join(artifact(), path.basename(from));
      fs.cpSync(from, to, { recursive: true });
    }
  },
  "download-artifact": () => {
    const matches = (name) => name.startsWith(inputs.pattern.slice(0, -1));
    const names = inputs.name ? [inputs.name] : fs.readdirSync(env.STAND_IN_ARTIFACTS).filter(matches);
    for (const name of names)
      fs.cpSync(artifact(name), names.length > 1 ? path.join(inputs.path, name) : inputs.path, { recursive: true });
  },
  "codecov-action": () => Object.assign(inputs, { lcov: fs.readFileSync(inputs.files, "utf8") }),
  // Coveralls' action has this name.
  "github-action": () => Object.assign(inputs, { lcov: fs.readFileSync(inputs.file, "utf8") }),
  attest: () => {},
};

const action = path.basename(__filename, ".cjs");
ACTIONS[action]();
fs.appendFileSync(env.STAND_IN_CALLS, `${JSON.stringify({ action, job: env.GITHUB_JOB, inputs })}\n`);
