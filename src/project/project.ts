import type { Identity } from "../builders/builder.ts";
import type { Workplace } from "../builders/steps.ts";
import type { Declarations } from "../prereqs/collect.ts";
import type { Checkout } from "./checkout.ts";

/** A configured distribution. It is built in the checkout, or in the folder that Dist::Zilla or Minilla made. */
export interface Project extends Identity, Workplace {
  /** The untouched copy of that made folder, which is the tarball's contents. */
  generated?: string;
  declared: Declarations;
  /** Tracked files that the configure script rewrote. They ship as rewritten. */
  reconfigured: string[];
}

/** The file of the module that the distribution is named after. */
export function mainModuleOf({ name, versionFrom }: Identity, { files }: Pick<Checkout, "files">): string | undefined {
  const path = `${name.replaceAll("-", "/")}.pm`;
  return [`lib/${path}`, path.replace(/.*\//, ""), versionFrom].find(
    (file) => file?.endsWith(".pm") && files.includes(file),
  );
}
