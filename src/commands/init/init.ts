// `dist-build init`: writes a GitHub workflow that does what the repository's own workflows do to build and test.

import reusable from "../../../.github/workflows/dist.yml" with { type: "text" };
import { type InitOptions, writeFiles } from "./write-files.ts";

/** The reusable workflow is a part of the bundle, so init always knows the inputs and the jobs of its own release. */
export const init = (options: InitOptions): Promise<string> => writeFiles(options, reusable);
