import { z } from "zod";

export type ByName<Value> = Readonly<Record<string, Value>>;

/** Unlike `z.record`, it keeps a column that is named `__proto__`. */
export function byName<Value>(value: z.ZodType<Value>, rule: string) {
  const holds = (given: unknown): boolean =>
    typeof given === "object" &&
    given !== null &&
    !Array.isArray(given) &&
    Object.values(given).every((item) => value.safeParse(item).success);
  return z.custom<ByName<Value>>(holds, `must give, by name, ${rule}`);
}
