const FIRST_MS = 250;
const LONGEST_MS = 10_000;

/**
 * The wait before the next attempt. The jitter keeps many pages from coming back at once.
 * @param {number} failures in a row so far
 */
export function backoff(failures) {
  return Math.min(LONGEST_MS, FIRST_MS * 2 ** failures) * (1 - Math.random() / 2);
}
