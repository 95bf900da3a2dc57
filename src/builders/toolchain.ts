// Checks, before any work, that the machine has the tools that the distribution needs.

import { failure } from "../findings/finding.ts";
import type { Checkout } from "../project/checkout.ts";
import { isInInc, isSample } from "../project/folders.ts";
import { readSource } from "../system/text.ts";
import type { BuildDir, BuilderName } from "./builder.ts";
import { findTool, requireMake } from "./make.ts";

/** Signs that a distribution can do without its XS. */
const HAS_FALLBACK = /pure.?perl|can_(cc|xs)|have_(c_)?compiler|HasCompiler|\b(pp|noxs)\b/i;

export const compiledSources = ({ files }: Checkout): string[] =>
  files.filter((file) => /\.(xs|c|cc|cpp)$/.test(file) && !isSample(file) && !isInInc(file));

/** Refuses a machine that surely cannot build the distribution. */
export function checkToolchain(
  builder: BuilderName,
  checkout: Checkout,
  tools: Pick<BuildDir, "perl" | "env" | "platform">,
  configureArgs: string[],
): void {
  if (builder === "makemaker") requireMake(tools);
  if (builder !== "makemaker" && builder !== "module-build") return;
  const xs = compiledSources(checkout).find((file) => /^(lib\/.*|[^/]*)\.xs$/.test(file));
  if (!xs || HAS_FALLBACK.test(readSource(checkout.dir, builder === "makemaker" ? "Makefile.PL" : "Build.PL"))) return;
  const { name, file } = findTool("cc", tools);
  const overridden = tools.env.CC || configureArgs.some((word) => /\bcc=/i.test(word));
  if (!file && !overridden)
    throw failure("no-compiler", `${xs} needs the C compiler "${name}", which is not on PATH.`, { file: xs });
}
