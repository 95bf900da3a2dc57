// prove: for chosen test files, and for an application with nothing to build.

import fs from "node:fs";
import path from "node:path";
import { HELPERS } from "../perl/helper.ts";
import type { Command } from "../system/child.ts";
import { type BuildDir, type Builder, perlCommand } from "./builder.ts";

/** Runs the given tests against blib/ where a build made one, else against lib/. */
export function proveCommand(buildDir: BuildDir, files: string[], jobs: number): Command {
  const built =
    ["Makefile.PL", "Build.PL"].some((script) => fs.existsSync(path.join(buildDir.dir, script))) &&
    fs.existsSync(path.join(buildDir.dir, "blib"));
  const list = path.join(fs.mkdtempSync(path.join(buildDir.scratch, "prove-")), "arguments");
  const names = files.map((file) => (file.startsWith("-") ? `./${file}` : file));
  fs.writeFileSync(
    list,
    [built ? "--blib" : "--lib", `--jobs=${jobs}`, "--harness=DistBuild::Harness", ...names, ""].join("\n"),
  );
  return {
    ...perlCommand(buildDir, path.join(HELPERS, "prove.pl"), list),
    title: `prove ${built ? "-b" : "-l"} ${names.length > 5 ? `(${names.length} files)` : names.join(" ")}`,
  };
}

/** An application: nothing to configure, build or pack. The test stage hands t/ to prove. */
export const prove: Builder = {
  name: "prove",
  identify: () => ({}),
};
