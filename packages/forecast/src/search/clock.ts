/** What is left of a time limit. Nothing else in a search looks at the clock. */
export interface Clock {
  /** Fires when validation must end. */
  readonly search: AbortSignal;
  /** Fires when the tests that the forecast does not need must end. */
  readonly tests: AbortSignal;
  secondsLeft(): number;
}

/** Of the time limit; the rest is for the final fit and the results. */
const SHARES = { search: 0.5, tests: 0.7 };

export function startClock(seconds: number | undefined): Clock | undefined {
  if (seconds === undefined) return undefined;
  const start = performance.now();
  const after = (share: number) => AbortSignal.timeout(Math.ceil(seconds * share * 1000));
  return {
    search: after(SHARES.search),
    tests: after(SHARES.tests),
    secondsLeft: () => seconds - (performance.now() - start) / 1000,
  };
}
