// Says what a step that uses an action is for, and which inputs of the new workflow take its place.

import { coverageFor, installModules, type Purpose, purposeOf, UNKNOWN } from "./commands.ts";
import type { Variables } from "./old-workflows.ts";

const wordsOf = (text = "") => text.match(/\S+/g) ?? [];

export const actionName = (uses: string): string => uses.replace(/@.*/s, "").toLowerCase();
export const SETUP_PERL = "shogo82148/actions-setup-perl";
/** Among the wants, though it is no input: a computed list of Perls has the development Perl too. */
export const DEVELOPMENT_PERL = "development-perl";

function installWith(inputs: Variables): Purpose {
  const cpanfile = inputs.cpanfile ? ["--cpanfile", inputs.cpanfile] : [];
  return installModules([...wordsOf(inputs.install), ...wordsOf(inputs.args), ...cpanfile]);
}

export function purposeOfAction(uses: string, inputs: Variables): Purpose {
  const name = actionName(uses);
  if (name === "actions/checkout") {
    const submodules = wordsOf(inputs.submodules).filter((word) => /^(true|recursive)$/.test(word));
    return { role: "covered", wants: { submodules }, isPartial: Boolean(inputs.repository) || inputs.lfs === "true" };
  }
  if (name === SETUP_PERL)
    return installWith({ install: inputs["install-modules"] ?? "", args: inputs["install-modules-args"] ?? "" });
  if (/^perl-actions\/install-with-cp(an)?m$/.test(name)) return installWith(inputs);
  if (name.startsWith("perl-actions/ci-perl-tester-helpers/")) {
    const script = name.replace(/.*\//, "");
    return /^(report-perl|install-.*helper.*)$/.test(script)
      ? { role: "covered" }
      : purposeOf([[script, ...wordsOf(inputs.args)]]);
  }
  if (/^(codecov\/codecov-action|coverallsapp\/github-action)$/.test(name))
    return { role: "covered", wants: coverageFor(name) };
  if (name === "awalsh128/cache-apt-pkgs-action") return purposeOf([["apt", "install", ...wordsOf(inputs.packages)]]);
  if (name === "perl-actions/perl-versions")
    return { role: "covered", wants: { [DEVELOPMENT_PERL]: inputs["with-devel"] === "true" ? ["true"] : [] } };
  const isCovered = /^actions\/(cache(\/\w+)?|(up|down)load-artifact)$/.test(name);
  return isCovered ? { role: "covered" } : UNKNOWN;
}
