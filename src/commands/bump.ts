// `dist-build bump [VERSION]`: sets the next version in the distribution's files, and dates its entry in Changes.

import fs from "node:fs";
import path from "node:path";
import { chooseBuilder } from "../builders/all-builders.ts";
import { releasingToolOf } from "../builders/authoring-tool.ts";
import { pendingEntry, withDatedEntry } from "../edits/bump-changes.ts";
import { isVersion, metaWithVersion, nextVersion, versionStatements, withVersion } from "../edits/bump-version.ts";
import { findPerl } from "../perl/find.ts";
import { fileOfModule } from "../perl/names.ts";
import { areBelow } from "../perl/version-order.ts";
import { readMachine } from "../pipeline/request.ts";
import { changesFileIn } from "../project/changes.ts";
import { openCheckout } from "../project/checkout.ts";
import { isInInc, isSample } from "../project/folders.ts";
import { readMeta } from "../project/meta.ts";
import { BadInput } from "../system/errors.ts";
import { replaceFile } from "../system/files.ts";
import { listSome, readSource } from "../system/text.ts";
import type { Invocation } from "./invocation.ts";

const OWN_COMMANDS = {
  dzil: "Dist::Zilla sets the version of this distribution. Run `dzil release`, or `V=1.23 dzil release` to choose one.",
  minilla: "Minilla sets the version of this distribution. Run `minil release`, which asks for it.",
};
const SCRIPTS = ["Build.PL", "Makefile.PL"];
const METAS = ["META.json", "META.yml"];
/** Matches `VERSION_FROM => 'lib/Foo.pm'` and `all_from 'lib/Foo.pm'`. */
const VERSION_FROM = /\b(?:version_from|all_from)\b\W+?['"]([^'"$]+)['"]/i;
/** Matches `NAME => 'Foo::Bar'`, `module_name => 'Foo::Bar'` and `name 'Foo-Bar'`. */
const NAME = /\b(?:module_)?name\b\W+?['"]([\w:-]+)['"]/i;

/** The version is read, and no code is run. It is that of the module that the script names, or the script's own. */
async function currentVersion(dir: string, files: string[]): Promise<string | undefined> {
  const script = SCRIPTS.map((file) => readSource(dir, file)).join("\n");
  const name = NAME.exec(script)?.[1] ?? (await readMeta(dir, "META"))?.name ?? "";
  const module = fileOfModule(name.replaceAll("-", "::"));
  const shortest = files.filter((file) => /^lib\/.*\.pm$/.test(file)).sort((a, b) => a.length - b.length)[0];
  const versionIn = (file?: string) => file && versionStatements(readSource(dir, file))[0]?.version;
  const own = versionStatements(script, true).find(
    ({ at }) => !/::\w*VERSION\s*=\s*\W?$/.test(script.slice(Math.max(0, at - 40), at)),
  );
  return (
    versionIn(VERSION_FROM.exec(script)?.[1]) ||
    own?.version ||
    [`lib/${module}`, path.basename(module), shortest].map(versionIn).find(Boolean)
  );
}

/** Resolves to what it did, in words. */
export async function bump({ dir, inputs }: Invocation, wanted: string | undefined, dryRun: boolean): Promise<string> {
  chooseBuilder(dir, "auto");
  const tool = releasingToolOf(dir);
  if (tool) throw new BadInput(OWN_COMMANDS[tool]);
  if (wanted !== undefined && !isVersion(wanted))
    throw new BadInput(`${wanted} is not a version.`, "A version looks like 1.03, v1.2.3, or 1.03_01 for a trial.");
  const { env, platform } = readMachine(inputs);
  const { files } = await openCheckout(dir, dir, {}, env, platform);
  const from = await currentVersion(dir, files);
  if (!from || !isVersion(from))
    throw new BadInput(
      "The version is not a plain value, so it cannot be set.",
      "Write it as `our $VERSION = '1.02';` in the main module.",
    );

  // Latin-1 keeps every byte as it is.
  const read = (file: string) => fs.readFileSync(path.join(dir, file), "latin1");
  const changes = changesFileIn(dir);
  const pending = changes ? pendingEntry(read(changes)) : undefined;
  const context = { platform, signal: new AbortController().signal };
  const access = { ...context, env, perl: await findPerl(inputs.perl?.trim() || "perl", env, context) };
  const isHigher = async (version: string) => (await areBelow(access, [[from, version]]))[0];
  const planned =
    pending?.version && isVersion(pending.version) && (await isHigher(pending.version)) && pending.version;
  const to = wanted ?? (planned || nextVersion(from));
  if (to !== from && !(await isHigher(to)))
    throw new BadInput(
      `To Perl, ${to} is not higher than the present version, ${from}.`,
      `The next version would be ${nextVersion(from)}.`,
    );

  const isCode = (file: string) => !isSample(file) && !isInInc(file) && /\.(pm|pod)$|^(bin|scripts?)\//.test(file);
  const edits = new Map<string, string>();
  for (const file of files.filter((name) => isCode(name) || [...SCRIPTS, ...METAS].includes(name))) {
    const text = read(file);
    const edited = METAS.includes(file)
      ? metaWithVersion(text, from, to)
      : withVersion(text, from, to, SCRIPTS.includes(file));
    if (to.includes("_") && versionStatements(edited).some(({ version, isInPackage }) => isInPackage && version === to))
      throw new BadInput(
        `${file} has its version after \`package\`, where Perl does not allow ${to}.`,
        "For a trial, put -TRIAL in the tag.",
      );
    if (edited !== text) edits.set(file, edited);
  }
  const versioned = [...edits.keys()];
  const now = new Date();
  const today = new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
  // An entry with no date may be the present version's, in a file that never has dates.
  const entry = pending && (pending.version === undefined || pending.version === to || planned) ? pending : undefined;
  if (changes && entry) edits.set(changes, withDatedEntry(read(changes), entry.index, to, today));
  if (!dryRun) for (const [file, text] of edits) replaceFile(path.join(dir, file), Buffer.from(text, "latin1"));

  const [set, dated] = dryRun ? ["Would set", "Would date"] : ["Set", "Dated"];
  return `${[
    versioned.length
      ? `${set} the version from ${from} to ${to} in ${listSome(versioned, 10)}.`
      : `The version is ${to} already.`,
    entry
      ? `${dated} the entry for ${to} in ${changes}.`
      : `${changes ?? "Changes"} has no pending entry. Add one for ${to}.`,
    `Nothing is committed. To check the release before you tag it: dist-build --release pause --dry-run`,
  ].join("\n")}\n`;
}
