// The files that are made from tables: action.yml, Biome's import rules, and parts of the manual.
import { stringify } from "yaml";
import { biomeOverrides, layersPicture } from "./layers.mjs";

const cell = (text = "") => text.replaceAll("|", "\\|");
const table = (headings, rows) =>
  [headings, headings.map(() => "---"), ...rows].map((row) => `| ${row.map(cell).join(" | ")} |`).join("\n");

export function actionYml({ INPUT_ROWS, OUTPUTS }) {
  const inputs = INPUT_ROWS.map(([name, { about, fallback }]) => {
    const value = name === "github-token" ? `\${{ github.token }}` : fallback;
    return [name, { description: about, default: value }];
  });
  const action = {
    name: "dist-build",
    description: "Configure, build, test, check and release a Perl distribution, with its prerequisites cached",
    branding: { icon: "package", color: "blue" },
    inputs: Object.fromEntries(inputs),
    outputs: Object.fromEntries(Object.entries(OUTPUTS).map(([name, description]) => [name, { description }])),
    runs: { using: "node24", main: "dist/action.js" },
  };
  return `# Made from src/options/table.ts by \`npm run bundle\`.\n${stringify(action, { lineWidth: 0 })}`;
}

/** Keeps the settings, and writes the overrides again: one line for each folder. */
export function biomeJson(text) {
  const settings = Object.entries(JSON.parse(text)).filter(([key]) => key !== "overrides");
  const rows = settings.map(([key, value]) => `  "${key}": ${JSON.stringify(value)},`);
  const unformatted = { includes: ["biome.json"], formatter: { enabled: false } };
  const overrides = [unformatted, ...biomeOverrides()].map((override) => `    ${JSON.stringify(override)}`);
  return ["{", ...rows, '  "overrides": [', overrides.join(",\n"), "  ]", "}", ""].join("\n");
}

function codeSection([name, { level, setup, title, meaning, why, example, hint, advice }]) {
  return [
    `### ${name}`,
    `**${title}** (${setup ? "error, exit code 2" : level}). ${meaning} ${why}`,
    `\`\`\`text\n${example}\n\`\`\``,
    `What to do: ${hint ?? advice}`,
  ].join("\n\n");
}

/** By the name of its marker in the docs, each table. */
export function docTables({ INPUT_ROWS, OUTPUTS, CODES }) {
  const code = (text) => `\`${text}\``;
  return {
    inputs: table(
      ["Input", "Default", "Meaning"],
      INPUT_ROWS.map(([name, { fallback, shownDefault, about }]) => [
        code(name),
        shownDefault ?? (fallback && code(fallback)),
        about,
      ]),
    ),
    outputs: table(
      ["Output", "Meaning"],
      Object.entries(OUTPUTS).map(([name, about]) => [code(name), about]),
    ),
    codes: Object.entries(CODES).map(codeSection).join("\n\n"),
    layers: layersPicture(),
  };
}

export const fillTables = (page, tables) =>
  page.replace(
    /(<!-- table: (\w+) -->\n)[\s\S]*?(<!-- end -->)/g,
    (_, opening, name, closing) => `${opening}${tables[name]}\n${closing}`,
  );
