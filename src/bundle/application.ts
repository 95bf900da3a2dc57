// Chooses the files of an application that go into its bundle, and gives it a name and a version.

import path from "node:path";
import { type Finding, finding } from "../findings/finding.ts";
import type { PerlAccess } from "../perl/helper.ts";
import { moduleOfFile } from "../perl/names.ts";
import { readPerl } from "../perl/source/reading.ts";
import type { Checkout } from "../project/checkout.ts";
import { isInTests } from "../project/folders.ts";
import { requireGit } from "../project/git.ts";
import { type Identity, sameVersion } from "../project/identity.ts";
import type { VersionTag } from "../project/trial.ts";
import { realPath, within } from "../system/files.ts";
import { isFile, listSome, readSource } from "../system/text.ts";
import { skippedFiles } from "../tarball/manifest-skip.ts";
import { reasonNotToShip } from "../tarball/never-ship.ts";
import type { BundleFiles } from "./layout.ts";

/** Carton's own folders. They hold the prerequisites of the tests too, and the bundle brings its own. */
const OF_CARTON = /^(local\/(lib\/perl5|bin|man|cache)|vendor\/cache)\//;
/** With no git to say what is tracked, these are taken as one developer's settings. */
const LOCAL_SETTINGS = /(^|\/)(\.env(\.[^/]*)?|[^/]+\.env)$/;
/** Matches `templates/index.html.ep`, `public/app.css` and `bin/app.psgi`. */
const OF_WEB_APPLICATION = /^(templates|views|public)\/|^(bin\/)?[^/]+\.psgi$/;
/** Windows allows a command line 32,767 characters. */
const PATHS_AT_ONCE = 100;

/** `docs/` and `docs/api/` for docs/api/index.html. */
const foldersOf = (file: string) => [...file.matchAll(/\//g)].map(({ index }) => file.slice(0, index + 1));

/** Those of `files` that `git archive` would leave out, by their own attribute or by a folder's. */
async function exportIgnored({ env, platform }: PerlAccess, dir: string, files: string[]): Promise<Set<string>> {
  const paths = [...new Set(files.flatMap((file) => [...foldersOf(file), file]))];
  const marked = new Set<string>();
  for (let at = 0; at < paths.length; at += PATHS_AT_ONCE) {
    const question = ["check-attr", "-z", "export-ignore", "--", ...paths.slice(at, at + PATHS_AT_ONCE)];
    const answer = await requireGit(question, dir, env, platform);
    for (const [, name = "", value] of answer.matchAll(/([^\0]*)\0[^\0]*\0([^\0]*)\0/g))
      if (value === "set") marked.add(name);
  }
  return new Set(files.filter((file) => [...foldersOf(file), file].some((name) => marked.has(name))));
}

/** Each tracked symlink as the tracked files that it leads to, by their paths from the repository's root. */
async function followLinks({ env, platform }: PerlAccess, { dir, root, fromGit }: Checkout) {
  const ask = (args: string[], where: string) => requireGit(["ls-files", "-z", ...args], where, env, platform);
  const entries = fromGit ? (await ask(["--stage"], dir)).split("\0") : [];
  const links = entries.flatMap((entry) => /^120000 .*?\t(.*)/s.exec(entry)?.[1] ?? []);
  const tracked = links.length ? (await ask(["--recurse-submodules"], root)).split("\0") : [];
  return links.map((link) => {
    const real = realPath(path.join(dir, link));
    const target = real && within(root, real);
    const below = tracked.filter((file) => target && `${file}/`.startsWith(`${target}/`));
    const plain = below.filter((file) => isFile(path.join(root, file)));
    const safe = plain.filter((file) => tracked.includes(within(root, realPath(path.join(root, file)) ?? "") ?? "\0"));
    return { link, files: safe.map((file) => ({ name: link + file.slice(target?.length), file })) };
  });
}

/** The tracked files, less the tests and what MANIFEST.SKIP or export-ignore leaves out. */
export async function applicationFiles(
  access: PerlAccess,
  checkout: Checkout,
  prefix: string,
  originalOf: (file: string) => string,
): Promise<{ files: BundleFiles; findings: Finding[] }> {
  const { dir, root, fromGit } = checkout;
  const links = await followLinks(access, checkout);
  const all: BundleFiles = new Map(
    checkout.files.map((file) => [file, { from: originalOf(file), executable: checkout.executable.get(file) }]),
  );
  for (const { link, files } of links) {
    all.delete(link);
    for (const { name, file } of files) all.set(name, { from: path.join(root, file) });
  }
  const broken = links.flatMap(({ link, files }) => (files.length ? [] : link));
  const isWanted = (file: string) =>
    !isInTests(file) && !OF_CARTON.test(file) && (fromGit || !LOCAL_SETTINGS.test(file));
  const names = [...all.keys(), ...broken].filter(isWanted);
  const ignored = fromGit ? await exportIgnored(access, dir, names) : new Set();
  const skipped = checkout.files.includes("MANIFEST.SKIP") ? await skippedFiles(access, dir, names) : new Map();
  const kept = new Set(names.filter((file) => !ignored.has(file) && !skipped.has(file)));
  return {
    files: new Map([...all].filter(([file]) => kept.has(file) && !reasonNotToShip(file, checkout, prefix))),
    findings: broken
      .filter((file) => kept.has(file))
      .map((file) => finding("bundle-link", `${file} leads to no tracked file, so it is not in the bundle.`, { file })),
  };
}

/** For a distribution: the files of a web application that it tracks, but whose names are not among those it installs. */
export function leftOutOfInstall(tracked: string[], installed: BundleFiles): Finding[] {
  const names = new Set([...installed.keys()].map((file) => path.posix.basename(file)));
  const lost = tracked.filter((file) => OF_WEB_APPLICATION.test(file) && !names.has(path.posix.basename(file)));
  const message = `These files are not installed, so they are not in the bundle: ${listSome(lost)}.`;
  return lost.length ? [finding("bundle-left-out", message, { file: lost[0] })] : [];
}

/** The module that is named after the folder, or else the only one at the top of lib/. It must state a version. */
function mainModule({ dir, files }: Checkout): Identity | undefined {
  const modules = files.filter((file) => /^lib\/.*\.pm$/.test(file));
  const nameOf = (file: string) => moduleOfFile(file.slice("lib/".length)).replaceAll("::", "-");
  const letters = (text: string) => text.toLowerCase().replace(/[^a-z\d]/g, "");
  const depth = (file: string) => file.split("/").length;
  const top = modules.reduce((least, file) => Math.min(least, depth(file)), Infinity);
  const named = modules.filter((file) => letters(nameOf(file)) === letters(path.basename(dir)));
  const versioned = (named.length ? named : modules.filter((file) => depth(file) === top)).flatMap((file) => {
    const version = readPerl(readSource(dir, file)).version?.text;
    return version ? { name: nameOf(file), version } : [];
  });
  return versioned.length === 1 ? versioned[0] : undefined;
}

/** `known` is from META, or has only the folder's name. A tag names the version of what is released under it. */
export function applicationIdentity(known: Identity, checkout: Checkout, tag?: VersionTag): Identity {
  const stated = (known.version ? known : mainModule(checkout)) ?? known;
  const isAsTagged = !tag || (!tag.trial && sameVersion(tag.version, stated.version));
  const version = isAsTagged ? stated.version : tag.version.replace(/^v/, "") + (tag.trial ?? "");
  const safe = (text: string) => text.replace(/[^\w.+-]+/g, "-").replace(/^[.-]+/, "");
  return { name: safe(stated.name) || "app", version: safe(version) || "0" };
}
