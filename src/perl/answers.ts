// Remembers the helpers' answers from one run to the next, for as long as the files behind them stay the same.

import fs from "node:fs";
import path from "node:path";
import { realPath, sha256 } from "../system/files.ts";
import type { Env } from "../system/platform.ts";
import { lastingStamp, readStored, store } from "../system/stored.ts";
import { readSource } from "../system/text.ts";
import { lastingVariables } from "../system/variables.ts";
import { COMPUTED_VERSION, selfContainedLoads } from "./self-contained.ts";

const LAYOUT = 1;
const MOST_KEPT = 20;

export interface Question {
  perl: string;
  /** The helper's file. */
  script: string;
  env: Env;
  rows: string[][];
}

interface Entry {
  answer: string[][];
  stamps: [file: string, stamp: string][];
}

/** By helper, the files that an answer rests on; undefined where it may rest on more. Other helpers are always asked. */
const GROUNDS: Record<string, (question: Question, answer: string[][]) => string[] | undefined> = {
  probe({ perl }, answer) {
    const config = Object.fromEntries(answer.filter(([kind]) => kind === "config").map((row) => row.slice(1)));
    // A version manager's shim may lead to another Perl next time.
    if (!config.executable || realPath(config.executable) !== realPath(perl)) return undefined;
    const folders = answer.flatMap(([kind, folder]) => (kind === "inc" && folder ? folder : []));
    return [...folders, ...["Config.pm", "Config_heavy.pl"].map((file) => path.join(config.archlibexp ?? "", file))];
  },
  versions({ rows }) {
    const files = rows.flat().filter((field) => path.isAbsolute(field));
    return files.some((file) => COMPUTED_VERSION.test(readSource(file))) ? undefined : files;
  },
  cpanfile({ rows }) {
    const text = rows.flat().join("\n");
    return selfContainedLoads(text) && !/(?<![\w-])-[a-z]\b|\bglob\b|<.*\*.*>/.test(text) ? [] : undefined;
  },
};

function stampOf(file: string): string {
  try {
    return lastingStamp(fs.statSync(file));
  } catch {
    return "";
  }
}

export class Answers {
  private readonly entries: Map<string, Entry>;

  constructor(private readonly file: string) {
    this.entries = new Map(readStored<[string, Entry][]>(file, LAYOUT));
  }

  /** The answer that still holds, or else the one that `ask` gets. */
  async recall(question: Question, ask: () => Promise<string[][]>): Promise<string[][]> {
    const { perl, script, env, rows } = question;
    const groundsOf = GROUNDS[path.basename(script, ".pl")];
    if (!groundsOf || env.PERL5OPT) return ask(); // PERL5OPT can run any code.
    const key = sha256(JSON.stringify([perl, script, lastingVariables(env), rows]));
    const known = this.entries.get(key);
    if (known?.stamps.every(([file, stamp]) => stampOf(file) === stamp)) return known.answer;

    const started = Date.now();
    const answer = await ask();
    const grounds = groundsOf(question, answer);
    const isSettled = (file: string) => (fs.statSync(file, { throwIfNoEntry: false })?.ctimeMs ?? 0) < started;
    if (!grounds?.every(isSettled)) return answer;
    this.entries.delete(key);
    this.entries.set(key, { answer, stamps: [perl, script, ...grounds].map((file) => [file, stampOf(file)]) });
    store(this.file, LAYOUT, [...this.entries].slice(-MOST_KEPT));
    return answer;
  }
}
