// Measures the coverage of XS and C with gcov.

import fs from "node:fs";
import path from "node:path";
import { quote } from "shlex";
import type { BuildDir } from "../builders/builder.ts";
import type { SourceMap } from "../diagnose/source-map.ts";
import { capture } from "../system/capture.ts";
import { copyFile, relativeTo, walk } from "../system/files.ts";
import { type Env, joinList, splitList } from "../system/platform.ts";
import { isFile } from "../system/text.ts";
import { which } from "../system/which.ts";
import type { FileCoverage } from "./coverage.ts";

/** What `gcov --json-format` says of one object file. */
interface GcovReport {
  current_working_directory: string;
  files: { file: string; lines: { line_number: number; count: number }[] }[];
}

/**
 * The environment in which gcc counts what runs, or undefined where gcov cannot be used. Each builder has its own way to
 * add a flag, and each would replace the author's. So scripts that add it come first on PATH, under the compiler's names.
 */
export async function instrumentedEnv(
  { perl, env, platform, scratch }: BuildDir,
  signal: AbortSignal,
): Promise<Env | undefined> {
  const [compiler = ""] = (perl.config.cc ?? "").split(" ");
  const [cc, gcov] = [compiler, "gcov"].map((name) => which(name, env, platform));
  if (platform.windows || !cc || !gcov || compiler.includes("/")) return undefined;
  const ask = async (file: string) => (await capture({ file, args: ["--version"], env }, { platform, signal })).stdout;
  const [ofCompiler, ofGcov] = await Promise.all([ask(cc), ask(gcov)]);
  // gcov reads only the data of its own gcc, and writes JSON from version 9.
  const majorOf = (text: string) => (text.includes("Free Software") ? Number(/\) (\d+)\./.exec(text)?.[1]) : 0);
  if (!(majorOf(ofCompiler) >= 9 && majorOf(ofCompiler) === majorOf(ofGcov))) return undefined;

  const folder = fs.mkdtempSync(path.join(scratch, "gcov-"));
  for (const name of new Set([compiler, compiler.replace(/gcc$/, "g++"), "cc", "gcc", "c++", "g++"])) {
    const real = which(name, env, platform);
    if (real)
      fs.writeFileSync(path.join(folder, name), `#!/bin/sh\nexec ${quote(real)} --coverage "$@"\n`, { mode: 0o755 });
  }
  return { ...env, PATH: joinList([folder, ...splitList(env.PATH, platform)], platform) };
}

/** `counts` is the folder that GCOV_PREFIX named while the tests ran. */
export async function readXsCoverage(
  counts: string,
  built: BuildDir,
  sources: SourceMap,
  signal: AbortSignal,
): Promise<FileCoverage[]> {
  const { dir, env, platform } = built;
  const gcov = which("gcov", env, platform);
  const hits = new Map<string, Map<number, number>>();
  for (const data of walk(counts).filter((file) => file.endsWith(".gcda"))) {
    const notes = data.replace(/da$/, "no");
    if (!gcov || !isFile(`/${notes}`)) continue;
    copyFile(`/${notes}`, path.join(counts, notes));
    const command = { file: gcov, args: ["--json-format", "--stdout", path.join(counts, data)], cwd: counts, env };
    const { ok, stdout } = await capture(command, { platform, signal });
    const report: GcovReport | undefined = ok && stdout.trimEnd().endsWith("}") ? JSON.parse(stdout) : undefined;
    for (const { file, lines } of report?.files ?? []) {
      // The C that xsubpp wrote is not among the sources, and neither are Perl's headers.
      const name = relativeTo(dir, path.resolve(report?.current_working_directory ?? dir, file));
      if (!name || !sources.has(name) || path.basename(name) === "ppport.h") continue;
      const ofFile = hits.get(name) ?? new Map<number, number>();
      for (const { line_number: line, count } of lines) ofFile.set(line, count + (ofFile.get(line) ?? 0));
      if (ofFile.size) hits.set(name, ofFile);
    }
  }
  return [...hits].map(([file, lines]) => ({
    file,
    isC: true,
    statements: [...lines].map(([line, count]) => ({ line, hits: count })),
    branches: [],
    subs: [],
  }));
}
