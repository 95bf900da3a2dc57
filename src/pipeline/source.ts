// Opens what a run works on, and plans its release.

import { chooseBuilder } from "../builders/all-builders.ts";
import { releasingToolOf } from "../builders/authoring-tool.ts";
import type { BuilderName } from "../builders/builder.ts";
import { failure } from "../findings/finding.ts";
import type { Ignores } from "../findings/ignores.ts";
import type { Options } from "../options/parse.ts";
import type { Checkout } from "../project/checkout.ts";
import { openCheckout, unpackedCheckout } from "../project/checkout.ts";
import { type VersionTag, versionTags } from "../project/trial.ts";
import type { ReleasePlan } from "../release/plan.ts";
import type { TaggedCommit } from "../release/tag.ts";
import type { SpawnContext } from "../system/child.ts";
import type { Env } from "../system/platform.ts";
import { listSome } from "../system/text.ts";
import type { GivenTarball } from "../tarball/given.ts";
import type { Host } from "./host.ts";

/** The word that the `builder` input takes beside the builders' names. */
export const AS_RELEASED = "release";

/** What is known of a run before it reads any file. `env` holds no secret. */
export interface RunRequest extends SpawnContext {
  options: Options;
  ignores: Ignores;
  host: Host;
  env: Env;
  /** For the files that are kept after the run: logs, reports and the tarball. */
  output: string;
  /** Removed when the run ends. */
  scratch: string;
  /** The `tarball` input, checked and unpacked. */
  given?: GivenTarball;
}

export interface Source {
  builderName: BuilderName;
  /** With a given tarball, its unpacked files. For a release from a terminal, a fresh clone of the tag. */
  checkout: Checkout;
  /** The tag that the checkout is at, where it names a version. */
  tag?: VersionTag;
  /** Undefined unless this run releases. */
  release?: ReleasePlan;
}

/** The tag that this run builds, and what it publishes. On a runner the ref gives the tag. In a terminal git does. */
export async function openRelease({ options, host, env, platform }: RunRequest) {
  const ref = env.GITHUB_REF;
  const tags = ref?.startsWith("refs/tags/") ? [ref.slice("refs/tags/".length)] : [];
  if (options.release.length === 0 && options.builder !== AS_RELEASED) return { tag: versionTags(tags)[0] };
  const { planRelease, requireFullRun } = await import("../release/plan.ts");
  const { allowingNoTag, findTags } = await import("../release/tag.ts");
  const found: TaggedCommit = ref ? { tags } : await findTags(options.directory, env, platform);
  const tagged = !ref && options.dryRun ? await allowingNoTag(found, options.directory, env, platform) : found;
  const release = planRelease(options, tagged, env);
  if (release && !options.tarball) requireFullRun(options);
  if (options.release.length && !release) host.log("This is not a tag, so nothing will be released.");
  return { tag: tagged.isEdited ? undefined : versionTags(tagged.tags)[0], release, tagged };
}

/** In a terminal the user's folder may differ from the tag, or change during the run. So a release uses a fresh clone. */
async function folderToRelease({ options, host, env, platform, scratch }: RunRequest, tagged?: TaggedCommit) {
  if (!tagged?.commit || tagged.isEdited) return options.directory;
  const { cloneForRelease } = await import("../release/tag.ts");
  const leftOut = tagged.untracked?.length
    ? ` It does not have what git does not track: ${listSome(tagged.untracked)}.`
    : "";
  host.log(
    `The release is built in a fresh clone of ${tagged.tagsSoFar ? "HEAD" : `the tag ${tagged.tags[0]}`}.${leftOut}`,
  );
  return cloneForRelease(options.directory, tagged.commit, scratch, env, platform);
}

/** A script beside dist.ini or minil.toml is there for contributors. It does not make the tarball that the author releases. */
function builderOfReleases(found: BuilderName, dir: string, builder: string): BuilderName {
  const tool = releasingToolOf(dir);
  if (!tool || found === "dzil" || (found === "minilla" && builder === found)) return found;
  if (builder === "auto" || builder === AS_RELEASED) return tool;
  const title = tool === "dzil" ? "Dist::Zilla" : "Minilla";
  throw failure("release-setup", `A ${title} project is released from ${title}'s build, not with builder ${found}.`, {
    hint: `Set builder to ${tool} or auto in the job that releases.`,
  });
}

export async function openSource(request: RunRequest): Promise<Source> {
  const { options, host, env, platform, given } = request;
  if (given) {
    // A tarball needs no authoring tool, so that choice is ignored. Every job can then have the same input.
    const wanted = ["makemaker", "module-build", "prove"].includes(options.builder) ? options.builder : "auto";
    return { builderName: chooseBuilder(given.folder, wanted), checkout: unpackedCheckout(given.folder, given.files) };
  }

  const { tag, release, tagged } = await openRelease(request);
  const dir = release ? await folderToRelease(request, tagged) : options.directory;
  const found = chooseBuilder(dir, options.builder === AS_RELEASED ? "auto" : options.builder);
  const checkout = await openCheckout(dir, host.workspace, options, env, platform);
  if (release && found === "prove") (await import("../release/plan.ts")).requireBundleRelease(release, options.bundle);
  if (options.zip && !options.bundle && (found === "prove" || options.distcheck === "false"))
    host.log("This run makes no tarball and no bundle, so there is nothing to zip.");
  const builderName =
    release || options.builder === AS_RELEASED ? builderOfReleases(found, dir, options.builder) : found;
  return { builderName, checkout, tag, release };
}
