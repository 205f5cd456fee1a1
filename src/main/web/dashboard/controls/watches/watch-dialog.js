import { fill, h } from '../../../client/dom.js';
import { gateway } from '../../common/session.js';
import { menu, openDialog, withCurl } from '../../common/widgets.js';
import { ChangeNotice } from '../change-notice.js';
import { hint, labelled, verbatimInput } from '../parts.js';
import { inLargestUnit, subjectOf } from './watch-words.js';

/** @import {Device, Table} from '../../../client/types.js' */
/** @import {Call} from '../../common/curl.js' */
/** @import {Watch} from '../types.js' */

const WATCHABLE = ['read', 'notify', 'indicate'];

/**
 * Asks for a new watch, or for a change of one. What the form does not show stays as it is.
 * @param {Device} device
 * @param {Watch | undefined} old
 * @param {{save: (watch: Watch) => Promise<unknown>, callFor: (watch: Watch) => Call}} actions
 */
export function askForWatch(device, old, { save, callFor }) {
  const notice = new ChangeNotice();
  const path = verbatimInput({ className: 'mono', required: true, placeholder: 'characteristics/2a19' });
  const every = verbatimInput({ required: true, placeholder: 'Such as 30s, 5m or 1h' });
  const mode = menu('Method', [
    ['read', 'Read it on a schedule'],
    ['subscribe', 'Stay subscribed, and hold the link'],
  ]);
  const interval = labelled('Every', every);
  const showMode = () => (interval.hidden = every.disabled = mode.value === 'subscribe');
  path.value = old?.path ?? '';
  every.value = inLargestUnit(old?.every ?? '1m');
  mode.value = old && !old.every ? 'subscribe' : 'read';
  mode.onchange = showMode;
  showMode();

  /** @param {string} chosen @param {string[]} properties */
  const take = (chosen, properties) => {
    path.value = chosen;
    mode.value = properties.includes('notify') || properties.includes('indicate') ? 'subscribe' : 'read';
    showMode();
  };
  const subject = old?.steps
    ? [h('p', {}, subjectOf(old)), hint('The steps stay as they are. Only the API can change them.')]
    : [picker(device, take), labelled('Path', path), labelled('Method', mode)];
  const chosen = () => ({
    ...old,
    path: old?.steps ? undefined : path.value.trim(),
    every: every.disabled ? undefined : every.value.trim(),
  });
  const back = h('button', { type: 'button', onclick: () => dialog.close() }, 'Cancel');
  const go = h('button', { className: 'primary' }, old ? 'Change' : 'Add');
  const curl = withCurl(go, 'the watches', () => callFor(chosen()), notice);
  const form = h('form', { className: 'stack' }, ...subject, interval, notice.element, h('footer', {}, back, curl));
  notice.submits(form, () => save(chosen()).then(() => dialog.close()));
  const dialog = openDialog(old ? 'Change a watch' : 'Add a watch', form);
}

/**
 * A menu of the device's characteristics. It opens no link for that.
 * @param {Device} device
 * @param {(path: string, properties: string[]) => void} onChoice
 */
function picker({ address, state }, onChoice) {
  const unknown = hint('Type a path, or connect first to choose from the device’s characteristics.');
  if (state !== 'connected') {
    return unknown;
  }
  const select = menu('Characteristic', [['', 'Choose…']]);
  const element = h('div', {}, labelled('Characteristic', select));
  const offer = (/** @type {Table} */ { services }) => {
    const groups = services.map((service) => ({
      label: nameOf(service),
      members: service.characteristics.filter(({ properties }) => properties.some((one) => WATCHABLE.includes(one))),
    }));
    for (const { label, members } of groups.filter(({ members }) => members.length > 0)) {
      select.append(h('optgroup', { label }, ...members.map((one) => h('option', { value: one.path }, nameOf(one)))));
    }
    select.onchange = () => {
      const chosen = groups.flatMap(({ members }) => members).find(({ path }) => path === select.value);
      if (chosen) {
        onChoice(chosen.path.slice(chosen.path.indexOf('services/')), chosen.properties);
      }
    };
  };
  gateway.services(address).then(offer, () => fill(element, unknown));
  return element;
}

/** @param {{name: ?string, uuid: string, index: number}} attribute */
function nameOf({ name, uuid, index }) {
  const segment = index > 0 ? `${uuid}:${index}` : uuid;
  return name ? `${name} (${segment})` : segment;
}
