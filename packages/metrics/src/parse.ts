import { AggregationMetric } from "./aggregation.js";
import { metricByName } from "./catalog.js";
import { MetricError } from "./errors.js";
import type { CompositeMetric, Metric } from "./metric.js";

const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/iy;
const WORD = /[a-z]\w*/iy;
const SETTING = /[a-z][\w-]*|"[^"]*"|'[^']*'/iy;
const DEEPEST = 50;
/** Each addition goes over all earlier terms, so thousands of them would take minutes. */
const MOST_TERMS = 100;

/**
 *     sum     = product { ("+" | "-") product }
 *     product = factor { ("*" | "/") factor }
 *     factor  = "-" factor | number | "(" sum ")" | "Aggregation(" sum ")" | name [ "(" options ")" ]
 */
class Parser {
  private index = 0;
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly extra: readonly Metric[],
  ) {}

  parse(): Metric {
    const metric = this.metric(this.sum());
    if (this.skipSpace() < this.text.length) this.fail('expected "+", "-" or "*"');
    return metric;
  }

  private fail(problem: string): never {
    throw new MetricError(
      "INVALID_EXPRESSION",
      `Cannot read the metric "${this.text}" at character ${this.index + 1}: ${problem}. ` +
        'Write it like "SMAPE + 1e-4*MAE" or "Huber(delta=2)".',
    );
  }

  private skipSpace(): number {
    while (/\s/.test(this.text.charAt(this.index))) this.index++;
    return this.index;
  }

  private take(symbol: string): boolean {
    const found = this.text.startsWith(symbol, this.skipSpace());
    if (found) this.index += symbol.length;
    return found;
  }

  private expect(symbol: string): void {
    if (!this.take(symbol)) this.fail(`expected "${symbol}"`);
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.skipSpace();
    const found = pattern.exec(this.text)?.[0];
    this.index += found?.length ?? 0;
    return found;
  }

  private metric(operand: Metric | number): Metric {
    return typeof operand === "number" ? this.fail("a number must multiply a metric") : operand;
  }

  private times(left: Metric | number, right: Metric | number): Metric | number {
    if (typeof left === "number")
      return typeof right === "number" ? left * right : right.scale(left);
    return typeof right === "number"
      ? left.scale(right)
      : this.fail("metrics cannot be multiplied");
  }

  private sum(): Metric | number {
    let total = this.product();
    for (;;) {
      if (this.take("+")) total = this.metric(total).add(this.metric(this.product()));
      else if (this.take("-"))
        total = this.metric(total).add(this.metric(this.product()).scale(-1));
      else return total;
      if ((total as CompositeMetric).terms.length > MOST_TERMS)
        this.fail(`it has more than ${MOST_TERMS} terms`);
      this.requireReadable(total as CompositeMetric);
    }
  }

  /** All terms get one prediction, and only a point forecast can be derived from another kind. */
  private requireReadable({ input, terms }: CompositeMetric): void {
    const stray = terms.find(({ metric }) => metric.input !== "point" && metric.input !== input);
    if (!stray) return;
    const { name, input: needed } = stray.metric;
    const remedy = input === "point" ? `so write ${name} first` : "so they cannot be added";
    this.fail(`${name} reads ${needed} input but the first term reads ${input} input, ${remedy}`);
  }

  private product(): Metric | number {
    let result = this.factor();
    for (;;) {
      if (this.take("*")) result = this.times(result, this.factor());
      else if (this.take("/")) {
        const divisor = this.factor();
        if (typeof divisor !== "number" || divisor === 0)
          this.fail("divide by a number other than 0");
        result = this.times(result, 1 / divisor);
      } else return result;
    }
  }

  private factor(): Metric | number {
    if (++this.depth > DEEPEST) this.fail("it is nested too deeply");
    const result = this.take("-") ? this.times(-1, this.factor()) : this.operand();
    this.depth--;
    return result;
  }

  private operand(): Metric | number {
    const number = this.match(NUMBER);
    if (number) return Number(number);
    const name = this.match(WORD);
    if (name && !/^aggregation(metric)?$/i.test(name)) {
      return metricByName(name, this.take("(") ? this.options() : {}, this.extra);
    }
    if (!this.take("(")) this.fail(name ? 'expected "("' : "expected a metric or a number");
    const inner = this.sum();
    this.expect(")");
    return name ? new AggregationMetric(this.metric(inner)) : inner;
  }

  private list<Item>(closer: string, item: () => Item): Item[] {
    if (this.take(closer)) return [];
    const items = [item()];
    while (this.take(",")) items.push(item());
    this.expect(closer);
    return items;
  }

  private options(): object {
    const entries = this.list(")", (): [string, unknown] => {
      const option = this.match(WORD) ?? this.fail("expected an option's name");
      this.expect("=");
      if (this.take("[")) return [option, this.list("]", () => this.signedNumber())];
      return [option, this.match(SETTING)?.replace(/^["']|["']$/g, "") ?? this.signedNumber()];
    });
    return Object.fromEntries(entries);
  }

  private signedNumber(): number {
    const sign = this.take("-") ? -1 : 1;
    return sign * Number(this.match(NUMBER) ?? this.fail("expected a number"));
  }
}

/**
 * Reads an expression such as "SMAPE + 1e-4*MAE", "MAE + Aggregation(MAE)" or "Huber(delta=2)".
 * Metric names ignore case. `extra` holds plugin metrics, which are found by their `name`.
 */
export function parseMetric(expression: string, extra: readonly Metric[] = []): Metric {
  return new Parser(String(expression), extra).parse();
}
