// Finds or fetches cpm or cpanm.

import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { failure } from "../../findings/finding.ts";
import { capture } from "../../system/capture.ts";
import { copyFile, entriesOf, sha256OfFile, walk } from "../../system/files.ts";
import { splitList } from "../../system/platform.ts";
import type { Runner } from "../../system/runner.ts";
import { isFile, readSource } from "../../system/text.ts";
import { download, Unavailable, withoutLogin } from "../download.ts";
import { findModule, searchPath } from "../library.ts";
import { downloadRelease, mirrorOf, readIndex } from "../mirror-index.ts";
import type { InstallSettings } from "../settings.ts";
import { vendoredPins } from "../vendor-cache.ts";
import { cpanm } from "./cpanm.ts";
import { cpm } from "./cpm.ts";
import type { Installer } from "./installer.ts";
import { pinnedFor, UPSTREAM } from "./pinned.ts";

/** Finds or fetches the installer when it is first needed, and keeps it until it proves unable to start. */
export function installerChoice(settings: InstallSettings, toolsFolder: string) {
  const unusable: string[] = [];
  let candidates: AsyncGenerator<Installer> | undefined;
  let chosen: Promise<Installer> | undefined;
  return {
    get(runner: Runner): Promise<Installer> {
      candidates ??= installersInOrder(settings, toolsFolder, unusable, runner);
      chosen ??= candidates.next().then(({ value }) => value);
      return chosen;
    },
    reject(why: string): void {
      unusable.push(why);
      chosen = undefined;
    },
  };
}
export type InstallerChoice = ReturnType<typeof installerChoice>;

/** After the last one it throws, with the reasons in `unusable`. */
async function* installersInOrder(settings: InstallSettings, toolsFolder: string, unusable: string[], runner: Runner) {
  const { installer, mirror, installerUrl } = settings.options;
  const unfetched: string[] = [];
  const noteUnfetched = (error: unknown): Installer[] => {
    if (!(error instanceof Unavailable)) throw error;
    runner.log(error.message);
    unfetched.push(error.message);
    return [];
  };
  const fetched = (download: Promise<Installer>) => download.then((found) => [found], noteUnfetched);
  if (installer !== "cpanm") yield* localCpms(settings, unusable);
  // With vendor/cache there may be no network, so nothing is fetched while the machine has an installer.
  const isVendored = !mirror && !installerUrl && vendoredPins(settings.options.directory) !== undefined;
  if (installer !== "cpm" && isVendored) yield* localCpanms(settings, unusable);
  if (installer !== "cpanm" && (!mirror || installerUrl)) yield* await fetched(downloadCpm(settings, runner));
  if (installer !== "cpm" && !isVendored) yield* localCpanms(settings, unusable);
  if (installer !== "cpm") yield* await fetched(cpanmFromMirror(settings, toolsFolder, runner));
  const sought = installer === "auto" ? "Neither cpm nor cpanm is" : `${installer} is not`;
  const lack = unusable.length ? ["No installer on PATH can be used.", ...new Set(unusable)] : [`${sought} on PATH.`];
  throw failure("no-installer", [...lack, ...unfetched].join(" "));
}

const SHEBANG = "#!.*perl";
const BATCH_WRAPPER = "@rem = '";
const SHELL_WRAPPER = String.raw`#!.*\n\s*eval 'exec .*perl`;
/** Matches `#!/usr/bin/perl`, and the starts that pl2bat and MakeMaker give a script. */
const PERL_SCRIPT = new RegExp(`^(?:${SHEBANG}|${BATCH_WRAPPER}|${SHELL_WRAPPER})`);

/** Perl scripts of this name on PATH. Ours runs them, whichever Perl their first line names. */
function scriptsOnPath(name: string, { env, platform }: InstallSettings): string[] {
  const files = splitList(env.PATH, platform).flatMap((folder) =>
    [name, ...(platform.windows ? [`${name}.bat`] : [])].map((file) => path.resolve(folder, file)),
  );
  return files.filter((file) => isFile(file) && PERL_SCRIPT.test(readSource(file)));
}

async function versionOf(script: string, pattern: RegExp, settings: InstallSettings): Promise<string | undefined> {
  const command = { file: settings.perl.path, args: [script, "--version"], env: settings.env };
  const { ok, stdout } = await capture(command, settings);
  return ok ? pattern.exec(stdout)?.[1] : undefined;
}

const doesNotRun = (script: string, { perl }: InstallSettings) => `${script} does not run with Perl ${perl.version}.`;

/** Says in `unusable` why each one on PATH was passed over, as `localCpanms` does. */
async function* localCpms(settings: InstallSettings, unusable: string[]): AsyncGenerator<Installer> {
  const { perl, options, toolCache } = settings;
  const pinned = pinnedFor(perl.version, options.installerVersion);
  const folder = path.join(toolCache, "cpm");
  const cached = entriesOf(folder)
    .map(({ name }) => path.join(folder, name, os.arch(), "cpm"))
    .filter(isFile);
  for (const script of [...scriptsOnPath("cpm", settings), ...cached]) {
    const hash = sha256OfFile(script);
    const known = pinned.find(({ sha256 }) => sha256 === hash);
    // Debian's cpm is a password manager. What is in the tool cache we put there, and it must be unchanged.
    const unpinned =
      known || cached.includes(script) || options.installerVersion
        ? undefined
        : await versionOf(script, /^cpm v?(\d\S*) \(/m, settings);
    const version = known?.tag ?? (/^0\.(?!99[789])/.test(unpinned ?? "") ? undefined : unpinned);
    if (version) yield cpm(perl.path, script, version);
    else if (cached.includes(script)) continue;
    else if (options.installerVersion) unusable.push(`${script} is not the release that installer-version names.`);
    else if (unpinned) unusable.push(`${script} is ${unpinned}, and 0.997 is needed.`);
    else unusable.push(doesNotRun(script, settings));
  }
}

async function downloadCpm(settings: InstallSettings, runner: Runner): Promise<Installer> {
  const { perl, options, toolCache } = settings;
  const pinned = pinnedFor(perl.version, options.installerVersion);
  const url = (options.installerUrl ?? UPSTREAM).replace(/\{version\}|%7Bversion%7D/g, pinned[0].tag);
  runner.log(`Fetching cpm from ${url}`);
  const file = await download(url, settings);
  const hash = sha256OfFile(file);
  const release = pinned.find(({ sha256 }) => sha256 === hash);
  if (!release) {
    const expected = pinned.map(({ tag, sha256 }) => `${tag} has ${sha256}`).join(", and ");
    throw failure("installer-checksum", `The SHA-256 checksum of ${url} is ${hash}, but cpm ${expected}.`);
  }
  try {
    const folder = path.join(toolCache, "cpm", release.versions[0] ?? release.tag, os.arch());
    copyFile(file, path.join(folder, "cpm"));
    fs.writeFileSync(`${folder}.complete`, "");
  } catch (error) {
    runner.log(`cpm is not kept in the tool cache: ${(error as Error).message}`);
  }
  return cpm(perl.path, file, release.tag);
}

async function* localCpanms(settings: InstallSettings, unusable: string[]): AsyncGenerator<Installer> {
  const { perl, env, platform } = settings;
  for (const script of scriptsOnPath("cpanm", settings)) {
    // A system's cpanm may need modules that only the system's Perl has. Only in doubt is it started to see.
    const source = readSource(script);
    const isWhole =
      source.includes('fatpacked{"App/cpanminus/script.pm"}') ||
      (source.includes("App::cpanminus::script") &&
        findModule("App::cpanminus::script", searchPath(perl, env, platform)));
    if (isWhole || (await versionOf(script, /App::cpanminus\) version (\S+)/, settings)))
      yield cpanm(perl.path, script);
    else unusable.push(doesNotRun(script, settings));
  }
}

/** App::cpanminus's tarball holds a script that runs as it is. */
async function cpanmFromMirror(settings: InstallSettings, toolsFolder: string, runner: Runner): Promise<Installer> {
  const kept = path.join(toolsFolder, "cpanm");
  if (!isFile(kept)) {
    const mirror = withoutLogin(mirrorOf(settings));
    runner.log(`Fetching App::cpanminus from ${mirror}`);
    const { unpack } = await import("../../system/archive.ts");
    const release = (await readIndex(settings, ({ module }) => module === "App::cpanminus"))[0]?.release;
    if (!release) throw new Unavailable(`${mirror} does not carry App::cpanminus.`);
    const tarball = await downloadRelease(release, settings);
    const folder = await unpack(tarball, `${tarball}-unpacked`);
    const script = walk(folder).find((file) => /^((bin|script)\/)?cpanm$/.test(file));
    if (!script) throw new Unavailable(`${release} holds no cpanm.`);
    copyFile(path.join(folder, script), `${kept}.${process.pid}`);
    fs.renameSync(`${kept}.${process.pid}`, kept);
  }
  return cpanm(settings.perl.path, kept);
}
