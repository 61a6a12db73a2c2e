// A made-up retail panel, in the manner of the M5 competition's.

import { noiseFrom } from "./noise.js";

export const [DAYS, HORIZON] = [1900, 28];
export const ROLES = {
  id: ["store", "item"],
  time: "date",
  target: "units",
  known: ["price", "promo"],
};
const STORES = 10;
const WEEK = [0.9, 0.85, 0.85, 0.9, 1, 1.3, 1.2];

function poisson(mean, uniform) {
  let [count, chance] = [0, Math.exp(-mean)];
  for (let left = uniform - chance; left > 0 && chance > 0; left -= chance)
    chance *= mean / ++count;
  return count;
}

/**
 * Daily sales, mostly of a few units, with a price and a promotion that are known over the horizon.
 * One row in 500 is left out.
 */
export function* retailLines(series) {
  const noise = noiseFrom(1);
  const dates = Array.from({ length: DAYS + HORIZON }, (_, day) =>
    new Date(Date.UTC(2019, 0, 7 + day)).toISOString().slice(0, 10),
  );
  yield "store,item,date,units,price,promo\n";
  for (let at = 0; at < series; at++) {
    const ids = `S${at % STORES},ITEM_${Math.floor(at / STORES)}`;
    const [size, usualPrice, phase] = [Math.exp(5 * noise()), 6 + 10 * noise(), 2 * noise()];
    let [lines, drift, promo, terms] = ["", 0, 0, ""];
    for (const [day, date] of dates.entries()) {
      if (day % 7 === 0) {
        promo = Number(noise() > 0.4);
        terms = `${(usualPrice * (1 - 0.2 * promo)).toFixed(2)},${promo}`;
      }
      drift = 0.995 * drift + 0.1 * noise();
      const year = 1 + 0.3 * Math.sin((2 * Math.PI * day) / 365.25 + phase);
      const mean = size * WEEK[day % 7] * year * Math.exp(drift + 0.5 * promo);
      if (day < DAYS - 1 && noise() > 0.498) continue;
      lines += `${ids},${date},${day < DAYS ? poisson(mean, noise() + 0.5) : ""},${terms}\n`;
    }
    yield lines;
  }
}
