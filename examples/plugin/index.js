import { defineMetric } from "@foretide/metrics";
import { defineSeriesModel } from "@foretide/models";

/** The absolute error, counted twice where the forecast falls short: running out costs more. */
export const shortfall = defineMetric({
  name: "Shortfall",
  loss: (forecast, actual) => actual.sub(forecast).abs().add(actual.sub(forecast).maximum(0)),
});

/** Repeats the last season, moved by the mean change from season to season over the last `seasons`. */
export const drift = defineSeriesModel({
  name: "drift",
  options({ seasons = 3, ...unknown }) {
    if (!Number.isInteger(seasons) || seasons < 1 || Object.keys(unknown).length > 0) {
      throw new Error("drift takes one option, seasons: a whole number above 0.");
    }
    return { seasons };
  },
  candidates: () => [{ seasons: 1 }, { seasons: 3 }, { seasons: 8 }],
  forecast(history, { seasons }, context) {
    const season = history.length > context.season ? context.season : 1;
    const back = Math.min(seasons, Math.floor((history.length - 1) / season));
    const change = back > 0 ? (history.at(-1) - history.at(-1 - back * season)) / back : 0;
    return Array.from(
      { length: context.horizon },
      (_, step) => history.at((step % season) - season) + change * (Math.floor(step / season) + 1),
    );
  },
});

export default { name: "foretide-example-plugin", metrics: [shortfall], models: [drift()] };
