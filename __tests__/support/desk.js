// A maintainer's own checkout, in which the CLI runs again and again.
import fs from "node:fs";
import path from "node:path";
import { plant } from "./perl.js";
import { brief } from "./step.js";
import { story } from "./test.js";
import { git } from "./world.js";

/** Perl that writes $HOME/waiting, and then waits for $HOME/go. */
export const WAIT =
  '{ open my $flag, ">", "$ENV{HOME}/waiting"; print $flag 1; close $flag; select undef, undef, undef, 0.02 until -e "$ENV{HOME}/go" }';

/** A test whose body gets a checkout of `files`, with the means to work in it. */
export function atDesk(title, files, body) {
  story(title, async (world) => {
    const { workspace, env } = world;
    world.checkout(files);
    const at = (file) => path.join(workspace, file);

    /** Runs the CLI. `commands` are those that it started, as the log names them. */
    async function run(args = [], options = {}) {
      const result = await world.cli(["--json", ...args], options);
      const report = JSON.parse(result.stdout);
      const commands = [...result.stderr.matchAll(/^\$ (.*)/gm)].map(([, command]) => command);
      return { ...result, report, commands, found: report.findings.map(brief) };
    }

    /** Writes files, with the date `when` if one is given. A change of undefined removes a file. */
    function edit(changes, when) {
      for (const [file, content] of Object.entries(changes)) {
        if (content === undefined) fs.rmSync(at(file));
        else plant(workspace, { [file]: content });
        if (when) fs.utimesSync(at(file), when, when);
      }
    }

    await body({
      ...world,
      at,
      run,
      edit,
      /** Makes no tarball, and does not look for the edit behind a failure. */
      quick: (args = [], options) => run(["--no-distcheck", "--base", "none", ...args], options),
      read: (file) => fs.readFileSync(at(file), "utf8"),
      git: (...args) => git(workspace, ...args),
      waiting: path.join(env.HOME, "waiting"),
      go: () => fs.writeFileSync(path.join(env.HOME, "go"), ""),
    });
  });
}
