let seed = 1;

/** A whole number under `below`, the same series in every run. */
export function random(below) {
  seed = (seed * 48271) % 2147483647;
  return seed % below;
}
