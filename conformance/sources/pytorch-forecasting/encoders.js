import {
  EncoderNormalizer,
  GroupNormalizer,
  MultiNormalizer,
  NaNLabelEncoder,
  Normalizer,
} from "@foretide/encoders";

const ENCODERS = {
  Normalizer,
  GroupNormalizer,
  EncoderNormalizer,
  NaNLabelEncoder,
  MultiNormalizer,
};

export const isEncoder = (name) => Object.hasOwn(ENCODERS, name);

function build({ function: name, args = {} }) {
  if (name === "MultiNormalizer") return new MultiNormalizer(args.normalizers.map(build));
  if (!isEncoder(name)) throw new Error(`there is no encoder ${name}`);
  return new ENCODERS[name](
    Object.fromEntries(Object.entries(args).filter(([, value]) => value !== null)),
  );
}

function fittingPart({ function: name }, y, { encoderLength }) {
  return name === "EncoderNormalizer" ? y.slice(0, encoderLength) : y;
}

function mapColumns(columns, change) {
  return Object.fromEntries(
    Object.entries(columns ?? {}).map(([name, labels]) => [name, change(labels)]),
  );
}

/** One (centre, scale) pair for each of `values`. */
function pairs(fitted, values, columns) {
  return values.map((_, row) => {
    const { center, scale } = fitted.parameters(mapColumns(columns, (labels) => labels[row]));
    return [center, scale];
  });
}

/** Each result is computed only if the case asks for it. */
function resultsOf(fitted, { y, columns, newY, newColumns, output }) {
  return {
    get targetScale() {
      const all = pairs(fitted, y, columns);
      return fitted.encoder.name === "GroupNormalizer" ? all : all[0];
    },
    get transformed() {
      return fitted.transform(y, columns);
    },
    get newTargetScale() {
      return pairs(fitted, newY, newColumns);
    },
    get newTransformed() {
      return fitted.transform(newY, newColumns);
    },
    get decoded() {
      return output.map((steps, row) => {
        const groups = mapColumns(newColumns ?? columns, (labels) => steps.map(() => labels[row]));
        return fitted.decode(steps, groups);
      });
    },
  };
}

function runMulti(call, input) {
  const parts = call.args.normalizers.map((member, i) => fittingPart(member, input.y[i], input));
  const fitted = build(call).fit(parts, input.columns);
  const each = (key) =>
    fitted.normalizers.map((member, i) => {
      const own = { ...input, y: input.y[i], newY: input.newY?.[i], output: input.output?.[i] };
      return resultsOf(member, own)[key];
    });
  const results = { transformed: fitted.transform(input.y, input.columns) };
  for (const key of ["targetScale", "newTargetScale", "newTransformed", "decoded"]) {
    Object.defineProperty(results, key, { get: () => each(key) });
  }
  return results;
}

function runLabels(call, { fits: [first, ...later], values, ...input }) {
  const { overwrite = input.overwrite, ...args } = call.args;
  const start = build({ ...call, args }).fit(first);
  const fitted = later.reduce((encoder, labels) => encoder.fit(labels, { overwrite }), start);
  const codes = fitted.transform(values ?? []);
  return { classes: fitted.classes, codes, decoded: fitted.inverseTransform(input.codes ?? codes) };
}

export function runEncoder(call, input) {
  if (call.function === "MultiNormalizer") return runMulti(call, input);
  if (call.function === "NaNLabelEncoder") return runLabels(call, input);
  return resultsOf(build(call).fit(fittingPart(call, input.y, input), input.columns), input);
}
