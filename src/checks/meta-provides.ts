// Check: META's `provides` against the modules that ship.

import path from "node:path";
import { type Finding, finding } from "../findings/finding.ts";
import { moduleOfFile } from "../perl/names.ts";
import { tokenise } from "../perl/source/tokens.ts";
import { checkVersions } from "../perl/versions.ts";
import type { Meta } from "../project/meta.ts";
import { escapeRegExp, listSome, readSource } from "../system/text.ts";
import type { Audit } from "./check.ts";
import { metaPlace } from "./meta-place.ts";
import { isStandIn } from "./stand-in.ts";

interface Provided {
  module: string;
  file: string;
  version?: string;
}

/** Each entry that is untrue, with the reason. */
async function untrue(entries: Provided[], audit: Audit): Promise<[module: string, why: string][]> {
  const { made, code } = audit;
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
  const questions = doubtful.map(({ module, file, version }) => ({
    module,
    file: path.join(made.folder, file),
    range: `== ${version}`,
  }));
  for (const [index, answer] of (await checkVersions(audit, questions)).entries()) {
    const { module = "", version } = doubtful[index] ?? {};
    // Authoring tools give the distribution's version to a package that has none.
    if (!answer.satisfied && answer.version)
      faults.push([module, `${module} is ${version}, but the module has ${answer.version}`]);
  }
  return faults;
}

function unlisted({ noIndex }: Meta, listed: Set<string>, { code, made }: Audit): string[] {
  const hidden = Object.values(noIndex).flat();
  return [...code.installed.modules].flatMap(([built, file]) => {
    const module = moduleOfFile(built);
    if (
      listed.has(module) ||
      /::_/.test(module) ||
      hidden.some((entry) => module.startsWith(entry) || file.startsWith(entry))
    )
      return [];
    return new RegExp(`^\\s*(package|class)[ \\t]+${escapeRegExp(module)}\\b`, "m").test(readSource(made.folder, file))
      ? module
      : [];
  });
}

/** PAUSE indexes what `provides` says, and does not look at the modules. */
export async function metaProvides(audit: Audit): Promise<Finding[]> {
  const [meta] = audit.made.metas;
  const entries = (meta?.provides ?? []).map(({ name, file = "", version }) => ({
    module: name,
    file: path.posix.normalize(file),
    version,
  }));
  if (!meta || entries.length === 0 || isStandIn(audit)) return [];
  const findings: Finding[] = [];
  const faults = await untrue(entries, audit);
  if (faults[0]) {
    const place = metaPlace(meta.file, [new RegExp(`${escapeRegExp(faults[0][0])}['"]?\\s*(=>|:(?!:))`)], audit);
    findings.push(
      finding(
        "meta-provides",
        `${meta.file} says in provides that ${listSome(
          faults.map(([, why]) => why),
          3,
        )}.`,
        place,
      ),
    );
  }
  const missing = unlisted(meta, new Set(entries.map(({ module }) => module)), audit);
  const message = `${meta.file} leaves ${listSome(missing)} out of provides, and so out of PAUSE's index.`;
  return missing.length
    ? [...findings, finding("meta-unlisted", message, metaPlace(meta.file, [/\bprovides\b/i], audit))]
    : findings;
}
