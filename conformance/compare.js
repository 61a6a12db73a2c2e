const RELATIVE = 1e-9;
const ABSOLUTE = 1e-11;

const isList = (value) => Array.isArray(value) || ArrayBuffer.isView(value);

function matches(actual, expected) {
  // JSON has no NaN, so the files write null for it.
  if (expected === null) return actual === null || Number.isNaN(actual);
  if (typeof expected !== "number" || typeof actual !== "number") return actual === expected;
  return Math.abs(actual - expected) <= ABSOLUTE + RELATIVE * Math.abs(expected);
}

/**
 * Describes the first difference, or returns undefined if there is none.
 * Of an object, only the expected keys are read, so an adapter may offer the rest as getters.
 */
export function difference(actual, expected, path = "result") {
  if (expected === null || typeof expected !== "object") {
    return matches(actual, expected) ? undefined : `${path} is ${actual}, expected ${expected}`;
  }
  if (isList(expected) && (!isList(actual) || actual.length !== expected.length)) {
    return `${path} is not a list of ${expected.length}`;
  }
  const entries = Object.entries(expected);
  if (!isList(expected) && entries.length === 0) return `${path} has nothing to compare`;
  for (const [key, value] of entries) {
    const found = difference(actual?.[key], value, `${path}[${key}]`);
    if (found) return found;
  }
  return undefined;
}
