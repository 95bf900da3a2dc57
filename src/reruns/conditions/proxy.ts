// Condition: a proxy, which cannot reach a server that a test starts on this machine.

import type { Condition } from "./condition.ts";

/** Nothing listens on the discard port. */
const DEAD = "http://127.0.0.1:9/";

export const proxy: Condition = {
  code: "depends-on-proxy",
  name: "a proxy",
  when: "http_proxy and https_proxy are set",
  isNamedLast: true,
  env: { http_proxy: DEAD, https_proxy: DEAD, no_proxy: undefined, NO_PROXY: undefined },
  show: (prove) => `(unset no_proxy NO_PROXY; http_proxy=${DEAD} https_proxy=${DEAD} ${prove})`,
};
