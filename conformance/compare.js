const RELATIVE = 1e-9;
const ABSOLUTE = 1e-11;

const isList = (value) => Array.isArray(value) || ArrayBuffer.isView(value);

function matches(actual, expected) {
  // JSON has no NaN, so the files write null for it.
  if (expected === null) return actual === null || Number.isNaN(actual);
  if (typeof expected !== "number" || typeof actual !== "number") return actual === expected;
  return Math.abs(actual - expected) <= ABSOLUTE + RELATIVE * Math.abs(expected);
}

/** Matches columns by name, and rows by the columns that the adapter lists in `ids`. */
function tableDifference(actual, expected, path) {
  const [found, wanted] = [actual, expected].map(({ columns }) =>
    JSON.stringify(columns.toSorted()),
  );
  if (found !== wanted) return `${path} has the columns ${found}, expected ${wanted}`;
  if (actual.rows.length !== expected.rows.length) {
    return `${path} has ${actual.rows.length} rows, expected ${expected.rows.length}`;
  }
  const byId = ({ columns, rows }) => {
    const objects = rows.map((row) =>
      Object.fromEntries(columns.map((name, at) => [name, row[at]])),
    );
    return Object.fromEntries(objects.map((row) => [actual.ids.map((id) => row[id]).join(), row]));
  };
  return expected.rows.length === 0 ? undefined : difference(byId(actual), byId(expected), path);
}

/**
 * Describes the first difference, or returns undefined if there is none.
 * Of an object, only the expected keys are read, so an adapter may offer the rest as getters.
 */
export function difference(actual, expected, path = "result") {
  if (expected === null || typeof expected !== "object") {
    return matches(actual, expected) ? undefined : `${path} is ${actual}, expected ${expected}`;
  }
  if (expected.columns && actual?.ids) return tableDifference(actual, expected, path);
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
