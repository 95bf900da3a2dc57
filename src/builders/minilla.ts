// Minilla: has its own dist action write the distribution.

import path from "node:path";
import { failure } from "../findings/finding.ts";
import { sourceTime } from "../project/checkout.ts";
import { git } from "../project/git.ts";
import { copyFile, entriesOf } from "../system/files.ts";
import type { AuthoringContext } from "./authoring-tool.ts";

/** Has Minilla pack the distribution, and returns the unpacked folder. It rewrites tracked files, so it gets a copy. */
export async function buildWithMinilla(context: AuthoringContext): Promise<string> {
  const { checkout, env, platform, scratch } = context;
  const needed = ["Minilla", "Software::License"].map((module) => ({
    module,
    range: "0",
    place: { file: "minil.toml" },
  }));
  await context.finishAndCache(needed);

  // Minilla takes the default name from the folder's, and the files from git.
  const copy = path.join(scratch, "minilla", path.basename(checkout.dir));
  for (const file of checkout.files) copyFile(path.join(checkout.dir, file), path.join(copy, file));
  const origin = (await git(["config", "--get", "remote.origin.url"], checkout.dir, env, platform))?.trim();
  // Minilla writes the origin into META, which takes only a URL, and must not hold a login.
  const remote =
    origin && /^\w+:\/\/|@/.test(origin)
      ? [["remote", "add", "origin", origin.replace(/\/\/[^/@]*:[^/@]*@/, "//")]]
      : [];
  for (const args of [["init", "-q"], ["add", "-Af"], ...remote]) {
    if ((await git(args, copy, env, platform)) === undefined)
      throw failure("required-command", "Minilla needs a working git.");
  }

  // Minilla writes the time into Changes, and the same commit must give the same bytes.
  const clock = `*Minilla::WorkDir::_build_changes_time = sub { scalar Time::Piece::gmtime(${sourceTime(checkout, env)}) };`;
  const program = `${checkout.commitTime ? clock : ""} Minilla::CLI->new->run(@ARGV)`;
  const args = ["-MMinilla::CLI", "-MMinilla::WorkDir", "-e", program, "--", "--no-auto-install", "dist", "--no-test"];
  const tarball = () => entriesOf(copy).find(({ name }) => name.endsWith(".tar.gz") && !checkout.files.includes(name));
  const command = { title: "minil dist", file: context.perl.path, args, cwd: copy, env };
  await context.run(command, "minil.toml", () => tarball() !== undefined);
  const { unpack } = await import("../system/archive.ts");
  return unpack(path.join(copy, tarball()?.name ?? ""), path.join(scratch, "generated"));
}
