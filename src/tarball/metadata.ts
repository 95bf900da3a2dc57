// Checks the name and version that the tarball states.

import path from "node:path";
import type { Distribution } from "../builders/builder.ts";
import { SourceMap } from "../diagnose/source-map.ts";
import type { Finding, Place } from "../findings/finding.ts";
import { failure, finding } from "../findings/finding.ts";
import type { PerlAccess } from "../perl/helper.ts";
import { withoutPodAndComments } from "../perl/pod.ts";
import { checkVersions } from "../perl/versions.ts";
import type { Checkout } from "../project/checkout.ts";
import { mainModuleOf, sameVersion } from "../project/identity.ts";
import { type Meta, readMetaFile } from "../project/meta.ts";
import { findLine, isFile, readSource } from "../system/text.ts";

/** The file in which the author describes the distribution. It is never a script that a tool wrote. */
export function configOf({ builder, generated }: Distribution, { files }: Checkout): string | undefined {
  const tools = generated ? ["minil.toml", "dist.ini"] : [];
  return [...tools, builder.script?.file ?? ""].find((file) => files.includes(file));
}

export function versionPlace(dist: Distribution, checkout: Checkout): Place | undefined {
  const config = configOf(dist, checkout);
  const files = [dist.versionFrom, mainModuleOf(dist, checkout), config].flatMap((file) =>
    file && isFile(path.join(checkout.dir, file)) ? file : [],
  );
  const sources = new SourceMap(checkout, dist.buildDir.dir, dist.buildDir.platform);
  return (
    (config === "dist.ini" ? sources.findText(/^version\s*=/, [config]) : undefined) ??
    sources.findText(/VERSION\b|^\s*(package|class|role) \S+ v?\d/, files) ??
    (files[0] ? { file: files[0] } : undefined)
  );
}

/** Name and version make the tarball's name, so both must be valid. */
export function checkIdentity(dist: Distribution, checkout: Checkout): void {
  const { name, version, versionFrom, builder } = dist;
  if (!/^v?\d[\w.+-]*$/.test(version)) {
    const message = version
      ? `"${version}" is not a version.`
      : `No version can be read${versionFrom ? ` from ${versionFrom}` : ""}, so the tarball would be called ${name}-0.`;
    throw failure("version-unreadable", message, versionPlace(dist, checkout));
  }
  if (!/^\w[\w.@+-]*$/.test(name))
    throw failure("dist-failed", `"${name}" cannot be the name of a tarball.`, { file: builder.script?.file });
}

/** Matches `package Demo::Sum;` and `class Demo::Sum 1.02 {`. */
const DECLARATION = /^[ \t]*(package|class|role)\s+([\w:]+)(?:\s+(v?\d[\d._]*))?\s*(?:[;:{#]|$)/m;

/** The main module among `files`, with the version that it states, if any. */
export async function mainModuleVersion(access: PerlAccess, dist: Distribution, folder: string, files: string[]) {
  const file = mainModuleOf(dist, { files });
  if (!file) return undefined;
  const text = withoutPodAndComments(readSource(folder, file));
  const [, keyword, module = "main", stated] = DECLARATION.exec(text) ?? [];
  // Module::Metadata knows `class` only from Perl 5.40.
  if (stated && keyword !== "package") return { file, version: stated };
  const [answer] = await checkVersions(access, [{ range: "0", module, file: path.join(folder, file) }]);
  return { file, version: answer?.version ?? "" };
}

export async function shippedMeta(folder: string, files: string[]): Promise<Meta[]> {
  const metas = await Promise.all(
    ["META.json", "META.yml"].filter((file) => files.includes(file)).map((file) => readMetaFile(folder, file)),
  );
  return metas.filter((meta) => meta !== undefined);
}

/**
 * `expected` is the distribution's name and version, and `source` says where the version is from. `locate` turns a
 * place in `folder` into one in the author's files.
 */
export function checkMeta(
  metas: Meta[],
  expected: { name: string; version: string; source: string },
  folder: string,
  locate: (file: string, line?: number) => Place | undefined,
): Finding[] {
  return metas.flatMap(({ file, name = "", version = "" }) => {
    const differs = (key: string, message: string) => {
      const value = key === "name" ? name : version;
      const states = (row: string) => new RegExp(`^\\s*"?${key}"?\\s*:`).test(row) && row.includes(value);
      const place = locate(file, findLine(readSource(folder, file), states));
      const hint = place ? undefined : "The build writes this file. Correct the name or version that it is given.";
      return [finding("meta-mismatch", message, { ...place, hint })];
    };
    if (name.replaceAll("::", "-") !== expected.name)
      return differs("name", `${file} has the name "${name}", but the distribution is ${expected.name}.`);
    return sameVersion(version, expected.version)
      ? []
      : differs("version", `${file} has version ${version || "none"}, but ${expected.source} has ${expected.version}.`);
  });
}
