// Check: the release compiles its C with a bare -Werror.

import path from "node:path";
import { type Finding, finding } from "../../findings/finding.ts";
import { readSource } from "../../system/text.ts";
import {
  compilesC,
  configureCode,
  configuredRelease,
  findInConfigureCode,
  type ReleaseBuildFacts,
} from "./release-build.ts";

/** `-Werror=format` names one warning, which the author has chosen. */
const BARE = /(?<![\w-])-Werror(?![\w=-])/;
const UNDONE = /-Wno-error(?![\w=-])/;
/** The macros that MakeMaker puts on the compiler's command line. */
const COMPILER_MACRO = /^(CC|CCFLAGS|OPTIMIZE|DEFINE|INC|CCCDLFLAGS)\s*\+?=/;

/** What configure decided about the compiler's flags, for whichever builder ran in `dir`. */
function flagsIn(dir: string, scripts: string[]): string {
  const makefiles = scripts.flatMap((file) => (file.endsWith("Makefile.PL") ? file.slice(0, -".PL".length) : []));
  const rows = makefiles.flatMap((file) => readSource(dir, file).replaceAll("\\\n", " ").split("\n"));
  return [...rows.filter((row) => COMPILER_MACRO.test(row)), readSource(path.join(dir, "_build", "build_params"))].join(
    "\n",
  );
}

export async function werror(facts: ReleaseBuildFacts): Promise<Finding[]> {
  const place = compilesC(facts) && findInConfigureCode(BARE, facts);
  const dir = place && (await configuredRelease(facts));
  const flags = dir ? flagsIn(dir, configureCode(facts)) : "";
  if (!place || !BARE.test(flags) || UNDONE.test(flags)) return [];
  const script = facts.dist.builder.script?.file;
  const shown = `perl ${script} && grep -r -e -Werror ${script === "Build.PL" ? "_build" : "Makefile"}`;
  const message = `The release compiles with -Werror, so any warning that another compiler or Perl adds stops the install.\nTo see it, in the unpacked tarball: ${shown}`;
  return [finding("ships-werror", message, place)];
}
