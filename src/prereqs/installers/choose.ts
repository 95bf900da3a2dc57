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
import { cpanm } from "./cpanm.ts";
import { cpm } from "./cpm.ts";
import type { Installer } from "./installer.ts";
import { pinnedFor, UPSTREAM } from "./pinned.ts";

/** Finds or fetches the installer when it is first needed, and keeps it for the run. */
export class InstallerChoice {
  private chosen?: Promise<Installer>;
  private hasDownloaded = false;
  /** Scripts that were run and could not start, with the reason. */
  private readonly broken = new Map<string, string>();

  constructor(
    private readonly settings: InstallSettings,
    private readonly toolsFolder: string,
  ) {}

  get(runner: Runner): Promise<Installer> {
    this.chosen ??= this.choose(runner);
    return this.chosen;
  }

  /** The next `get` gives the next in the order, or says why there is none. */
  reject({ script }: Installer, why: string): void {
    this.broken.set(script, why);
    this.chosen = undefined;
  }

  private async choose(runner: Runner): Promise<Installer> {
    const { settings, broken } = this;
    const { installer, mirror, installerUrl } = settings.options;
    const unusable = [...broken.values()];
    const unfetched: string[] = [];
    const noteUnfetched = (error: unknown) => {
      if (!(error instanceof Unavailable)) throw error;
      runner.log(error.message);
      unfetched.push(error.message);
    };
    if (installer !== "cpanm") {
      for await (const found of localCpms(settings, unusable)) if (!broken.has(found.script)) return found;
      const mayDownload = (!mirror || installerUrl) && !this.hasDownloaded;
      const fetched = mayDownload && (await downloadCpm(settings, runner).catch(noteUnfetched));
      if (mayDownload) this.hasDownloaded = true;
      if (fetched) return fetched;
    }
    if (installer !== "cpm") {
      const found =
        (await localCpanm(settings, unusable)) ??
        (await cpanmFromMirror(settings, this.toolsFolder, runner).catch(noteUnfetched));
      if (found) return found;
    }
    const sought = installer === "auto" ? "Neither cpm nor cpanm is" : `${installer} is not`;
    const lack = unusable.length ? ["No installer on PATH can be used.", ...new Set(unusable)] : [`${sought} on PATH.`];
    throw failure("no-installer", [...lack, ...unfetched].join(" "));
  }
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
  const { ok, stdout } = await capture(
    { file: settings.perl.path, args: [script, "--version"], env: settings.env },
    settings,
  );
  return ok ? pattern.exec(stdout)?.[1] : undefined;
}

const doesNotRun = (script: string, { perl }: InstallSettings) => `${script} does not run with Perl ${perl.version}.`;

/** Says in `unusable` why each one on PATH was passed over, as `localCpanm` does. */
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

async function localCpanm(settings: InstallSettings, unusable: string[]): Promise<Installer | undefined> {
  const { perl, env, platform } = settings;
  for (const script of scriptsOnPath("cpanm", settings)) {
    // A system's cpanm may need modules that only the system's Perl has. Only in doubt is it started to see.
    const source = readSource(script);
    const isWhole =
      source.includes('fatpacked{"App/cpanminus/script.pm"}') ||
      (source.includes("App::cpanminus::script") &&
        findModule("App::cpanminus::script", searchPath(perl, env, platform)));
    if (isWhole || (await versionOf(script, /App::cpanminus\) version (\S+)/, settings)))
      return cpanm(perl.path, script);
    unusable.push(doesNotRun(script, settings));
  }
  return undefined;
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
