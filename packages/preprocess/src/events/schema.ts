import type { DateOrder } from "../panel/options.js";
import type { ColumnType, EventTable } from "./options.js";

export type TimeKind = "number" | "clock" | "date";

/** The one scale to which every table's times are brought. */
export interface TimeAxis {
  readonly kind: TimeKind;
  /** Milliseconds in a time of 1. It is 1 for clocks and dates, and null for numbers with no unit. */
  readonly unit: number | null;
  /** Whether dates are instants in UTC, rather than readings of a clock with no zone. */
  readonly zoned: boolean;
  /** As the user stated it. */
  readonly dateOrder: DateOrder | null;
  readonly dt: number;
  readonly origin: number | "first";
}

export interface VariableSchema {
  readonly name: string;
  /** Whether it is a variable of a long table, not a column. */
  readonly long: boolean;
  readonly type: ColumnType;
  /** The categories of the training entities, sorted. Empty for numbers. */
  readonly vocabulary: readonly string[];
}

export interface TableSchema
  extends Pick<EventTable, "name" | "id" | "time" | "variable" | "value" | "ignore" | "missing"> {
  /** What its times are, and the factor that puts them on the axis. Null for a static table. */
  readonly times: { readonly kind: TimeKind; readonly factor: number } | null;
  readonly variables: readonly VariableSchema[];
}

/** How tables became windows; enough to treat new entities alike. It is part of the saved model. */
export interface EventSchema {
  readonly axis: TimeAxis;
  readonly tables: readonly TableSchema[];
}
