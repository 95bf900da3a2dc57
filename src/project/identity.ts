// A distribution's name, version and main module.

import type { Checkout } from "./checkout.ts";

export interface Identity {
  name: string;
  /** As written; "" when it cannot be read. */
  version: string;
  /** The file that the version is read from, where the builder says. */
  versionFrom?: string;
}

/** The file of the module that the distribution is named after. */
export function mainModuleOf({ name, versionFrom }: Identity, { files }: Pick<Checkout, "files">): string | undefined {
  const path = `${name.replaceAll("-", "/")}.pm`;
  return [`lib/${path}`, path.replace(/.*\//, ""), versionFrom].find(
    (file) => file?.endsWith(".pm") && files.includes(file),
  );
}

/** Equal as written, but for a leading v: to a user, 1.2 is not 1.20. */
export const sameVersion = (a: string, b: string): boolean => a.replace(/^v/, "") === b.replace(/^v/, "");
