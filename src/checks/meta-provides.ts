// Check: META's `provides` against the modules that ship.

import path from "node:path";
import { type Finding, finding } from "../findings/finding.ts";
import { moduleOfFile } from "../perl/names.ts";
import { tokenise } from "../perl/source/tokens.ts";
import { checkVersions } from "../perl/versions.ts";
import type { Meta } from "../project/meta.ts";
import { escapeRegExp, listSome, readSource } from "../system/text.ts";
import type { Uses } from "./shared/check.ts";

type MetaProvidesFacts = Uses<"access" | "made" | "isStandIn" | "code" | "metaPlace">;

interface Provided {
  module: string;
  file: string;
  version?: string;
}

/** Each entry that is wrong, with the reason. */
async function wrongEntries(entries: Provided[], facts: MetaProvidesFacts): Promise<[module: string, why: string][]> {
  const { made, code } = facts;
  const shipped = new Set(made.files);
  const faults: [string, string][] = [];
  const doubtful: Provided[] = [];
  for (const entry of entries) {
    const { module, file, version } = entry;
    // The specification lets `file` be the script that makes the module, or META itself; the build may make it too.
    if (!file.endsWith(".pm") || (!shipped.has(file) && code.installed.built.has(file.replace(/^lib\//, "")))) continue;
    if (!shipped.has(file)) faults.push([module, `${module} is in ${file}, which does not ship`]);
    else if (!code.read(file).packages.includes(module)) {
      // Code that has the name may make the package in some other way.
      const isNamed = tokenise(readSource(made.folder, file)).some(({ text }) => text.includes(module));
      if (!isNamed && code.read(file).packages.length > 0)
        faults.push([module, `${module} is in ${file}, which has no such package`]);
    } else if (version && code.read(file).version?.text !== version) doubtful.push(entry);
  }
  const questions = doubtful.map(({ module, file, version }) => {
    return { module, file: path.join(made.folder, file), range: `== ${version}` };
  });
  for (const [index, answer] of (await checkVersions(facts.access, questions)).entries()) {
    const { module = "", version } = doubtful[index] ?? {};
    // Authoring tools give the distribution's version to a package that has none.
    if (!answer.satisfied && answer.version)
      faults.push([module, `${module} is ${version}, but the module has ${answer.version}`]);
  }
  return faults;
}

function unlisted({ noIndex }: Meta, listed: Set<string>, { code, made }: MetaProvidesFacts): string[] {
  const hidden = Object.values(noIndex).flat();
  return [...code.installed.modules].flatMap(([built, file]) => {
    const module = moduleOfFile(built);
    const isHidden = /::_/.test(module) || hidden.some((entry) => module.startsWith(entry) || file.startsWith(entry));
    // PAUSE does not see a package whose name is on the line after the keyword.
    const declaration = new RegExp(`^[ \\t]*(package|class)[ \\t]+${escapeRegExp(module)}\\b`, "m");
    return !listed.has(module) && !isHidden && declaration.test(readSource(made.folder, file)) ? module : [];
  });
}

/** PAUSE indexes what `provides` says, and does not look at the modules. */
export async function metaProvides(facts: MetaProvidesFacts): Promise<Finding[]> {
  const [meta] = facts.made.metas;
  const entries = (meta?.provides ?? []).map(({ name, file = "", version }) => ({
    module: name,
    file: path.posix.normalize(file),
    version,
  }));
  if (!meta || entries.length === 0 || facts.isStandIn) return [];
  const findings: Finding[] = [];
  const faults = await wrongEntries(entries, facts);
  if (faults[0]) {
    const place = facts.metaPlace(meta.file, [new RegExp(`${escapeRegExp(faults[0][0])}['"]?\\s*(=>|:(?!:))`)]);
    const reasons = faults.map(([, why]) => why);
    findings.push(finding("meta-provides", `${meta.file} says in provides that ${listSome(reasons, 3)}.`, place));
  }
  const missing = unlisted(meta, new Set(entries.map(({ module }) => module)), facts);
  const message = `${meta.file} leaves ${listSome(missing)} out of provides, and so out of PAUSE's index.`;
  if (missing.length) findings.push(finding("meta-unlisted", message, facts.metaPlace(meta.file, [/\bprovides\b/i])));
  return findings;
}
