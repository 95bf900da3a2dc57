// Turns the `services` input into what the four service slots of dist.yml take: an image and Docker's options.

import { BadInput } from "../../system/errors.ts";
import { isMapping, itemsOf, textOf, type Value } from "./yaml-input.ts";

const SLOTS = 4;
const FLAGS = { env: "--env", ports: "--publish", volumes: "--volume" };
const KEYS = ["image", "options", ...Object.keys(FLAGS)];

export interface ServiceSlot {
  image: string;
  options: string;
}

/** The runner splits the options as .NET does on every system: a backslash is special only before a quote. */
const quoted = (word: string) =>
  `"${word.replace(/(\\*)("|$)/g, (_, slashes, quote) => slashes + slashes + (quote && '\\"'))}"`;

function slotOf(name: string, written: Value): ServiceSlot {
  const service = isMapping(written) ? written : { image: written };
  if (!/^\w[\w.-]*$/.test(name)) throw new BadInput(`The service "${name}" needs a name that can be a host name.`);
  const unknown = Object.keys(service).find((key) => !KEYS.includes(key));
  if (unknown) throw new BadInput(`The service ${name} cannot have ${unknown}. It takes ${KEYS.join(", ")}.`);
  const image = textOf(`The image of the service ${name}`, service.image).trim();
  if (!/^\w\S*$/.test(image)) throw new BadInput(`The service ${name} needs an image, such as postgres:16.`);
  const flags = Object.entries(FLAGS).flatMap(([key, flag]) =>
    itemsOf(`${key} of the service ${name}`, service[key]).map((item) => `${flag} ${quoted(item)}`),
  );
  const options = textOf(`options of the service ${name}`, service.options).replace(/\s*\n\s*/g, " ");
  return { image, options: [`--network-alias ${name}`, ...flags, options].join(" ").trim() };
}

/** Always one for each slot. One with no image is not started. */
export function serviceSlots(services: Value | undefined): ServiceSlot[] {
  const named = typeof services === "string" && !services.trim() ? {} : (services ?? {});
  if (!isMapping(named))
    throw new BadInput("services must be a mapping from each service's name to its image, env, ports and options.");
  const slots = Object.entries(named).map(([name, service]) => slotOf(name, service));
  if (slots.length > SLOTS)
    throw new BadInput(
      `services has ${slots.length} services, and the workflow can start ${SLOTS}.`,
      "Start the others with docker run in the setup input.",
    );
  return Array.from({ length: SLOTS }, (_, index) => slots[index] ?? { image: "", options: "" });
}
