// What is read on connecting, with nobody asking. A table does not say which reads need pairing or have an effect,
// so this keeps to labels and to standard values that describe a device or its surroundings.
import { explain } from '../common/words.js';
import { isRefusal, sweep } from './sweep.js';

/** @import {Table} from '../../client/types.js' */
/** @import {AttributeValue} from './attribute-value.js' */

export const USER_DESCRIPTION = '2901';

/** Generic Access, Device Information, Heart Rate, Battery and Environmental Sensing. */
const OPEN_SERVICES = ['1800', '180a', '180d', '180f', '181a'];
/** Glucose, Blood Pressure, HID, Continuous Glucose, Pulse Oximeter and Insulin: such devices tend to guard everything. */
const GUARDED_SERVICES = ['1808', '1810', '1812', '181f', '1822', '183a'];
const STANDARD_CHARACTERISTIC = /^2[abc]..$/;
const MAX_VALUES = 32;

/**
 * @param {Table} table
 * @param {{paired: boolean, advertised: string[]}} device
 * @returns {{path: string, maxAge: string}[]} labels first, as twins are often told apart by these alone
 */
export function firstReadsOf({ services }, { paired, advertised }) {
  const shown = [...advertised, ...services.map(({ uuid }) => uuid)];
  const isGuarded = !paired && shown.some((uuid) => GUARDED_SERVICES.includes(uuid));
  const labels = services
    .flatMap(({ characteristics }) => characteristics)
    .flatMap(({ descriptors }) => descriptors.find(({ uuid }) => uuid === USER_DESCRIPTION) ?? []);
  const values = services
    .filter(({ uuid }) => !isGuarded && OPEN_SERVICES.includes(uuid))
    .flatMap(({ characteristics }) => characteristics)
    .filter(({ uuid, properties }) => STANDARD_CHARACTERISTIC.test(uuid) && properties.includes('read'));
  return [
    ...labels.map(({ path }) => ({ path, maxAge: '1h' })),
    ...values.slice(0, MAX_VALUES).map(({ path }) => ({ path, maxAge: '10s' })),
  ];
}

/**
 * A demand to pair costs the link, so it ends the reads, and later ones stop short of it.
 * @param {{value: AttributeValue, maxAge: string}[]} reads
 * @param {AbortSignal} signal
 */
export function readFirst(reads, signal) {
  const barrier = reads.findIndex(({ value }) => value.needsPairing);
  const read = (/** @type {typeof reads[0]} */ { value, maxAge }) =>
    value.peek({ priority: 'low', maxAge }).catch((error) => {
      // The page tells of the device's own troubles.
      if (isRefusal(error)) {
        value.notice.show(explain(error), 'bad');
      }
      throw error;
    });
  return sweep(barrier < 0 ? reads : reads.slice(0, barrier), read, { signal, maxCostly: 1 });
}
