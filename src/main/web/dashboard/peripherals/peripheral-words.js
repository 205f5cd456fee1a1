import { chip } from '../common/widgets.js';
import { counted } from '../common/words.js';

/** @import {Peripheral} from './types.js' */

/** @param {Peripheral} peripheral */
export function stateChip({ state }) {
  return state === 'on-air' ? chip('On air', 'good') : chip('Off air', 'warn');
}

/** @param {Peripheral} peripheral */
export function kindOf({ services, connectable }) {
  return services.length === 0 && !connectable ? 'Beacon' : counted(services.length, 'service');
}

/** @param {string} path of a hosted attribute, which becomes such as fff0/fff1:1 */
export function shortPath(path) {
  return path
    .replace(/^\/api\/v1\/peripherals\/[^/]+\//, '')
    .replace(/(services|characteristics|descriptors)\/|:0(?=\/|$)/g, '');
}
