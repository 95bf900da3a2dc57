// Has Dist::Zilla or Minilla write the distribution again, from a copy of the checkout with some edits reverted.

import fs from "node:fs";
import path from "node:path";
import type { AuthoringContext, AuthoringTool } from "../../builders/authoring-tool.ts";
import { prove } from "../../builders/prove.ts";
import { git } from "../../project/git.ts";
import { copyFile } from "../../system/files.ts";
import type { Runner } from "../../system/runner.ts";
import { isFile } from "../../system/text.ts";
import { NoSandbox, type SandboxOrigin, withSandbox } from "../sandbox.ts";
import type { TestedDir } from "../tested-dir.ts";
import { type FileWrites, writeFiles } from "./revert.ts";

type ToolSetup = Pick<AuthoringContext, "checkout" | "tag" | "perl" | "platform" | "env" | "scratch">;

/** The tool gets the plugins that the first build had. Nothing is installed for it. */
export function regenerator(tool: AuthoringTool, sources: TestedDir, setup: ToolSetup, runner: Runner) {
  const { checkout, tag, perl, platform, env, scratch } = setup;
  const nothing = async () => {};

  /** A plugin may ask git for the files. The copy shares the user's repository, so it gets an index of its own. */
  async function ownIndex(dir: string, index: string, writes: FileWrites) {
    const users = await git(["rev-parse", "--git-path", "index"], checkout.dir, env, platform);
    if (users) copyFile(path.resolve(checkout.dir, users.trim()), index);
    const variables = { ...env, GIT_INDEX_FILE: index };
    await git(["update-index", "--add", "--remove", "--info-only", "--", ...writes.keys()], dir, variables, platform);
    return variables;
  }

  const generate = (writes: FileWrites, folder: string) =>
    withSandbox(
      { content: sources, builder: prove, tools: { perl, platform, env, scratch }, place: scratch },
      [{ editFiles: (dir) => writeFiles(dir, writes) }],
      async ({ dir, root }) => {
        const files = [...new Set([...checkout.files, ...writes.keys()])].filter((file) =>
          isFile(path.join(dir, file)),
        );
        const indexed = await ownIndex(dir, path.join(root, "index"), writes);
        await tool({
          checkout: { ...checkout, dir, files },
          folder,
          tag,
          perl,
          platform,
          env,
          scratch: fs.mkdtempSync(path.join(root, "tool-")),
          ensureInstalled: nothing,
          installAndSave: nothing,
          ensureConfigurable: nothing,
          async run(command, _config, succeeded = () => true) {
            const index = command.cwd === dir && { GIT_INDEX_FILE: indexed.GIT_INDEX_FILE };
            const outcome = await runner.run({ ...command, env: { ...command.env, ...index } });
            if (!outcome.ok || !succeeded()) throw new NoSandbox("The distribution could not be written again.");
            return outcome.lines();
          },
        });
        return folder;
      },
    );
  return (writes: FileWrites): SandboxOrigin["content"] => ({
    unpackInto: (parent) => generate(writes, path.join(parent, "generated")),
  });
}
