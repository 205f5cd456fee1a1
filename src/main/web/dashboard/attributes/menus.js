// The menus that the write form and the terminal share.
import { h } from '../../client/dom.js';
import { menu } from '../common/widgets.js';
import { segmentOf, serviceName } from './table.js';

/** @import {Characteristic, Table} from '../../client/types.js' */

/** @type {Record<string, string>} */
export const LINE_ENDINGS = { None: '', LF: '\n', CR: '\r', 'CR+LF': '\r\n' };

/**
 * Its values are the keys of LINE_ENDINGS.
 * @param {string} label
 */
export function lineEndingMenu(label) {
  return menu(
    label,
    Object.keys(LINE_ENDINGS).map((name) => [name, LINE_ENDINGS[name] ? name : 'No line ending']),
  );
}

/**
 * Its values are canonical paths. The value is empty until one is chosen.
 * @param {Table} table
 * @param {(characteristic: Characteristic) => boolean} suits
 * @param {Characteristic | undefined} chosen
 */
export function characteristicMenu({ services }, suits, chosen) {
  const groups = services
    .filter((service) => service.characteristics.some(suits))
    .map((service) => {
      const twinOf = segmentOf(service, services) === service.uuid ? '' : ` in service :${service.index}`;
      const options = service.characteristics.filter(suits).map((each) => {
        const text = [each.name, segmentOf(each, service.characteristics) + twinOf].filter(Boolean).join(' · ');
        return h('option', { value: each.path, selected: each === chosen }, text);
      });
      return h('optgroup', { label: `${serviceName(service)} · ${segmentOf(service, services)}` }, ...options);
    });
  return h('select', { required: true }, !chosen && h('option', { value: '' }, 'Choose…'), ...groups);
}
