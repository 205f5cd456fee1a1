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
  const schedule = every ? `${steps ? 'Runs' : 'Reads'} every ${inLargestUnit(every)}` : 'Stays subscribed';
  return force ? `${schedule}, forced` : schedule;
}

/** @param {string} duration which the gateway prints in seconds: 300s becomes 5m */
export function inLargestUnit(duration) {
  const seconds = Number(/^(\d+)s$/.exec(duration)?.[1]);
  if (seconds % 3600 === 0) {
    return `${seconds / 3600}h`;
  }
  return seconds % 60 === 0 ? `${seconds / 60}m` : duration;
}
