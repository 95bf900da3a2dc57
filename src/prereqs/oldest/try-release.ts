// Installs one given release, and checks that it is what then loads.

import path from "node:path";
import { Failure, failure } from "../../findings/finding.ts";
import { libOf } from "../../perl/environment.ts";
import { askPerl } from "../../perl/helper.ts";
import { checkVersions } from "../../perl/versions.ts";
import { relativeTo } from "../../system/files.ts";
import type { Runner } from "../../system/runner.ts";
import { Unavailable } from "../download.ts";
import { findModule, isInCore } from "../library.ts";
import { downloadRelease } from "../mirror-index.ts";
import type { PrefixInstaller } from "../prefix-installer.ts";
import { distOf, releaseOf } from "../releases.ts";
import type { Candidate, Group } from "./candidates.ts";

export interface Rejection {
  candidate: Candidate;
  /** Not on the mirror; for a later Perl; or does not build or load. */
  kind: "absent" | "too-new" | "broken";
  why: string;
}

/** Every build and test needs these, and an old copy of a core module can break them. */
const ESSENTIALS = ["ExtUtils::MakeMaker", "File::Temp", "Test::Harness", "Test::More"];

/** For each candidate, the module that Perl would load from elsewhere or in another version, if there is one. */
export async function wronglyLoaded(candidates: Candidate[], { search, releases }: PrefixInstaller) {
  const wanted = candidates.flatMap(({ release, versions }) =>
    Object.entries(versions).map(([module, version]) => ({ release, module, range: `== ${version}` })),
  );
  const questions = wanted.map(({ module }) => [module]);
  const files = questions.length ? await askPerl(search, "loads", questions) : [];
  const found = wanted.map((item, index) => ({ ...item, file: files[index]?.[0] ?? "" }));
  const answers = await checkVersions(search, found);
  const loaded = found.map((item, index) => ({
    ...item,
    ...answers[index],
    inPrefix: item.file !== "" && relativeTo(search.prefix, path.resolve(item.file)) !== undefined,
  }));
  return candidates.map(({ release }) => {
    const isMixed = releases.some((other) => distOf(other) === distOf(release) && other !== releaseOf(release));
    return loaded.find((item) => item.release === release && (isMixed || !item.satisfied || !item.inPrefix));
  });
}

async function whyNotLoaded(modules: string[], { search }: PrefixInstaller): Promise<string | undefined> {
  const questions = modules.map((module) => [module, "load"]);
  const answers = await askPerl(search, "loads", questions).catch(() => [["", "It crashes Perl."]]);
  search.signal.throwIfAborted();
  const [words] = answers.find(([, error]) => error)?.[1]?.split("\n", 1) ?? [];
  return words?.replace(/ \(@INC .*/, "").replaceAll(`${libOf(search.prefix, search.platform)}/`, "");
}

/** Undefined when the release is now in the installer's prefix, and works. */
export async function tryRelease(
  candidate: Candidate,
  { requirements }: Group,
  installer: PrefixInstaller,
  runner: Runner,
): Promise<Rejection | undefined> {
  const { release } = candidate;
  const { settings, prefix } = installer;
  const [first] = requirements;
  const modules = Object.keys(candidate.versions);
  const isCore = modules.some((module) => isInCore(module, settings.perl));
  const reject = (kind: Rejection["kind"], why: string) => ({ candidate, kind, why });

  if (!installer.releases.includes(releaseOf(release)) || (await wronglyLoaded([candidate], installer))[0]) {
    // The installers take a missing file for an outage, and try again and again.
    const absent = await downloadRelease(release, settings).then(
      () => undefined,
      (error) => {
        if (error instanceof Unavailable && error.isAbsent) return reject("absent", error.message);
        throw error instanceof Unavailable ? failure("mirror-unreachable", error.message, first.place) : error;
      },
    );
    if (absent) return absent;
    runner.log(`Installing ${releaseOf(release)}`);
    const order = { release, missing: [{ ...first, chain: [] }], apart: isCore };
    const [problem] = await installer.installRelease(order, runner);
    if (problem?.code === "mirror-unreachable") throw new Failure([problem]);
    if (problem) return reject(problem.code === "perl-too-old" ? "too-new" : "broken", problem.message);

    const [other] = await wronglyLoaded([candidate], installer);
    if (
      other?.file &&
      !other.inPrefix &&
      findModule(other.module, installer.search.folders) !== path.normalize(other.file)
    ) {
      const message = `${releaseOf(release)} is installed in ${prefix.path}, but Perl loads ${other.file} in its place.`;
      throw failure("oldest-displaced", message, first.place);
    }
    if (other) return reject("broken", `After its install, Perl finds ${other.module} ${other.version || "nowhere"}.`);
  }
  const error = await whyNotLoaded([...modules, ...(isCore ? ESSENTIALS : [])], installer);
  return error === undefined ? undefined : reject("broken", `It installs, but does not load: ${error}`);
}
