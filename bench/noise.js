/** A repeatable stream of numbers between -0.5 and 0.5. */
export function noiseFrom(seed) {
  let state = seed;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647 - 0.5;
  };
}
