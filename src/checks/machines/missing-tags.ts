// Check: a version that is too low because it is made from git's tags, and the clone has not fetched them.

import { type Finding, finding } from "../../findings/finding.ts";
import { git } from "../../project/git.ts";
import { escapeRegExp } from "../../system/text.ts";
import type { Uses } from "../shared/check.ts";

type MissingTagsFacts = Uses<"access" | "checkout" | "code" | "dist" | "script" | "sources">;

/** Matches `[Git::NextVersion]`, `git describe --tags` and `'git', 'tag'`. */
const READS_TAGS = /Git::NextVersion|VersionFromGit|\bgit\W+(describe|tag)\b/;

/** Takes the findings about a version below the last release's, and gives the reason where this is it. */
export async function explainByTags(lower: Finding[], facts: MissingTagsFacts): Promise<Finding[]> {
  const { access, checkout, code, dist, script, sources } = facts;
  const [first] = lower;
  if (!first || !checkout.fromGit) return lower;
  const files = ["dist.ini", script, code.main ?? ""].filter((file) => sources.has(file));
  // A plugin bundle hides its plugins. Then the sign is a version that the author has written nowhere.
  const isWritten = sources.findText(
    new RegExp(`version\\W.*(?<![\\d.])${escapeRegExp(dist.version)}(?![\\d.])`, "i"),
    files,
  );
  const bundle = dist.generated && !isWritten ? sources.findText(/^\s*\[@(?!Basic)/, ["dist.ini"]) : undefined;
  const place =
    sources.findText(
      READS_TAGS,
      files.filter((file) => file !== code.main),
    ) ?? bundle;
  if (!place) return lower;
  const tags = await git(["tag", "--merged", "HEAD"], checkout.dir, access.env, access.platform);
  if (tags?.trim() !== "") return lower;
  const message = `${first.message.split(" Perl compares")[0]} It is made from git's tags, and this clone has none in its history.\nTo see it: git tag --merged HEAD`;
  return [finding("tags-not-fetched", message, place)];
}
