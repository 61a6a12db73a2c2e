import { InvalidArgumentError, Option } from "commander";

function list(text: string, earlier: string[] = []): string[] {
  return [
    ...earlier,
    ...text
      .split(",")
      .map((item) => item.trim())
      .filter((item) => item !== ""),
  ];
}

function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

function number(text: string): number {
  if (text.trim() === "" || !Number.isFinite(Number(text)))
    throw new InvalidArgumentError("It must be a number.");
  return Number(text);
}

type Parser = (text: string, earlier: never) => unknown;

/** Each flag's argument, its help, and how its text is read. Their values are checked by the libraries. */
const FLAGS = {
  horizon: ["<n>", "steps to forecast", number],
  id: ["<a,b>", "the columns that tell series apart", list],
  time: ["<column>", "the column of dates or steps"],
  target: ["<column>", "the column to forecast"],
  known: ["<a,b>", "columns that are given over the horizon too", list],
  weight: ["<column>", "a column that weighs each row"],
  categorical: ["<a,b>", "covariates whose numbers are labels", list],
  ignore: ["<a,b>", "columns not to use", list],
  static: ["<file>", "a table of static covariates, one row per id"],
  future: ["<file>", "a table of the known columns over the horizon"],
  frequency: ["<name>", 'such as monthly, business-daily or "15 minutes"'],
  "date-order": ["<order>", "day-first or month-first, for dates like 01/02/2024"],
  duplicates: ["<rule>", "error (default), sum, mean or last"],
  delimiter: [
    "<character>",
    'between fields, or "tab"',
    (text: string) => (["tab", "\\t"].includes(text) ? "\t" : text),
  ],
  decimal: ["<mark>", 'the decimal mark, "." or ","'],
  encoding: ["<name>", "such as windows-1250"],
  "align-ends": ["", "run every series to the latest time; missing last rows are gaps"],
  "max-grid-rows": ["<n>", "the most rows once gaps are counted", number],
  season: ["<n>", "steps in a season; 1 for none", number],
  fill: ["<policy>", "for gaps: similar (default), previous, zero or error"],
  models: ["<a,b>", "the only candidates: naive, seasonal-naive, knn, glm, gbm", list],
  metric: ["<expression>", 'such as MASE (default), RMSE or "SMAPE + 1e-4*MAE"'],
  preset: ["<name>", "fast, balanced (default) or best"],
  "time-limit": ["<seconds>", "stop the search early to keep near this time", number],
  windows: ["<n>", "validation windows", number],
  quantiles: ["<levels>", "default 0.1,0.5,0.9", (text: string) => list(text).map(number)],
  "lower-bound": [
    "<value>",
    "a floor, none, or auto (default): 0 if no value is negative",
    (text: string) => (["auto", "none"].includes(text) ? text : number(text)),
  ],
  encoder: ["<name>", "scale the target first: log, log1p, sqrt, signed-log, ..."],
  seed: ["<n>", "default 0", number],
  threads: ["<n>", "default: every core", number],
  config: ["<file>", "options as JSON, named in camelCase; flags win"],
  plugin: ["<module>", "a package or file that adds models, metrics or encoders", repeated],
  json: ["", "print the result as JSON"],
  by: ["<a,b>", 'score by these columns, or by "step"', list],
  history: ["<file>", "the values before the forecast, for MASE"],
  partial: ["", "leave out forecast rows that have no actual"],
  "future-rows": [
    "<n>",
    "print the rows of the next n steps as CSV, to fill in for --future",
    number,
  ],
} satisfies Record<string, [string, string, Parser?]>;

export type FlagName = keyof typeof FLAGS;

export function flag(name: FlagName): Option {
  const [argument, help, parser]: [string, string, Parser?] = FLAGS[name];
  const option = new Option(`--${name} ${argument}`.trim(), help);
  return parser
    ? option.argParser((text, earlier: unknown) => parser(text, earlier as never))
    : option;
}

/** A value from a configuration file, where text is read as it would be after the flag. */
export function fromConfig(key: string, value: unknown): unknown {
  const name = key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  if (!Object.hasOwn(FLAGS, name)) return value;
  const [argument, , parser]: [string, string, Parser?] = FLAGS[name as FlagName];
  if (argument === "" && typeof value !== "boolean")
    throw new InvalidArgumentError("It must be true or false.");
  return parser && typeof value === "string" ? parser(value, undefined as never) : value;
}

export function metricsFlag(): Option {
  return new Option("--metric <expression>", "a metric to report; may be repeated").argParser(
    repeated,
  );
}
