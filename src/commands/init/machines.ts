// Finds the system and the Perl of an old job, as a row of the new matrix.

import { LINUX_FOR_OLD_PERLS } from "../../perl/matrix.ts";
import { actionName, SETUP_PERL } from "./actions.ts";
import { isMapping } from "./expressions.ts";
import { listOf, type OldJob, systemOf } from "./old-workflows.ts";

export interface Machine {
  os: string;
  perl?: string;
  "multi-thread"?: true;
  distribution?: "strawberry";
  container?: string;
  "allow-failure"?: true;
}

/** The `perl` of a job whose list of Perls is computed when it runs. */
export const EVERY_PERL = "*";

const HOSTED = /^(ubuntu|macos|windows)-[\w.-]+$/;
const RETIRED = /^(ubuntu-(16|18|20)\.04|macos-(10\.15|11|12|13)|windows-201\d)$/;
/** Matches `perl:5.36-slim-threaded`. Such an image gives a job nothing but a Perl and its tools. */
const PERL_IMAGE = /^(?:docker\.io\/)?(?:library\/)?(?:perl|perldocker\/perl(?:-tester)?)(?::(?!devel)(.*))?$/;

function perlFrom(version = ""): string {
  return version.includes("${{") ? EVERY_PERL : (/^v?(5\.\d+(\.\d+)?)/.exec(version)?.[1] ?? "latest");
}

/** A string says why the job has no row. `leavesContainer`: its Perl came from an image, and now comes without one. */
export function machineOf({ spec, steps }: OldJob): { machine: Machine; leavesContainer: boolean } | string {
  const labels = listOf(spec["runs-on"]).map((label) => (isMapping(label) ? JSON.stringify(label) : String(label)));
  const label = labels.join(", ").toLowerCase();
  if (!HOSTED.test(label)) return `runs on ${labels.join(", ")}`;
  const image = String((isMapping(spec.container) ? spec.container.image : spec.container) ?? "");
  const [perlImage, tag] = PERL_IMAGE.exec(image) ?? [];
  const allowed = spec["continue-on-error"] === true && { "allow-failure": true as const };
  if (image && !perlImage) {
    if (image.includes("${{")) return `runs in ${image}`;
    return { machine: { os: LINUX_FOR_OLD_PERLS, container: image, ...allowed }, leavesContainer: false };
  }

  const chosen = steps.findLast(({ uses }) => uses && actionName(uses) === SETUP_PERL)?.with;
  const version = chosen ? chosen["perl-version"] : tag;
  const perl = perlFrom(version);
  if (Number(perl.split(".")[1]) < 8) return `uses Perl ${perl}, and dist-build needs 5.8 or later`;
  const system = systemOf(label);
  const isNumberedOnLinux = label === "ubuntu-latest" && perl !== "latest";
  const current = RETIRED.test(label)
    ? system === "Linux"
      ? LINUX_FOR_OLD_PERLS
      : label.replace(/-.*/, "-latest")
    : label;
  const machine: Machine = {
    os: isNumberedOnLinux ? LINUX_FOR_OLD_PERLS : current,
    perl,
    ...((chosen?.["multi-thread"] === "true" || /-thr/.test(version ?? "")) && { "multi-thread": true }),
    // The Perl that a Windows runner comes with is Strawberry.
    ...(system === "Windows" && (!chosen || chosen.distribution === "strawberry") && { distribution: "strawberry" }),
    ...allowed,
  };
  return { machine, leavesContainer: Boolean(perlImage) };
}
