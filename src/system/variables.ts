// Tells the variables that may bear on a command's result from those that differ in every shell.

import type { Env } from "./platform.ts";

const OF_THE_SHELL = /^(_|PWD|OLDPWD|SHLVL|COLUMNS|LINES|WINDOWID|TMUX_PANE|\w*TERM_SESSION_ID|SSH_\w+|GPG_TTY)$/;
/** Matches `/dist-build-x1Y2z3/work/bin-a1B2c3`, which a run puts on PATH to hold its link to Perl. */
const OF_THE_RUN = /[\\/]dist-build-\w{6}[\\/]work[\\/][\w-]+/g;

/** Sorted, and equal for two runs that a user would call the same. */
export const lastingVariables = (env: Env): [string, string][] =>
  Object.entries(env)
    .flatMap(([name, value]): [string, string][] =>
      value === undefined || OF_THE_SHELL.test(name) ? [] : [[name, value.replace(OF_THE_RUN, "")]],
    )
    .sort(([a], [b]) => (a < b ? -1 : 1));
