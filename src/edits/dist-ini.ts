// Edits the [Prereqs] sections of Dist::Zilla's dist.ini.

import type { Declaration } from "../findings/fix.ts";
import { INSTALLED_BY } from "./phases.ts";
import { appended, gapAfter, isEnough, isPlainVersion, lineBelow, placeAmong, spelledLike, splice } from "./style.ts";

interface IniEntry {
  name: string;
  value: string;
  /** The line as far as its equals sign. */
  head: string;
  start: number;
  valueStart: number;
}

interface PrereqsSection {
  start: number;
  isNamed: boolean;
  /** Undefined for one that only recommends or suggests. */
  phase?: string;
  entries: IniEntry[];
}

/** Matches `[Prereqs / TestRequires]` with its lines. */
const SECTION = /^[ \t]*\[[ \t]*Prereqs[ \t]*(?:\/[ \t]*(.*?)[ \t]*)?\].*(?:\n(?![ \t]*\[).*)*/gm;
const ENTRY = /^([ \t]*([\w:-]+)[ \t]*)(=[ \t]*)(.*?)(?:[ \t]+;.*|[ \t]*)$/gm;

function sectionsOf(text: string): PrereqsSection[] {
  return [...text.matchAll(SECTION)].map(({ 0: body, 1: title, index: start }) => {
    const entries = [...body.matchAll(ENTRY)].map(
      ({ 1: head = "", 2: name = "", 3: sign = "", 4: value = "", index }) => {
        return { name, value, head, start: start + index, valueStart: start + index + head.length + sign.length };
      },
    );
    const option = (...names: string[]) => entries.find(({ name }) => names.includes(name))?.value;
    const [, phase = "runtime", relation = "requires"] =
      /^(build|test|runtime|configure|develop)?(requires|recommends|suggests|conflicts)?$/.exec(
        title?.toLowerCase() ?? "",
      ) ?? [];
    const isRequired = (option("-relationship", "-type") ?? relation) === "requires";
    return { start, isNamed: Boolean(title), phase: isRequired ? (option("-phase") ?? phase) : undefined, entries };
  });
}

export function declareInDistIni(text: string, { module, phase, version }: Declaration): string | undefined {
  const sections = sectionsOf(text);
  const own = INSTALLED_BY[phase]
    .flatMap((each) => sections.flatMap((section) => (section.phase === each ? section.entries : [])))
    .find(({ name }) => name === module);
  if (own && (!version || (isPlainVersion(own.value) && isEnough(own.value, version)))) return text;
  if (own && version) {
    const wanted = spelledLike(own.value, module, version);
    return isPlainVersion(own.value)
      ? splice(text, own.valueStart, own.valueStart + own.value.length, wanted)
      : undefined;
  }

  const section = sections.find((each) => each.phase === phase);
  if (!section) {
    const isPlain = phase === "runtime" && sections.every(({ isNamed }) => isNamed);
    const title = isPlain ? "Prereqs" : `Prereqs / ${phase.replace(/^./, (letter) => letter.toUpperCase())}Requires`;
    return appended(text, `[${title}]\n${module} = ${version ?? 0}`);
  }
  const modules = section.entries.filter(({ name }) => !name.startsWith("-"));
  const previous =
    modules[
      placeAmong(
        modules.map(({ name }) => name),
        module,
      )
    ] ??
    section.entries.findLast(({ name }) => name.startsWith("-")) ??
    section;
  const head = `${/^[ \t]*/.exec(modules[0]?.head ?? "")?.[0]}${module}`;
  const gap = gapAfter(
    head,
    modules.map((entry) => entry.head),
  );
  return lineBelow(text, previous.start, `${head}${gap}=${gap && " "}${version ?? 0}`);
}
