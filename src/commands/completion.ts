// `dist-build completion SHELL`: prints a completion script, made from the tables of flags, commands and codes.

import { BUILDER_NAMES } from "../builders/all-builders.ts";
import { CODES } from "../findings/codes.ts";
import { COMMANDS, FLAGS, SWITCHES } from "../options/flags.ts";
import { BadInput } from "../system/errors.ts";

const SHELLS = ["bash", "zsh"];

/** For each word, the words that can follow it. */
function followers(): [string, readonly string[]][] {
  const ofFlags = FLAGS.flatMap(([name, { choices, toggle }]): [string, readonly string[]][] =>
    choices && !toggle ? [[`--${name}`, choices]] : [],
  );
  return [
    ...ofFlags,
    ["--builder", ["auto", ...BUILDER_NAMES, "release"]],
    ["--ignore|explain", Object.keys(CODES)],
    ["completion", SHELLS],
  ];
}

export function completionScript(shell: string | undefined): string {
  const flags = [
    ...FLAGS.flatMap(([name, { toggle }]) => (toggle ? [name, `no-${name}`] : name)),
    ...Object.keys(SWITCHES),
  ].map((name) => `--${name}`);
  const commands = Object.keys(COMMANDS).join(" ");
  const cases = (offer: (words: string) => string) =>
    followers().map(([word, next]) => `    ${word}) ${offer(next.join(" "))}; return ;;`);

  if (shell === "bash") {
    const offer = (words: string) => `COMPREPLY=($(compgen -W "${words}" -- "$2"))`;
    return [
      "_dist_build() {",
      "  COMPREPLY=()",
      '  case "$3" in',
      ...cases(offer),
      "  esac",
      `  if [[ $2 == -* ]]; then ${offer(flags.join(" "))}`,
      // With no words of ours, the shell offers files.
      `  elif [[ $COMP_CWORD == 1 && $2 != */* ]]; then COMPREPLY=($(compgen -W "${commands}" -- "$2") $(compgen -f -- "$2"))`,
      "  fi",
      "}",
      "complete -o default -o filenames -F _dist_build dist-build\n",
    ].join("\n");
  }
  if (shell !== "zsh") throw new BadInput(`dist-build completion takes ${SHELLS.join(" or ")}.`);
  return [
    "#compdef dist-build",
    "_dist_build() {",
    '  case "$words[CURRENT-1]" in',
    ...cases((words) => `compadd -- ${words}`),
    "  esac",
    `  if [[ $PREFIX == -* ]]; then compadd -- ${flags.join(" ")}; return; fi`,
    `  (( CURRENT == 2 )) && compadd -- ${commands}`,
    "  _files",
    "}",
    "if [[ $funcstack[1] == _dist-build ]]; then _dist_build; else compdef _dist_build dist-build; fi\n",
  ].join("\n");
}
