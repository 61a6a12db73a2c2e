// The part of `EventPredictions`, from @foretide/models/events, that a report reads.

interface Errors {
  readonly mae: number;
  readonly rmse: number;
}

export interface Score {
  readonly partition: string;
  readonly label: string;
  readonly offset: number;
  readonly points: number;
  readonly model: Errors;
  readonly lastValue: Errors;
}

export interface Summary {
  readonly dt: string;
  readonly entities: Readonly<Record<"train" | "validation" | "test", number>>;
  readonly windows: number;
  readonly features: readonly string[];
  readonly labels: readonly string[];
  readonly offsets: readonly number[];
  readonly model: string;
  readonly training: {
    readonly best: { readonly epoch: number };
    readonly history: readonly {
      readonly epoch: number;
      readonly trainingLoss: number;
      readonly validation: { readonly loss?: number };
    }[];
  } | null;
  readonly scores: readonly Score[];
  readonly warnings: readonly { readonly code: string; readonly message: string }[];
}

export interface Entity {
  readonly id: string;
  readonly partition: string;
  readonly label: string;
  readonly offsets: readonly number[];
  readonly times: readonly (string | number)[];
  readonly actual: readonly (number | null)[];
  readonly predicted: readonly (readonly number[])[];
}

export interface Predictions {
  readonly summary: Summary;
  readonly windows: { readonly ids: readonly string[]; readonly partitions: readonly string[] };
  of(id: string | number, label: string): Entity;
}

/** The most telling first. */
export const PARTITIONS = ["test", "validation", "train"] as const;
