// Reads the name, version and faults of a given tarball, without running any of it.

import path from "node:path";
import type { Finding } from "../findings/finding.ts";
import { failure, finding } from "../findings/finding.ts";
import { changesHeadings } from "../project/changes.ts";
import { mainModuleOf } from "../project/identity.ts";
import { listSome, readSource } from "../system/text.ts";
import type { GivenTarball } from "../tarball/given.ts";
import { shippedMeta } from "../tarball/metadata.ts";
import type { ReleaseCandidate } from "./candidate.ts";
import { scanModule } from "./pause-view.ts";

/** The name and version are META's. A $VERSION that is computed is not compared with them. */
export async function candidateOf({ tarball, folder, files }: GivenTarball): Promise<ReleaseCandidate> {
  const metas = await shippedMeta(folder, files);
  const [meta] = metas;
  if (!meta?.name || !meta.version) {
    const fault = meta ? `a ${meta.file} with no name or no version` : "no META.json or META.yml";
    throw failure("release-refused", `${path.basename(tarball.path)} has ${fault}, so PAUSE would not index it.`, {
      hint: "Make the tarball with the builder's dist action, and without NO_META.",
    });
  }
  const identity = { name: meta.name.replaceAll("::", "-"), version: meta.version };
  const file = mainModuleOf(identity, { files });
  const { version, versionLine } = file ? scanModule(folder, file) : {};
  return {
    ...identity,
    tarball,
    folder,
    files,
    metas,
    config: ["Build.PL", "Makefile.PL"].find((script) => files.includes(script)),
    mainModule: file && version ? { file, version: version === "undef" ? "" : version } : undefined,
    versionPlace: { file, line: versionLine },
    locate: (file, line) => ({ file, line }),
  };
}

/** Faults that a tarball of our own cannot have. `tool` is the project's authoring tool, if it has one. */
export function packingFaults(given: GivenTarball, { name, metas }: ReleaseCandidate, tool?: string): Finding[] {
  const { files, folder, extraEntries, worldWritable } = given;
  const faults: Finding[] = [];
  const refuse = (fault: string, hint: string) =>
    faults.push(finding("release-refused", `${path.basename(given.tarball.path)} ${fault}.`, { hint }));
  const repack = "PAUSE does not index such a tarball. Let dist-build pack it.";
  if (extraEntries.length) refuse(`has ${listSome(extraEntries)} beside its folder`, repack);
  if (files.some((file) => file.startsWith("blib/"))) refuse("has a blib/ folder", repack);
  if (worldWritable.length)
    refuse(`lets everyone write to ${listSome(worldWritable.map((file) => file || given.top))}`, repack);

  const isByCommittedScript =
    tool === "minilla"
      ? /^\{\{\$NEXT\}\}/m.test(readSource(folder, changesHeadings(folder, name)[0]?.file ?? "Changes"))
      : tool && /^(ExtUtils::MakeMaker|Module::Build)\b/.test(metas[0]?.generatedBy ?? "");
  if (isByCommittedScript) {
    const title = tool === "minilla" ? "Minilla" : "Dist::Zilla";
    refuse(
      `was packed by the script that a ${title} project commits, so it is not the release that ${title} makes`,
      "Set builder to release in the job that builds the tarball.",
    );
  }
  return faults;
}
