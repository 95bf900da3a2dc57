// Tells whether one module version is below another, with a Perl launch only where the spelling calls for one.

import type { PerlAccess } from "./helper.ts";
import { checkVersions } from "./versions.ts";

const isDecimal = (version: string) => /^\d{1,9}(\.\d{0,6})?$/.test(version);

/** Perl orders plain decimals as numbers. Dotted versions and those with an underscore are left to it. */
export async function areBelow(access: PerlAccess, pairs: [version: string, bound: string][]): Promise<boolean[]> {
  const hard = pairs.filter(([version, bound]) => version !== bound && !(isDecimal(version) && isDecimal(bound)));
  const answers = await checkVersions(
    access,
    hard.map(([version, bound]) => ({ version, range: `< ${bound}` })),
  );
  const judged = new Map(hard.map((pair, index) => [pair, answers[index]?.satisfied]));
  return pairs.map((pair) => judged.get(pair) ?? Number(pair[0]) < Number(pair[1]));
}
