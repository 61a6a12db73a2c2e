import { forecastOptions, namedModel, workflowSection } from "@foretide/forecast/internal";
import { fileOptions } from "@foretide/preprocess/internal";
import { z } from "zod";
import { helpFor } from "./flags.js";
import { TABLE_KEYS } from "./input.js";
import { FORMATS } from "./output.js";

export const PATH_KEYS = [...TABLE_KEYS, "map", "out"] as const;

/** What a configuration file may hold: the library's options, with names and paths in place of objects. */
export const configShape = forecastOptions
  .omit({ signal: true, plugins: true, onProgress: true, checkpointDir: true, cluster: true })
  .extend({
    ...(Object.fromEntries(PATH_KEYS.map((key) => [key, z.string("must be a path")])) as Record<
      (typeof PATH_KEYS)[number],
      z.ZodString
    >),
    $schema: z.string(),
    models: z
      .array(
        z.union([z.string(), namedModel], "must hold names, or objects with a name and options"),
      )
      .min(1),
    metric: z.string(),
    encoder: z.string(),
    ...fileOptions.shape,
    format: z.enum(FORMATS),
    mapId: z.string(),
    json: z.boolean("must be true or false"),
    workflow: workflowSection.describe(
      "Chooses the spatio-temporal workflow in place of the automatic search, with stpredict's options.",
    ),
  })
  .partial();

/** The content of config.schema.json. */
export function configJsonSchema(): object {
  const schema = z.toJSONSchema(configShape, { io: "input" });
  const described = Object.entries(schema.properties ?? {}).map(([key, value]) => [
    key,
    { description: helpFor(key), ...(value as object) },
  ]);
  return {
    title: "Options of foretide forecast",
    ...schema,
    properties: Object.fromEntries(described),
  };
}
