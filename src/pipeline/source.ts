// Opens what a run works on, and plans its release.

import { chooseBuilder } from "../builders/all-builders.ts";
import { releasingToolOf } from "../builders/authoring-tool.ts";
import type { BuilderName } from "../builders/builder.ts";
import { failure } from "../findings/finding.ts";
import type { Options } from "../options/parse.ts";
import type { Checkout } from "../project/checkout.ts";
import { openCheckout, unpackedCheckout } from "../project/checkout.ts";
import { type VersionTag, versionTags } from "../project/trial.ts";
import type { ReleasePlan } from "../release/plan.ts";
import type { SpawnContext } from "../system/child.ts";
import type { Env } from "../system/platform.ts";
import type { GivenTarball } from "../tarball/given.ts";
import type { Host } from "./host.ts";

/** The word that the `builder` input takes beside the builders' names. */
export const AS_RELEASED = "release";

/** What is known of a run before anything is looked at. `env` holds no secret. */
export interface RunRequest extends SpawnContext {
  options: Options;
  host: Host;
  env: Env;
  /** For what outlasts the run: logs, reports and the tarball. */
  output: string;
  /** Removed when the run ends. */
  scratch: string;
  /** The `tarball` input, checked and unpacked. */
  given?: GivenTarball;
}

export interface Source {
  builderName: BuilderName;
  /** With a given tarball, its unpacked files. */
  checkout: Checkout;
  /** The tag that the checkout is at, where it names a version. */
  tag?: VersionTag;
  /** Undefined unless this run releases. */
  release?: ReleasePlan;
}

/** The tags that this run builds, and what it publishes. A runner's ref says which; in a terminal git does, where a release is meant. */
export async function openRelease({
  options,
  host,
  env,
  platform,
}: RunRequest): Promise<Pick<Source, "tag" | "release">> {
  const ref = env.GITHUB_REF;
  const tags = ref?.startsWith("refs/tags/") ? [ref.slice("refs/tags/".length)] : [];
  if (options.release.length === 0 && options.builder !== AS_RELEASED) return { tag: versionTags(tags)[0] };
  const { findTags, planRelease, requireFullRun } = await import("../release/plan.ts");
  const tagged = ref ? { tags } : await findTags(options.directory, env, platform);
  const release = planRelease(options, tagged, env);
  if (release && !options.tarball) requireFullRun(options);
  if (options.release.length && !release) host.log("This is not a tag, so nothing will be released.");
  return { tag: tagged.isEdited ? undefined : versionTags(tagged.tags)[0], release };
}

/** A script beside dist.ini or minil.toml is a convenience for contributors: its tarball is not the author's. */
function builderOfReleases(found: BuilderName, { directory, builder }: Options): BuilderName {
  const tool = releasingToolOf(directory);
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
    // An authoring tool has done its work, so a job may name it for the checkout and the tarball alike.
    const wanted = ["makemaker", "module-build", "prove"].includes(options.builder) ? options.builder : "auto";
    return { builderName: chooseBuilder(given.folder, wanted), checkout: unpackedCheckout(given.folder, given.files) };
  }

  const found = chooseBuilder(options.directory, options.builder === AS_RELEASED ? "auto" : options.builder);
  const [checkout, { tag, release }] = await Promise.all([
    openCheckout(options.directory, host.workspace, options, env, platform),
    openRelease(request),
  ]);
  if (release && found === "prove") {
    throw failure("release-setup", "An application has no tarball to release.", {
      hint: "Add a Makefile.PL, or remove the release input.",
    });
  }
  const builderName = release || options.builder === AS_RELEASED ? builderOfReleases(found, options) : found;
  return { builderName, checkout, tag, release };
}
