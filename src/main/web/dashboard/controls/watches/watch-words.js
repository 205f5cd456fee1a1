import { counted } from '../../common/words.js';

/** @import {Watch} from '../types.js' */

/** @param {number} count */
export function countWatches(count) {
  return count === 1 ? '1 watch' : `${count} watches`;
}

/**
 * What it follows. Steps give only their kinds, as what they write may be a password.
 * @param {Watch} watch
 */
export function subjectOf({ path, steps = [] }) {
  return path ?? `${counted(steps.length, 'step')}: ${steps.map(({ op }) => op).join(', ')}`;
}

/** @param {Watch} watch */
export function scheduleOf({ every, steps, force }) {
  const schedule = every ? `${steps ? 'Runs' : 'Reads'} every ${every}` : 'Stays subscribed';
  return force ? `${schedule}, forced` : schedule;
}
