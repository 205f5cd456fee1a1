// Reading many attributes, one at a time, so that the device's queue stays free for others and a stop is prompt.

/** Refusals of one attribute, which say nothing of the next. */
const HARMLESS = ['att-error', 'operation-not-supported', 'forbidden'];
/** Failures that may be one attribute's fault, but that cost the link or a long wait each time. */
const COSTLY = ['pairing-required', 'link-lost', 'timeout'];

/** @param {unknown} error */
export function isRefusal(error) {
  return HARMLESS.includes(codeOf(error));
}

/**
 * Goes on past a failure, unless it concerns the whole device or is one costly failure too many.
 * @template T
 * @param {T[]} items
 * @param {(item: T) => Promise<unknown>} read
 * @param {{signal: AbortSignal, maxCostly: number}} limits
 * @returns {Promise<{read: number, failed: number, cause?: unknown}>} with the failure that has ended it early, if any
 */
export async function sweep(items, read, { signal, maxCostly }) {
  const tally = { read: 0, failed: 0 };
  let costly = 0;
  for (const [index, item] of items.entries()) {
    if (signal.aborted) {
      break;
    }
    try {
      await read(item);
      tally.read++;
    } catch (error) {
      if (signal.aborted) {
        break;
      }
      tally.failed++;
      const goesOn = isRefusal(error) || (COSTLY.includes(codeOf(error)) && ++costly < maxCostly);
      if (!goesOn && index < items.length - 1) {
        return { ...tally, cause: error };
      }
    }
  }
  return tally;
}

/** @param {unknown} error */
function codeOf(error) {
  return /** @type {{code?: string}} */ (error).code ?? '';
}
