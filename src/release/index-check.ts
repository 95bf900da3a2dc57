// Compares a tarball's packages with what PAUSE has indexed, and with who may upload them.

import path from "node:path";
import type { Finding } from "../findings/finding.ts";
import { finding, isError } from "../findings/finding.ts";
import type { PerlAccess } from "../perl/helper.ts";
import { checkVersions } from "../perl/versions.ts";
import type { IndexRow } from "../prereqs/index-rows.ts";
import { CPAN } from "../prereqs/installers/installer.ts";
import { isTrial } from "../project/trial.ts";
import { listSome } from "../system/text.ts";
import { mainPackageOf, type ReleaseCandidate, stemOf } from "./candidate.ts";
import type { Permission, Rows } from "./index-files.ts";
import { IndexFiles } from "./index-files.ts";
import { packagesSeenByPause, type SeenPackage } from "./pause-view.ts";
import type { PauseTarget } from "./plan.ts";
import { missingMainPackage } from "./tarball-faults.ts";

const SECONDS = 30;
/** The server whose index CPAN has. */
const PAUSE_HOST = "pause.perl.org";

const rowsOf = <Row>(rows: Rows<Row> | undefined, name: string) => rows?.get(name.toLowerCase()) ?? [];

/** Who owns a package that `user` may not upload. Empty if the name is free, or `user` may upload it. */
function otherOwners(permissions: Permission[], user?: string): string[] {
  if (permissions.some((item) => item.user.toUpperCase() === user)) return [];
  const owners = permissions.filter(({ isOwner }) => isOwner);
  return [...new Set((owners.length ? owners : permissions).map((item) => item.user))];
}

function foreignPackages(
  candidate: ReleaseCandidate,
  seen: SeenPackage[],
  permissions?: Rows<Permission>,
  user?: string,
) {
  const main = mainPackageOf(candidate);
  const isMain = (name: string) => name.toLowerCase() === main.toLowerCase();
  const all: (Pick<SeenPackage, "name"> & Partial<SeenPackage>)[] = seen.some(({ name }) => isMain(name))
    ? seen
    : [{ name: main }, ...seen];
  return all.flatMap(({ name, file, line }) => {
    const holders = otherOwners(rowsOf(permissions, name), user);
    if (holders.length === 0) return [];
    const lost = isMain(name) ? "anything in this release" : "it";
    const message = `${name} belongs to ${listSome(holders)}, and ${user} is not a co-maintainer, so PAUSE would not index ${lost}.`;
    const hint = isMain(name)
      ? `Ask ${holders[0]} for co-maintenance, or give the distribution another name.`
      : undefined;
    const place = (file && candidate.locate(file, line)) || { file: candidate.config };
    return finding("package-not-yours", message, { ...place, hint, level: isMain(name) ? "error" : "warning" });
  });
}

const isDecimal = (version: string) => /^\d+(\.\d+)?$/.test(version);

async function decreasedVersions(
  access: PerlAccess,
  candidate: ReleaseCandidate,
  seen: SeenPackage[],
  index?: Rows<IndexRow>,
) {
  const number = (version: string) => (version === "undef" ? "0" : version);
  const pairs = seen.flatMap(({ version, ...item }) => {
    const [old] = rowsOf(index, item.name);
    return version && old && old.version !== version && /^v?\d/.test(old.version) ? { ...item, version, old } : [];
  });
  // PAUSE compares equal numbers as text, so that 1.2 is below 1.20.
  const isShorter = (version: string, old: string) => isDecimal(version) && isDecimal(old) && version < old;
  const answers = await checkVersions(
    access,
    pairs.map(({ version, old }) => ({
      version: number(version),
      range: `${isShorter(version, old.version) ? ">" : ">="} ${old.version}`,
    })),
  );
  return pairs
    .filter((_, position) => !answers[position]?.satisfied)
    .map(({ name, version, old, file, line, versionLine }) => {
      const ours = version === "undef" ? "no version" : `version ${version}`;
      const message = `${name} has ${ours} here, but ${old.version} is indexed, from ${old.release}. PAUSE would keep that one.`;
      const place = candidate.locate(file, versionLine ?? line) ?? { file: candidate.config };
      return finding("version-below-index", message, place);
    });
}

/** What PAUSE would refuse to index. `given` is the `mirror` input. An index file that cannot be read gives only a notice. */
export async function checkIndex(
  access: PerlAccess,
  candidate: ReleaseCandidate,
  pause: Pick<PauseTarget, "url" | "user">,
  given?: string,
) {
  const { folder, files: shipped, metas } = candidate;
  // PAUSE does not index a trial.
  if (!metas[0] || isTrial(stemOf(candidate))) return [];
  const seen = packagesSeenByPause(folder, shipped, metas[0]);
  const { url, user } = pause;
  if (!given && new URL(url).hostname !== PAUSE_HOST) {
    const message = `CPAN does not have the index of ${url}, so versions and permissions were not checked.`;
    const hint = "The release goes on. Set mirror to the one that this server indexes.";
    return [...missingMainPackage(candidate, seen, false), finding("index-unread", message, { hint })];
  }
  const mirror = given ?? CPAN;
  const limit = AbortSignal.timeout(SECONDS * 1000);
  const files = new IndexFiles(mirror, AbortSignal.any([access.signal, limit]));
  const notices: Finding[] = [];
  const unread = (file: string, what: string) => (error: Error) => {
    const cause = (error.cause ?? error) as NodeJS.ErrnoException;
    const why = limit.aborted ? `it did not arrive in ${SECONDS} s` : cause.message || cause.code;
    notices.push(finding("index-unread", `${file} could not be read from ${mirror}, so ${what} not checked: ${why}.`));
    return undefined;
  };

  const names = [mainPackageOf(candidate), ...seen.map(({ name }) => name)];
  const [index, permissions] = await Promise.all([
    files.versions(names).catch(unread("02packages.details.txt", "the versions were")),
    user ? files.permissions(names).catch(unread("06perms.txt", "the permissions were")) : undefined,
  ]);
  access.signal.throwIfAborted();
  const ours = seen.filter(({ name }) => otherOwners(rowsOf(permissions, name), user).length === 0);
  const ownsName = rowsOf(permissions, mainPackageOf(candidate)).some((item) => item.user.toUpperCase() === user);
  const findings = [
    ...missingMainPackage(candidate, seen, ownsName),
    ...foreignPackages(candidate, seen, permissions, user),
    ...(await decreasedVersions(access, candidate, ours, index)),
  ];
  if (findings.length === 0 || !user) return [...findings, ...notices];

  // If an earlier run has uploaded this file, a refusal comes too late, and the rest of that release should go on.
  const name = path.basename(candidate.tarball.path);
  const isIndexed = [...(index?.values() ?? [])].flat().some((row) => row.release.endsWith(`/${user}/${name}`));
  const isUploaded = isIndexed || (findings.some(isError) && (await files.has(user, name)));
  return [...findings.map((item): Finding => (isUploaded ? { ...item, level: "notice" } : item)), ...notices];
}
