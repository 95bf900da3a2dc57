// Runs a finding's "To see it" command as a maintainer would: in the checkout, with dist-build on PATH.
import { plant } from "../support/perl.js";
import { launch, ROOT } from "../support/step.js";

export const commandIn = ({ hint }) => /^To see it: (.*)/m.exec(hint)[1];

export function runShown(finding, { root, workspace, env, cpan }, more = {}) {
  const launcher = `#!/bin/sh\nexec '${process.execPath}' '${ROOT}/dist/cli.js' --mirror ${cpan.url} "$@"\n`;
  plant(root, { "desk/dist-build": launcher });
  return launch("sh", ["-c", commandIn(finding)], {
    cwd: workspace,
    env: { ...env, PATH: `${root}/desk:${env.PATH}`, ...more },
  });
}
