// Minilla: has its own dist action write the distribution.

import fs from "node:fs";
import path from "node:path";
import { failure } from "../findings/finding.ts";
import { sourceTime } from "../project/checkout.ts";
import { git } from "../project/git.ts";
import { copyFile, entriesOf, writeFile } from "../system/files.ts";
import { isFile } from "../system/text.ts";
import type { AuthoringContext } from "./authoring-tool.ts";

/** Minilla takes the files, the repository's address and the contributors from git. So `copy` becomes a repository. */
async function makeRepository(copy: string, { checkout, env, platform }: AuthoringContext): Promise<void> {
  const ask = async (...args: string[]) => (await git(args, checkout.dir, env, platform))?.trim();
  async function change(...args: string[]) {
    if ((await git(args, copy, env, platform)) === undefined)
      throw failure("required-command", "Minilla needs a working git.");
  }
  const [origin, history] = await Promise.all([
    ask("config", "--get", "remote.origin.url"),
    checkout.commitTime ? ask("rev-parse", "HEAD", "--git-path", "objects", "--git-path", "shallow") : undefined,
    change("init", "-q"),
  ]);
  await change("add", "-Af");
  // The origin goes into META, which takes only a URL, and must not hold a login.
  if (origin && /^\w+:\/\/|@/.test(origin))
    await change("remote", "add", "origin", origin.replace(/^(https?:\/\/)[^/@]*@|(\/\/)[^/@]*:[^/@]*@/, "$1$2"));

  const [head, objects, shallow] = history?.split("\n") ?? [];
  if (!head || !objects || !shallow) return;
  writeFile(path.join(copy, ".git/objects/info/alternates"), `${path.resolve(checkout.dir, objects)}\n`);
  if (isFile(path.resolve(checkout.dir, shallow)))
    copyFile(path.resolve(checkout.dir, shallow), path.join(copy, ".git/shallow"));
  // Where the history cannot be shared, only the contributors are lost.
  await git(["update-ref", "HEAD", head], copy, env, platform);
}

/** Has Minilla pack the distribution, and unpacks that. It rewrites tracked files, so it gets a copy. */
export async function buildWithMinilla(context: AuthoringContext): Promise<void> {
  const { checkout, env, scratch } = context;
  const config = checkout.files.includes("minil.toml") ? "minil.toml" : "Build.PL";
  const needed = ["Minilla", "Software::License"].map((module) => ({ module, range: "0", place: { file: config } }));
  await context.installAndSave(needed);
  await context.ensureConfigurable();

  // Minilla takes the default name from the folder's.
  const copy = path.join(scratch, "minilla", path.basename(checkout.dir));
  for (const file of checkout.files) copyFile(path.join(checkout.dir, file), path.join(copy, file));
  await makeRepository(copy, context);

  // Minilla writes the time into Changes, and the same commit must give the same bytes.
  const clock = `*Minilla::WorkDir::_build_changes_time = sub { scalar Time::Piece::gmtime(${sourceTime(checkout, env)}) };`;
  // Its dist action has no switch for a trial. META's status is what makes one.
  const trial = String.raw`my $meta = \&Minilla::Project::cpan_meta; *Minilla::Project::cpan_meta = sub { $meta->($_[0], $_[1] || 'testing') };`;
  const program = [checkout.commitTime && clock, context.tag?.trial && trial, "Minilla::CLI->new->run(@ARGV)"];
  const modules = ["CLI", "Project", "WorkDir"].map((name) => `-MMinilla::${name}`);
  const args = [...modules, "-e", program.filter(Boolean).join(" "), "--", "--no-auto-install", "dist", "--no-test"];
  const tarball = () => entriesOf(copy).find(({ name }) => name.endsWith(".tar.gz") && !checkout.files.includes(name));
  const command = { title: "minil dist", file: context.perl.path, args, cwd: copy, env };
  await context.run(command, config, () => tarball() !== undefined);
  const { unpack } = await import("../system/archive.ts");
  const unpacked = await unpack(path.join(copy, tarball()?.name ?? ""), path.join(scratch, "minilla-tarball"));
  fs.renameSync(unpacked, context.folder);
}
