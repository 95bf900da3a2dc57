// Measures coverage with Devel::Cover, and writes it as lcov.

import fs from "node:fs";
import path from "node:path";
import type { SourceMap } from "../diagnose/source-map.ts";
import type { Finding } from "../findings/finding.ts";
import { failure, finding } from "../findings/finding.ts";
import { askPerl, type PerlAccess } from "../perl/helper.ts";
import { type Token, tokenise } from "../perl/source/tokens.ts";
import { walk } from "../system/files.ts";
import type { Env } from "../system/platform.ts";
import { readSource } from "../system/text.ts";

interface Point {
  line: number;
  hits: number;
}

export interface FileCoverage {
  file: string;
  /** XS or C. Its statements are lines, and it has no part in the total. */
  isC?: boolean;
  /** No test loaded it, so its statements were counted from its source. */
  unloaded?: boolean;
  statements: Point[];
  branches: (Point & { block: number; way: number })[];
  subs: (Point & { name: string })[];
}

export const covered = (points: Point[]): number => points.filter(({ hits }) => hits > 0).length;

/** Rounded down to one decimal, so that a figure below a threshold never reads as equal to it. */
export const percentOf = (points: Point[]): number =>
  points.length ? Math.floor((covered(points) * 1000) / points.length) / 10 : 100;

export const xsCountsOf = (database: string): string => `${database}-xs`;

/** Has each test file, and not the harness or make, load Devel::Cover. */
export function coverageEnv(env: Env, database: string): Env {
  return {
    ...env,
    GCOV_PREFIX: xsCountsOf(database),
    HARNESS_PERL_SWITCHES:
      `${env.HARNESS_PERL_SWITCHES ?? ""} "-MDevel::Cover=-db,${database.replaceAll("\\", "/")},-silent,1,-coverage,statement,branch,subroutine"`.trim(),
  };
}

/** Devel::Cover knows only the files that were loaded. In any other, each statement that ends in a semicolon counts. */
function unloadedModule(file: string, text: string): FileCoverage {
  const statements: Point[] = [];
  const subs: FileCoverage["subs"] = [];
  const tokens = tokenise(text);
  let first: Token | undefined;
  for (const [index, token] of tokens.entries()) {
    const { kind, text: word, line } = token;
    if (kind === "word" && word === "sub" && tokens[index + 1]?.kind === "word")
      subs.push({ line, hits: 0, name: `${tokens[index + 1]?.text}:${line}` });
    // The last statement of a block needs no semicolon.
    const endsStatement = kind === "symbol" && (word === ";" || (word === "}" && token.spaced));
    if (endsStatement && first && !/^(package|use|no|1)$/.test(first.text))
      statements.push({ line: first.line, hits: 0 });
    first = endsStatement || (kind === "symbol" && word === "{" && token.spaced) ? undefined : (first ?? token);
  }
  return { file, unloaded: true, statements, branches: [], subs };
}

/** What the tests ran of the distribution's own modules and scripts, by source file and line. */
export async function readCoverage(
  access: PerlAccess,
  database: string,
  dir: string,
  sources: SourceMap,
): Promise<FileCoverage[]> {
  const files = new Map<string, FileCoverage>();
  const rows = await askPerl(access, "coverage", [[database]], dir).catch((error) => {
    throw failure("coverage-failed", error.message);
  });
  for (const [kind, built = "", builtLine, ...rest] of rows) {
    const file = sources.locate(built)?.file;
    if (!file || /^(x?t|inc)\/|\.t$|\.PL$/.test(file)) continue;
    const entry = files.get(file) ?? { file, statements: [], branches: [], subs: [] };
    files.set(file, entry);
    const line = sources.locate(built, Number(builtLine))?.line ?? Number(builtLine);
    const hits = Number(rest[0]);
    if (kind === "statement") entry.statements.push({ line, hits });
    else if (kind === "sub") entry.subs.push({ line, hits, name: `${rest[1]}:${line}` });
    else
      entry.branches.push(
        ...rest.map((taken, way) => ({ line, hits: Number(taken), block: entry.branches.length, way })),
      );
  }
  const library = fs.existsSync(path.join(dir, "blib/lib")) ? "blib/lib" : "lib";
  for (const built of files.size ? walk(path.join(dir, library)).filter((name) => name.endsWith(".pm")) : []) {
    const file = sources.locate(`${library}/${built}`)?.file;
    if (!file?.endsWith(".pm") || files.has(file)) continue;
    const module = unloadedModule(file, readSource(dir, library, built));
    for (const point of module.statements)
      point.line = sources.locate(`${library}/${built}`, point.line)?.line ?? point.line;
    // A module with no subs holds only documentation or data.
    if (module.subs.length) files.set(file, module);
  }
  return [...files.values()].sort((a, b) => (a.file < b.file ? -1 : 1));
}

export const totalPercent = (files: FileCoverage[]): number =>
  percentOf(files.flatMap(({ statements, isC }) => (isC ? [] : statements)));

export function judgeCoverage(files: FileCoverage[], threshold: number): Finding[] {
  if (files.length === 0) {
    const level = threshold > 0 ? "error" : "warning";
    return [
      finding("coverage-failed", "The tests ran none of the distribution's own Perl under Devel::Cover.", { level }),
    ];
  }
  if (totalPercent(files) >= threshold) return [];
  const missed = ({ statements }: FileCoverage) => statements.length - covered(statements);
  const [worst] = files.toSorted((a, b) => missed(b) - missed(a));
  const place = { file: worst?.file, line: worst?.statements.find(({ hits }) => hits === 0)?.line };
  const message = `The tests ran ${totalPercent(files)}% of the statements, and ${threshold}% is required. Most of the rest is in ${place.file}.`;
  return [finding("coverage-low", message, place)];
}

export function toLcov(files: FileCoverage[], pathOf: (file: string) => string): string {
  const record = ({ file, statements, branches, subs }: FileCoverage) => {
    const byLine = new Map<number, number>();
    for (const { line, hits } of statements) byLine.set(line, Math.max(hits, byLine.get(line) ?? 0));
    const lines = [...byLine].map(([line, hits]) => ({ line, hits }));
    return [
      `SF:${pathOf(file)}`,
      ...subs.flatMap(({ line, name, hits }) => [`FN:${line},${name}`, `FNDA:${hits},${name}`]),
      `FNF:${subs.length}\nFNH:${covered(subs)}`,
      ...branches.map(({ line, block, way, hits }) => `BRDA:${line},${block},${way},${hits}`),
      `BRF:${branches.length}\nBRH:${covered(branches)}`,
      ...lines.map(({ line, hits }) => `DA:${line},${hits}`),
      `LF:${lines.length}\nLH:${covered(lines)}\nend_of_record\n`,
    ].join("\n");
  };
  return files.map(record).join("");
}
