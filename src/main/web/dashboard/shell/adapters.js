import { h, setText } from '../../client/dom.js';
import { store } from '../common/store.js';
import { Notice, openDialog, redraw, settingSwitch } from '../common/widgets.js';
import { counted } from '../common/words.js';

/** @import {Adapter} from '../../client/types.js' */

export function adapterSummary() {
  const { adapters, problem } = store;
  const working = adapters.filter((adapter) => adapter.powered && !adapter.fault);
  if (problem?.code === 'gateway-unreachable' || problem?.code === 'forbidden') {
    return { text: problem.offline ? 'Offline' : 'Refused', tone: 'bad' };
  }
  if (adapters.length === 0 || (problem && working.length > 0)) {
    return { text: 'No adapter', tone: 'bad' };
  }
  const text =
    adapters.length === 1
      ? adapters[0].name + (adapters[0].powered ? '' : ' is off')
      : `${working.length < adapters.length ? `${working.length} of ` : ''}${adapters.length} adapters`;
  return { text, tone: working.length === adapters.length ? 'good' : working.length > 0 ? 'warn' : 'bad' };
}

/** @param {Adapter} adapter */
export function adapterState({ powered, scanning, connections, fault }) {
  return fault ?? (powered ? `${scanning ? 'Scanning' : 'Idle'} · ${counted(connections, 'link')}` : 'Off');
}

export function openAdapters() {
  const notice = new Notice();
  const list = h('ul', { className: 'adapters' });
  /** @type {ReturnType<typeof row>[]} */
  let rows = [];

  function paint() {
    redraw(list, store.adapters.map(({ name }) => name).join(), () => {
      rows = store.adapters.map((adapter) => row(adapter, notice));
      const advice = "There is none. Run 'gattway doctor' on the gateway's machine to see why.";
      return rows.length > 0 ? rows.map(({ element }) => element) : [h('li', {}, advice)];
    });
    store.adapters.forEach((adapter, i) => rows[i].show(adapter));
  }

  paint();
  store.addEventListener('change', paint);
  const close = h('button', { onclick: () => dialog.close() }, 'Close');
  const dialog = openDialog('Adapters', list, notice.element, h('footer', {}, close));
  dialog.addEventListener('close', () => store.removeEventListener('change', paint));
}

/**
 * @param {Adapter} adapter
 * @param {Notice} notice
 */
function row({ name, address }, notice) {
  const state = h('small');
  const power = settingSwitch(
    'Powered',
    (powered) => ({ method: 'PATCH', path: `/adapters/${name}`, body: { powered } }),
    () => store.refresh(),
    notice,
  );
  return {
    element: h('li', {}, h('div', {}, h('strong', {}, name), h('code', {}, address), state), power.element),
    /** @param {Adapter} adapter */
    show(adapter) {
      power.input.checked = adapter.powered;
      setText(state, adapterState(adapter));
    },
  };
}
