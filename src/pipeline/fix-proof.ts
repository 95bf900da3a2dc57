// Proves edits of the files that declare prerequisites: configures a copy with them, and compares it with one without.

import fs from "node:fs";
import path from "node:path";
import { configureOnce } from "../build/configure-and-build.ts";
import { builderFor } from "../builders/all-builders.ts";
import type { Edited, FileEdit } from "../edits/apply.ts";
import { isOldPlusNew } from "../edits/expected-prereqs.ts";
import { Failure } from "../findings/finding.ts";
import { withoutPodAndComments } from "../perl/pod.ts";
import { readDeclarations } from "../prereqs/collect.ts";
import { readCpanfile } from "../prereqs/cpanfile.ts";
import { isGeneratedScript } from "../project/generated-script.ts";
import type { Prereq } from "../project/requirement.ts";
import { type Sandbox, withSandbox } from "../reruns/sandbox.ts";
import { LimitExceeded } from "../system/errors.ts";
import { remove } from "../system/files.ts";
import { isFile, readSource } from "../system/text.ts";
import type { RunContext } from "./context.ts";
import { generateWithoutSaving } from "./generate.ts";
import { runnerFor } from "./stage.ts";

export const needsProof = ({ file }: FileEdit): boolean => /^(Makefile\.PL|Build\.PL|cpanfile|dist\.ini)$/.test(file);

/** Perl, a limit or the system said no. That costs a fix, but never the run. */
export const isRefusal = (error: unknown): boolean =>
  error instanceof Failure || error instanceof LimitExceeded || "syscall" in Object(error);

const NO_CPANFILE = { prereqs: [], features: [] };

type DeclarationReader = (sandbox: Sandbox) => Promise<Prereq[] | undefined>;

export class FixProof {
  private readonly unedited = new Map<DeclarationReader, Prereq[] | undefined>();

  /** `script` is the checkout's configure script, or empty where an authoring tool writes it. */
  constructor(
    private readonly context: RunContext,
    private readonly script: string,
  ) {}

  async holds({ files, declarations }: Edited, mayGrow: boolean): Promise<boolean> {
    const has = (name: string) => files.some(({ file }) => file === name);
    const text = readSource(this.context.checkout.dir, this.script);
    // A script that a tool wrote does not change with the tool's own files, until the author runs the tool again.
    const readsCpanfile = !isGeneratedScript(text) && /cpanfile/i.test(withoutPodAndComments(text));
    const isConfigured = this.script ? has(this.script) || (has("cpanfile") && readsCpanfile) : files.some(needsProof);
    for (const read of [...(has("cpanfile") ? [this.readCpanfile] : []), ...(isConfigured ? [this.configure] : [])]) {
      if (!this.unedited.has(read)) this.unedited.set(read, await this.inCopy([], read));
      const [before, after] = [this.unedited.get(read), await this.inCopy(files, read)];
      // A script that did not run before has no prerequisites to keep.
      if (!after || !(before ? isOldPlusNew(before, after, declarations, mayGrow) : declarations.length === 0))
        return false;
    }
    return true;
  }

  private readonly readCpanfile: DeclarationReader = async ({ dir }) => (await readCpanfile(this.context, dir)).prereqs;

  private readonly configure: DeclarationReader = async (sandbox) => {
    const { context } = this;
    const runner = runnerFor(context, "configure").aside({ log: () => {} });
    const checkout = { ...context.checkout, dir: sandbox.dir };
    // The run has already installed what a tool needs to configure it.
    const copy = {
      name: context.builderName,
      checkout,
      scratch: sandbox.root,
      tag: context.tag,
      supply: async () => {},
    };
    const dir = (await generateWithoutSaving(context, copy, runner)) ?? sandbox.dir;
    const builder = builderFor(context.builderName, dir);
    const buildDir = { ...sandbox.buildDir, dir };
    const { findings } = await configureOnce({ builder, buildDir, sources: sandbox.sources }, context.build, runner);
    if (findings.length > 0) return undefined;
    return (await readDeclarations(buildDir, builder, NO_CPANFILE, () => undefined)).prereqs;
  };

  /** Undefined where the copy cannot be made or configured. */
  private async inCopy(files: FileEdit[], read: DeclarationReader): Promise<Prereq[] | undefined> {
    const { checkout, originals, incremental, env, perl, platform, scratch, signal, builderName } = this.context;
    const content = {
      dir: checkout.dir,
      files: checkout.files,
      checkout,
      originalOf: (file: string) => originals.copyOf(file),
      products: [...incremental.tree.products.keys()],
      since: Infinity,
    };
    function editFiles(dir: string): void {
      const restored = originals.overwritten.filter((file) => isFile(originals.copyOf(file)));
      const contents = [
        ...restored.map((file) => [file, fs.readFileSync(originals.copyOf(file))] as const),
        ...files.map(({ file, after }) => [file, Buffer.from(after, "latin1")] as const),
      ];
      for (const [file, bytes] of contents) {
        remove(path.join(dir, file));
        fs.writeFileSync(path.join(dir, file), bytes);
      }
    }
    // Only a placeholder where a tool has yet to write the script.
    const builder = builderFor(this.script ? builderName : "prove", checkout.dir);
    const origin = { content, builder, tools: { env, perl, platform, scratch }, place: scratch };
    try {
      return await withSandbox(origin, [{ editFiles }], read);
    } catch (error) {
      if (isRefusal(error) && !signal.aborted) return undefined;
      throw error;
    }
  }
}
