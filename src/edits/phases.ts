// Which prerequisites are there in each phase, and which toolchain it takes to declare them.

import type { Declaration, PrereqPhase } from "../findings/fix.ts";
import { withoutPodAndComments } from "../perl/pod.ts";
import { isEnough } from "./style.ts";

/** The phases whose prerequisites a CPAN client has installed by each phase, that phase first. */
export const INSTALLED_BY: Record<PrereqPhase, PrereqPhase[]> = {
  configure: ["configure"],
  build: ["build", "runtime", "configure"],
  runtime: ["runtime"],
  test: ["test", "build", "runtime", "configure"],
};

/** Arguments that an old builder ignores. `perl` is the first Perl that comes with a `version` that knows the key. */
const LATER_ARGUMENTS = [
  { file: "Makefile.PL", key: "TEST_REQUIRES", module: "ExtUtils::MakeMaker", version: "6.64", perl: 5.018 },
  { file: "Makefile.PL", key: "BUILD_REQUIRES", module: "ExtUtils::MakeMaker", version: "6.56", perl: 5.012 },
  { file: "Build.PL", key: "test_requires", module: "Module::Build", version: "0.4004", perl: 5.02 },
];

/**
 * Where an edit has given a script an argument that the builder of the minimum Perl would ignore, the script must ask
 * for a newer builder. A CPAN client installs that before it runs the script.
 */
export function builderNeededFor(file: string, before: string, after: string, minimumPerl: number): Declaration[] {
  const [old = "", code = ""] = [before, after].map(withoutPodAndComments);
  return LATER_ARGUMENTS.flatMap(({ key, module, version, perl, ...row }): Declaration[] => {
    if (row.file !== file || !minimumPerl || minimumPerl >= perl || old.includes(key) || !code.includes(key)) return [];
    const loaded = new RegExp(`\\buse\\s+${module}\\s+([\\d._]+)`).exec(code)?.[1] ?? "0";
    // Module::Build asks for the author's own version of itself, unless the script says otherwise.
    const asksItself = module === "Module::Build" && !/Module::Build['"]?\s*=>|auto_configure_requires/.test(code);
    return asksItself || isEnough(loaded, version) ? [] : [{ kind: "declare", module, phase: "configure", version }];
  });
}
