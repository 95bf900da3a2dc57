// The rule for trial releases, and what a tag says of the release that it names.

/** Matches `-TRIAL` and `-TRIAL2`. */
export const TRIAL_SUFFIX = String.raw`-TRIAL\d*`;
const AT_END = new RegExp(`${TRIAL_SUFFIX}$`);
/** Matches `1.02`, `v1.02-TRIAL2` and `Demo-Sum-1.02`. */
const TAG = new RegExp(String.raw`^(?:(?<name>.+)-)?(?<version>v?\d+(?:[._]\d+)*)(?<trial>${TRIAL_SUFFIX})?$`);

export interface VersionTag {
  tag: string;
  /** The distribution, where the tag has it before the version. */
  name?: string;
  /** With its v, if it has one. */
  version: string;
  /** The -TRIAL suffix, with its number. */
  trial?: string;
}

export const withoutTrial = (text: string): string => text.replace(AT_END, "");

/** PAUSE's rule for a developer release. It goes by the tarball's name alone; `stem` is that, less .tar.gz. */
export const isTrial = (stem: string): boolean => /\d\.\d+_\d/.test(stem) || AT_END.test(stem);

/** Whether META's release_status keeps a release from the index. */
export const isUnstable = (releaseStatus = "stable"): boolean => releaseStatus !== "stable";

/** Those of `tags` that name a version. A commit that was a trial first and a release later is the release. */
export function versionTags(tags: string[]): VersionTag[] {
  const named = tags.flatMap((tag) => {
    const { name, version, trial } = TAG.exec(tag)?.groups ?? {};
    return version ? { tag, name, version, trial } : [];
  });
  const rank = ({ trial }: VersionTag) => (trial ? Number(trial.replace(/\D/g, "")) : Number.MAX_SAFE_INTEGER);
  return named.sort((a, b) => rank(b) - rank(a));
}

/** The tarball's name, less .tar.gz. PAUSE takes a name once, so a second trial keeps the number that its tag has. */
export function stemFor(name: string, version: string, releaseStatus: string | undefined, tag?: VersionTag): string {
  const stem = `${name}-${version}`;
  return isUnstable(releaseStatus) && !isTrial(stem) ? `${stem}${tag?.trial ?? "-TRIAL"}` : stem;
}
