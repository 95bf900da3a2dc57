// Asks the Perl helpers in helpers/ a question.

import path from "node:path";
import { fileURLToPath } from "node:url";
import { failure } from "../findings/finding.ts";
import { capture } from "../system/capture.ts";
import type { SpawnContext } from "../system/child.ts";
import type { Env } from "../system/platform.ts";
import type { Answers, Question } from "./answers.ts";

/** The Perl scripts that answer Perl's questions. The bundle has its copy beside it too. */
export const HELPERS = fileURLToPath(new URL("helpers", import.meta.url));

export interface PerlAccess extends SpawnContext {
  perl: { path: string };
  env: Env;
  /** What earlier runs were told. */
  answers?: Answers;
}

const hex = (char: string) => `%${char.charCodeAt(0).toString(16).padStart(2, "0")}`;

/** The format of DistBuild/Rows.pm: a row is a line, its fields are split by tabs, and %XX escapes a byte. */
export const writeRow = (row: string[]) => `${row.map((field) => field.replace(/[%\t\r\n]/g, hex)).join("\t")}\n`;

export const readRow = (line: string): string[] =>
  line
    .split("\t")
    .map((field) => field.replace(/%([0-9a-f]{2})/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16))));

/** Sends rows to a helper and returns the rows that it answers with. */
export function askPerl(access: PerlAccess, helper: string, rows: string[][] = [], cwd?: string): Promise<string[][]> {
  const question = { perl: access.perl.path, script: path.join(HELPERS, `${helper}.pl`), env: access.env, rows };
  const ask = () => launch(question, access, cwd);
  return access.answers ? access.answers.recall(question, ask) : ask();
}

async function launch({ perl, script, env, rows }: Question, access: SpawnContext, cwd?: string): Promise<string[][]> {
  const command = { file: perl, args: [`-I${HELPERS}`, script], env, cwd };
  const result = await capture(command, access, { input: rows.map(writeRow).join(""), seconds: 300 });
  if (!result.ok) {
    const hint = "Check that this Perl is complete, and that PERL5OPT and PERL5LIB suit it.";
    throw failure(
      "no-perl",
      `${perl} ${result.ending} in ${path.basename(script)}. ${result.stderr.trim().slice(-1000)}`,
      { hint },
    );
  }
  return result.stdout.split(/\r?\n/).flatMap((line) => (line.startsWith("row\t") ? [readRow(line).slice(1)] : []));
}
