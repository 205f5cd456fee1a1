import { stringify } from '../../../client/json.js';
import { inLargestUnit } from './watch-words.js';

/** @import {Watch} from '../types.js' */

/** @typedef {{from?: Watch, to?: Watch}} WatchEdit With no `from` it adds, and with no `to` it removes. */

/**
 * PATCH takes the whole list, so an edit is made to the latest one, and leaves all other watches as they are.
 * @param {Watch[]} watches
 * @param {WatchEdit} edit
 */
export function edited(watches, { from, to }) {
  const indexOf = (/** @type {Watch} */ wanted) => watches.findIndex((watch) => keyOf(watch) === keyOf(wanted));
  const index = from ? indexOf(from) : watches.length;
  if (index < 0) {
    throw new Error(
      'Another client has changed or removed this watch, so nothing was changed. The list is now current.',
    );
  }
  if (to && ![-1, index].includes(indexOf(to))) {
    throw new Error('The device has this watch already.');
  }
  return watches.toSpliced(index, 1, ...(to ? [to] : []));
}

/** @param {Watch} watch */
function keyOf({ path, every, steps, force }) {
  return stringify([path, every && inLargestUnit(every), steps, force]);
}
