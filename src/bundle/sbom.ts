// Writes the CycloneDX list of what a bundle holds. It has no date or serial number, so its bytes do not vary.

import type { BundledRelease } from "./prereq-files.ts";

/** From CPAN::Meta's names to SPDX. The others, such as `open_source`, do not name one licence. */
const SPDX: Record<string, string> = {
  agpl_3: "AGPL-3.0-only",
  apache_1_1: "Apache-1.1",
  apache_2_0: "Apache-2.0",
  artistic_1: "Artistic-1.0",
  artistic_2: "Artistic-2.0",
  bsd: "BSD-3-Clause",
  freebsd: "BSD-2-Clause",
  gfdl_1_2: "GFDL-1.2-only",
  gfdl_1_3: "GFDL-1.3-only",
  gpl_1: "GPL-1.0-only",
  gpl_2: "GPL-2.0-only",
  gpl_3: "GPL-3.0-only",
  lgpl_2_1: "LGPL-2.1-only",
  lgpl_3_0: "LGPL-3.0-only",
  mit: "MIT",
  mozilla_1_0: "MPL-1.0",
  mozilla_1_1: "MPL-1.1",
  openssl: "OpenSSL",
  qpl_1_0: "QPL-1.0",
  sun: "SISSL",
  zlib: "Zlib",
};

/** CycloneDX takes either one expression or a list of licences. */
function licencesOf(names: string[]) {
  if (names.join() === "perl_5") return [{ expression: "Artistic-1.0-Perl OR GPL-1.0-or-later" }];
  return names.map((name) => ({ license: Object.hasOwn(SPDX, name) ? { id: SPDX[name] } : { name } }));
}

function componentOf({ name, version, licences, source }: BundledRelease) {
  const author = /^(?:[A-Z]\/[A-Z]{2}\/)?([A-Z][A-Z\d-]+)\//.exec(source ?? "")?.[1];
  const purl = `pkg:cpan/${encodeURIComponent(name)}@${encodeURIComponent(version)}${author ? `?author=${author}` : ""}`;
  const licenses = licencesOf(licences.length ? licences : ["unknown"]);
  return { type: "library", "bom-ref": purl, name, version, purl, licenses };
}

export interface BundleSubject {
  name: string;
  version: string;
  licences: string[];
  /** The Perl that its XS needs. */
  perl?: string;
  libraries?: string[];
}

export function sbomOf({ name, version, licences, perl, libraries = [] }: BundleSubject, releases: BundledRelease[]) {
  const properties = [
    ...(perl ? [{ name: "dist-build:perl", value: perl }] : []),
    ...libraries.map((value) => ({ name: "dist-build:system-library", value })),
  ];
  const component = { type: "application", name, version, licenses: licencesOf(licences), properties };
  const components = releases.map(componentOf);
  const document = { bomFormat: "CycloneDX", specVersion: "1.5", version: 1, metadata: { component }, components };
  return `${JSON.stringify(document, null, 2)}\n`;
}
