// Chooses, from a contained prefix, the releases that are needed at run time and their files.

import path from "node:path";
import { fileOfModule } from "../perl/names.ts";
import { checkVersions } from "../perl/versions.ts";
import { installFiles } from "../prereqs/ledger.ts";
import { belowPrefix, bundleContents, filesOf, findModule, installedIn, readPacklist } from "../prereqs/library.ts";
import type { ModuleSearch } from "../prereqs/missing.ts";
import { distOf } from "../prereqs/releases.ts";
import { asText, parseJson } from "../project/meta.ts";
import { mergeRequirements, type Requirement } from "../project/requirement.ts";
import { within } from "../system/files.ts";
import { readSource } from "../system/text.ts";

export interface BundledRelease {
  name: string;
  version: string;
  /** As META names them, such as perl_5. */
  licences: string[];
  /** Its path below authors/id/. */
  source?: string;
  /** The requirement that brought it in. */
  wanted: Requirement;
  /** The install base that has it, and its files below that. */
  prefix: string;
  files: string[];
}

function describe(release: string, records: string): Pick<BundledRelease, "name" | "version" | "licences" | "source"> {
  const [install, meta] = ["install.json", "MYMETA.json"].map((file) => parseJson(readSource(records, file) || "{}"));
  const name = distOf(release);
  return {
    name,
    version: release.slice(name.length).replace(/^(\.pm)?-/, "") || (asText(meta?.version) ?? ""),
    licences: [meta?.license].flat().flatMap((licence) => asText(licence) ?? []),
    source: asText(install?.pathname),
  };
}

/** Each release with its files. A packlist need not be named after its release, so it is also found by what it lists. */
function releasesWithFiles(prefix: string, { perl, platform }: Pick<ModuleSearch, "perl" | "platform">) {
  const present = installFiles(prefix);
  const all = new Set(present);
  const packlists = present
    .filter((file) => file.endsWith("/.packlist"))
    .map((file) => readPacklist(path.join(prefix, file)).flatMap((listed) => belowPrefix(listed) ?? []));
  return installedIn(prefix, perl, platform).map(({ release, modules, requires }) => {
    const provided = new Set(
      modules.flatMap((module) => ["", `${perl.archname}/`].map((arch) => `lib/perl5/${arch}${fileOfModule(module)}`)),
    );
    const named = filesOf(release, prefix, present);
    const found = named.some((file) => file.endsWith("/.packlist"))
      ? []
      : packlists.filter((files) => files.some((file) => provided.has(file))).flat();
    const files = [...new Set([...named, ...found])].filter((file) => all.has(file));
    const records = path.join(prefix, "lib/perl5", perl.archname, ".meta", release);
    return { ...describe(release, records), modules, requires, prefix, files };
  });
}

/** The prefix may have a newer release of a core module only because some build needed it. */
async function notMetByCore(requirements: Requirement[], search: ModuleSearch): Promise<Requirement[]> {
  const { archlibexp = "", privlibexp = "" } = search.perl.config;
  const inCore = requirements.flatMap((item) => {
    const file = search.pins.has(item.module) ? undefined : findModule(item.module, [archlibexp, privlibexp]);
    return file ? { item, module: item.module, range: item.range, file } : [];
  });
  const bounded = inCore.filter(({ range }) => range !== "0");
  const answers = await checkVersions(search, bounded);
  const tooOld = bounded.filter((_, index) => !answers[index]?.satisfied);
  const met = new Set(inCore.filter((each) => !tooOld.includes(each)).map(({ item }) => item));
  return requirements.filter((item) => !met.has(item));
}

/** The releases that `requirements` lead to through runtime requirements, in the prefix that `search` names. */
export async function runtimeReleases(requirements: Requirement[], search: ModuleSearch): Promise<BundledRelease[]> {
  const installed = releasesWithFiles(search.prefix, search);
  const chosen = new Map<string, BundledRelease>();
  for (let round = requirements; round.length > 0; ) {
    const foreign = round.filter(({ module }) => module !== "perl" && !search.isOwn(module));
    round = [];
    for (const wanted of await notMetByCore(foreign, search)) {
      const file = findModule(wanted.module, search.folders);
      const below = (file && within(search.prefix, file)) ?? "";
      const owner =
        installed.find(({ files }) => files.includes(below)) ??
        installed.find(({ modules }) => modules.includes(wanted.module));
      if (!owner || chosen.has(owner.name)) continue;
      chosen.set(owner.name, { ...owner, wanted });
      const members = file && wanted.module.startsWith("Bundle::") ? bundleContents(file) : [];
      round.push(...[...owner.requires, ...members].map((next) => ({ ...next, place: wanted.place })));
    }
  }
  return [...chosen.values()];
}

/** Those of the siblings in `prefix` that `requirements` lead to, and the requirements with theirs added. */
export function withSiblings(
  requirements: Requirement[],
  prefix: string | undefined,
  machine: Pick<ModuleSearch, "perl" | "platform">,
): { siblings: BundledRelease[]; requirements: Requirement[] } {
  const installed = prefix ? releasesWithFiles(prefix, machine) : [];
  const chosen = new Map<string, BundledRelease>();
  const all = [...requirements];
  for (const wanted of all) {
    const sibling = installed.find(({ modules }) => modules.includes(wanted.module));
    if (!sibling || chosen.has(sibling.name)) continue;
    chosen.set(sibling.name, { ...sibling, wanted });
    all.push(...sibling.requires.map((next) => ({ ...next, place: wanted.place })));
  }
  return { siblings: [...chosen.values()], requirements: mergeRequirements(all) };
}
