// Sorts the variables of an old job into those for `env`, the secret ones, and those that cannot or need not be carried.

import { coverageFor, joinWants, type Wants } from "./commands.ts";
import { openExpressions } from "./expressions.ts";
import type { Variables } from "./old-workflows.ts";

const INSTALLERS_OWN =
  /^(PERL_(CPANM_\w+|CARTON_\w+|LOCAL_LIB_ROOT|MM_OPT|MB_OPT|MM_USE_DEFAULT)|DEBIAN_FRONTEND|HOMEBREW_\w+)$/;
const AUTHOR_VARIABLE = /^(AUTHOR|RELEASE)_TESTING$/;

/** It tells an installer what to do, or where Perl and its modules are. dist-build sets these itself. */
export const isToolVariable = (name: string, value: string): boolean =>
  INSTALLERS_OWN.test(name) || (/^(PATH|PERL5LIB)$/.test(name) && /strawberry|perl5/i.test(value));

export interface SortedVariables {
  env: Variables;
  secretEnv: Variables;
  /** The secrets of the reusable workflow that have a name of their own. */
  tokens: Variables;
  wants: Wants;
  left: string[];
}

/** `wanted` is what the job's steps ask for. Author tests and Coveralls get their usual variables by themselves. */
export function sortVariables(variables: Variables, wanted: Wants = {}): SortedVariables {
  const isNeedless = (name: string, value: string) =>
    isToolVariable(name, value) ||
    (AUTHOR_VARIABLE.test(name) && ("author-tests" in wanted || /^0?$/.test(value))) ||
    (name === "GITHUB_TOKEN" && wanted["coverage-to"]?.includes("coveralls"));
  const [env, secretEnv, tokens]: [Variables, Variables, Variables] = [{}, {}, {}];
  const wants: Wants[] = [];
  const left: string[] = [];
  for (const [name, written] of Object.entries(variables)) {
    const value = written.replace(/\n$/, "");
    const open = openExpressions(value);
    const isSecret = open.some((text) => /^secrets\.\w+$/.test(text));
    const service = /^(CODECOV|COVERALLS)_(REPO_)?TOKEN$/.exec(name)?.[1];
    // The caller of a workflow has only a few contexts, and the tests must not get a secret that can publish.
    const isInReach = open.every((text) => /^(secrets\.(?!GITHUB_TOKEN|PAUSE|CPAN)|vars\.)\w+$/i.test(text));
    if (service) {
      wants.push(coverageFor(service));
      if (isSecret && isInReach) tokens[`${service}_TOKEN`] = value;
    } else if (/-MDevel::Cover\b/.test(value)) wants.push(coverageFor(""));
    else if (isNeedless(name, value)) continue;
    else if (!isInReach || !/^(?!(PATH|PERL5LIB)$)[A-Za-z_]\w*$/.test(name) || /[\r\n]/.test(value))
      left.push(`The variable ${name}=${value}`);
    else (isSecret ? secretEnv : env)[name] = value;
  }
  return { env, secretEnv, tokens, wants: joinWants(wants), left };
}
