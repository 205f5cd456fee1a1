// What the overview and the list beside a device both have.
import { h } from '../../client/dom.js';
import { store } from '../common/store.js';
import { emptyState, Notice, redraw, withCurl } from '../common/widgets.js';
import { counted } from '../common/words.js';

/**
 * A search box. `/` goes to it while it is shown, and the arrow keys move from it through the links of the devices.
 * @param {HTMLElement} list which holds the box and the links
 * @param {() => void} onInput
 */
export function searchBox(list, onInput) {
  const search = h('input', { type: 'search', placeholder: 'Search', ariaLabel: 'Search devices', oninput: onInput });
  list.addEventListener('keydown', (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const links = /** @type {NodeListOf<HTMLElement>} */ (list.querySelectorAll('a[href^="#/devices/"]'));
    const stops = [search, ...links];
    const at = stops.findIndex((stop) => stop === event.target);
    if (step && at >= 0) {
      event.preventDefault();
      stops[at + step]?.focus();
    }
  });
  addEventListener('keydown', (event) => {
    const isTyping = /** @type {Element} */ (event.target).matches('input:not([type=checkbox]), select, textarea');
    if (event.key === '/' && !isTyping && search.checkVisibility() && !document.querySelector('dialog[open]')) {
      event.preventDefault();
      search.focus();
    }
  });
  return search;
}

export function scanSwitch() {
  const scan = h('input', { type: 'checkbox', role: 'switch', checked: store.wantsScan });
  scan.onchange = () => store.setScanning(scan.checked);
  store.addEventListener('change', () => (scan.checked = store.wantsScan));
  const call = () => ({ path: '/advertisements', stream: true });
  return withCurl(h('label', { className: 'switch' }, scan, 'Scan'), 'scan', call, new Notice());
}

/**
 * @param {number} shown
 * @param {number} total
 */
export function countOf(shown, total) {
  return (shown < total ? `${shown} of ` : '') + counted(total, 'device');
}

/**
 * Says why a list is empty, if it is.
 * @param {HTMLElement} element
 * @param {boolean} isEmpty
 * @param {boolean} isNarrowed by a search or a filter
 */
export function explainEmpty(element, isEmpty, isNarrowed) {
  const advice = isEmpty && store.loaded ? adviceWhenEmpty(isNarrowed) : null;
  redraw(element, String(advice), () => [advice && emptyState(advice[0], h('p', {}, advice[1]))]);
}

/** @param {boolean} isNarrowed */
function adviceWhenEmpty(isNarrowed) {
  if (isNarrowed && store.devices.size > 0) {
    return ['No device matches', 'Search for anything that a row shows, or for a service UUID.'];
  }
  if (store.problem?.code === 'adapter-unavailable') {
    return [
      'Bluetooth is not ready',
      "Switch the adapter on at the top, or run 'gattway doctor' on the gateway's machine.",
    ];
  }
  if (store.problem) {
    return ['No devices to show', 'They will appear once this page is connected to the gateway.'];
  }
  return store.wantsScan
    ? ['Listening for devices', 'None has been heard yet. Wake one, and check that no phone is connected to it.']
    : ['No devices yet', 'Switch Scan on to look for some.'];
}
