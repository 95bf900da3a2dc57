// Does nothing: the build's own environment hides an earlier install. It goes once test.ts no longer calls it.

import type { Project, RunContext } from "./context.ts";

export const withoutEarlierInstall = (_context: RunContext, project: Project) => project.buildDir.env;
