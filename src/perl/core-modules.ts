// Asks which modules are, or were, in Perl's core, and at which versions.

import { setImmediate as nextTurn } from "node:timers/promises";
import type { PerlAccess } from "./helper.ts";
import { askPerl } from "./helper.ts";
import { perlNumber } from "./names.ts";

/** A module's time in Perl's core. Releases are numbers like `$]`, and 0 where there is none. */
export interface CoreHistory {
  isCore: boolean;
  since: number;
  removed: number;
}

/** What a Perl release has of a module, beside a version that is wanted. */
export interface CoreVersion {
  /** False where this Perl's Module::CoreList has not heard of the release, or the release lacks the module. */
  isKnown: boolean;
  version: string;
  isEnough: boolean;
  /** The first stable Perl with the wanted version. */
  enoughSince: number;
}

const release = (text = "") => (text ? perlNumber(text) : 0);

/** Module::CoreList is slow to load, so the questions of one turn of the event loop share a launch. */
export class CoreList {
  private batch?: { questions: string[][]; answers: Promise<string[][]> };

  constructor(private readonly access: PerlAccess) {}

  async history(module: string): Promise<CoreHistory> {
    const [isCore, since, removed] = await this.ask(["history", module]);
    return { isCore: isCore === "1", since: release(since), removed: release(removed) };
  }

  async versionIn(perl: number, module: string, wanted: string): Promise<CoreVersion> {
    const [isKnown, version = "", isEnough, since] = await this.ask(["version", module, String(perl), wanted]);
    return { isKnown: isKnown === "1", version, isEnough: isEnough === "1", enoughSince: release(since) };
  }

  private async ask(question: string[]): Promise<string[]> {
    if (!this.batch) {
      const questions: string[][] = [];
      const answers = nextTurn().then(() => {
        this.batch = undefined;
        return askPerl(this.access, "core", questions);
      });
      this.batch = { questions, answers };
    }
    const index = this.batch.questions.push(question) - 1;
    return (await this.batch.answers)[index] ?? [];
  }
}
