import path from "node:path";
import { diagnoseCommand } from "../diagnose/commands.ts";
import { Failure, failure } from "../diagnose/finding.ts";
import { SourceMap } from "../diagnose/source-map.ts";
import { copyFile, entriesOf } from "../files.ts";
import type { Job } from "../job.ts";
import { withPrefix } from "../perl/environment.ts";
import type { Runner } from "../process/runner.ts";
import { git, sourceTime } from "../project/checkout.ts";

/** Has Minilla pack the distribution, and returns the unpacked folder. It rewrites tracked files, so it gets a copy. */
export async function buildWithMinilla(job: Job, runner: Runner): Promise<string> {
  const { checkout, tools, platform } = job;
  const needed = ["Minilla", "Software::License"].map((module) => ({
    module,
    range: "0",
    place: { file: "minil.toml" },
  }));
  await tools.settle([...needed, ...job.toolRequirements], runner);

  // Minilla takes the default name from the folder's, and the files from git.
  const copy = path.join(job.scratch, "minilla", path.basename(checkout.dir));
  for (const file of checkout.files) copyFile(path.join(checkout.dir, file), path.join(copy, file));
  const origin = (await git(["config", "--get", "remote.origin.url"], checkout.dir, job.env, job))?.trim();
  // Minilla writes the origin into META, which takes only a URL, and must not hold a login.
  const remote =
    origin && /^\w+:\/\/|@/.test(origin)
      ? [["remote", "add", "origin", origin.replace(/\/\/[^/@]*:[^/@]*@/, "//")]]
      : [];
  for (const args of [["init", "-q"], ["add", "-Af"], ...remote]) {
    if ((await git(args, copy, job.env, job)) === undefined)
      throw failure("required-command", "Minilla needs a working git.");
  }

  // Minilla writes the time into Changes, and the same commit must give the same bytes.
  const clock = `*Minilla::WorkDir::_build_changes_time = sub { scalar Time::Piece::gmtime(${sourceTime(checkout, job.env)}) };`;
  const program = `${checkout.commitTime ? clock : ""} Minilla::CLI->new->run(@ARGV)`;
  const args = ["-MMinilla::CLI", "-MMinilla::WorkDir", "-e", program, "--", "--no-auto-install", "dist", "--no-test"];
  const outcome = await runner.run({
    title: "minil dist",
    file: job.perl.path,
    args,
    cwd: copy,
    env: withPrefix(job.env, tools.prefix.path, platform),
  });
  const tarball = entriesOf(copy).find(({ name }) => name.endsWith(".tar.gz") && !checkout.files.includes(name));
  if (!outcome.ok || !tarball) {
    throw new Failure(
      diagnoseCommand(outcome, new SourceMap(checkout, copy, platform), "configure-failed", "minil.toml"),
    );
  }
  const { unpack } = await import("../package/unpack.ts");
  return unpack(path.join(copy, tarball.name), path.join(job.scratch, "generated"));
}
