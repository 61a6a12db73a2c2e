import type { SavedEncoder } from "@foretide/encoders";
import type { SavedModel } from "@foretide/models";
import { flattenState, unflattenState } from "@foretide/models/internal";
import { ForetideError } from "@foretide/preprocess";
import { z } from "zod";
import type { Recipe } from "../pipeline.js";
import type { Reading } from "../source.js";
import { openContainer, writeContainer } from "./safetensors.js";

const FORMAT = "foretide-model";
const VERSION = 1;

/** Format version 1. A change to anything reachable from here needs a new version and a migration. */
export interface SavedForecaster {
  /** What chose the model: the automatic search, or the spatio-temporal workflow. */
  readonly kind: "automatic" | "workflow";
  readonly reading: Reading;
  /** The series that were fitted, after reshaping. */
  readonly keys: readonly string[];
  readonly recipe: Recipe;
  readonly model: SavedModel;
  /** The models that it is made of, each with the plugin that had it, if one did. */
  readonly needs: readonly { readonly model: string; readonly plugin: string | null }[];
  readonly encoding: {
    readonly name: string;
    readonly plugin: string | null;
    readonly fitted: SavedEncoder;
  } | null;
  readonly quantiles: readonly number[];
  /** `[horizon, quantiles]`, in units of each series' scale. */
  readonly offsets: Float64Array;
}

const stamp = z.looseObject({ format: z.literal(FORMAT), version: z.int() });
const manifestShape = stamp.extend({
  content: z.unknown(),
  tensors: z.array(z.object({ name: z.string(), path: z.array(z.string()), scalar: z.boolean() })),
});

export function toBytes(saved: SavedForecaster): Uint8Array {
  const flat = flattenState(saved);
  const named = flat.tensors.map((tensor, at) => ({
    ...tensor,
    name: `${at}:${tensor.path.join(".")}`,
  }));
  const tensors = named.map(({ name, path, scalar }) => ({ name, path, scalar }));
  const manifest = JSON.stringify({
    format: FORMAT,
    version: VERSION,
    content: flat.json,
    tensors,
  });
  return writeContainer({
    manifest,
    tensors: new Map(named.map(({ name, data }) => [name, data])),
  });
}

function parseJson(text: string | undefined): unknown {
  try {
    return JSON.parse(text ?? "");
  } catch {
    return undefined;
  }
}

export function fromBytes(bytes: Uint8Array, name: string): SavedForecaster {
  const refuse = (problem: string): ForetideError =>
    new ForetideError("BAD_MODEL", `${name} ${problem}`);
  const container = openContainer(bytes);
  const json = parseJson(container?.manifest);
  const version = stamp.safeParse(json).data?.version;
  if (version === undefined) {
    throw refuse(
      'is not a Foretide model, or is damaged. Give the model.foretide that "foretide forecast" wrote.',
    );
  }
  if (version > VERSION) {
    throw refuse(
      `has format version ${version}, and this Foretide reads up to ${VERSION}. Update Foretide.`,
    );
  }
  const [stored, manifest] = [container?.tensors(), manifestShape.safeParse(json).data];
  if (!stored || !manifest)
    throw refuse(
      "was cut short or altered: its checksum does not match. Copy it again, or fit anew.",
    );
  const tensors = manifest.tensors.map((tensor) => ({
    ...tensor,
    data: stored.get(tensor.name) ?? new Float64Array(),
  }));
  return unflattenState({ json: manifest.content, tensors }) as SavedForecaster;
}
