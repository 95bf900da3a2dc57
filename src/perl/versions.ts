// Has Perl compare module versions.

import { askPerl, type PerlAccess } from "./helper.ts";

/** A version that is known, or a module whose file gives it. */
export type VersionQuestion = { range: string } & ({ version: string } | { module: string; file: string });

/** Whether each version is in its range, by Perl's rules (1.9 > 1.10), in one launch. */
export async function checkVersions(access: PerlAccess, questions: VersionQuestion[]) {
  if (questions.length === 0) return [];
  const rows = questions.map((item) =>
    "file" in item ? [item.range, "", item.module, item.file] : [item.range, item.version],
  );
  return (await askPerl(access, "versions", rows)).map(([satisfied, version = ""]) => ({
    satisfied: satisfied === "1",
    version,
  }));
}

/** The lowest version first. Equal ones keep their order. */
export async function sortByVersion<T extends { version: string }>(access: PerlAccess, items: T[]): Promise<T[]> {
  if (items.length < 2) return items;
  const questions = items.map(({ version }) => ["sort", version]);
  return (await askPerl(access, "versions", questions)).flatMap(([index]) => items[Number(index)] ?? []);
}
