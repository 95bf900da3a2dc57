// Condition: glibc's heap checks, under which C code fails when it reads freed memory or writes past a block.

import { capture } from "../../system/capture.ts";
import { which } from "../../system/which.ts";
import { type ConditionMaker, setting } from "./condition.ts";
import { canPreload, preloading } from "./preload.ts";

const name = "heap checks";
/** From glibc 2.34, MALLOC_CHECK_ works only with this library. */
const LIBRARY = "libc_malloc_debug.so.0";
/** A block in a thread's cache is neither checked nor filled. */
const CHECKS = { MALLOC_CHECK_: "3", MALLOC_PERTURB_: "165", GLIBC_TUNABLES: "glibc.malloc.tcache_count=0" };

export const heapChecks: ConditionMaker = async (inputs) => {
  const { text, env, platform } = inputs;
  if (!text.files.some((file) => /\.(xs|c|cc|cpp)$/.test(file)) || !text.mentions(/XSLoader|DynaLoader|^MODULE\s*=/m))
    return [];
  if (env.LD_PRELOAD) return [{ name, why: "LD_PRELOAD is set, and may bring another allocator" }];
  const getconf = platform.os === "linux" && which("getconf", env, platform);
  if (!getconf || !(await capture({ file: getconf, args: ["GNU_LIBC_VERSION"], env }, inputs)).ok)
    return [{ name, why: "they need glibc" }];
  const hasLibrary = await canPreload(LIBRARY, inputs);
  return [
    {
      code: "xs-memory-error",
      name,
      when: "the allocator checks its blocks and overwrites freed memory",
      env: (site) => ({ ...CHECKS, ...(hasLibrary && preloading(site.env, LIBRARY)) }),
      show: setting(platform, { ...(hasLibrary && { LD_PRELOAD: LIBRARY }), ...CHECKS }).show,
    },
  ];
};
