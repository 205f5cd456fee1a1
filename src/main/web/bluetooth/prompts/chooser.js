import { h, setText } from '../../client/dom.js';
import { showDialog } from './dialog.js';
import { signInForm } from './sign-in.js';

/** @import {Device} from '../../client/types.js' */
/** @import {Session} from '../session.js' */

const MAX_ROWS = 200;
const RETRY_MS = 2000;

/**
 * Scans until the user has picked a device. Only a search takes rows away, so none moves under the pointer.
 * @param {Session} session
 * @param {(device: Device) => boolean} matches
 * @returns {Promise<?Device>} null if the user cancels
 */
export async function choose(session, matches) {
  const { gateway } = session;
  /** @type {Map<string, Device>} */
  const offered = new Map();
  /** @type {Set<string>} The addresses that have a row. */
  const shown = new Set();
  const closing = new AbortController();
  const list = h('ul');
  const search = h('input', { type: 'search', ariaLabel: 'Search', placeholder: 'Search by name or address' });
  const status = h('p', { role: 'status' });
  const signIn = Object.assign(signInForm(session, status, scan), { hidden: true });
  const signOut = h('button', { onclick: () => session.signOut().then(() => dialog.close()) }, 'Sign out');
  const { dialog, answer } = showDialog('Choose a device', [status, signIn, search, list], signOut);

  /** @param {Device} device */
  function addRow(device) {
    shown.add(device.address);
    const name = h('bdi', {}, device.alias ?? device.name ?? 'Unnamed');
    const facts = h('small', {}, device.address + (device.rssi === null ? '' : ` · ${device.rssi} dBm`));
    list.append(h('li', {}, h('button', { onclick: () => dialog.close(device.address) }, name, facts)));
  }

  /** @param {Device[]} devices */
  function show(devices) {
    devices.filter(matches).forEach((device) => offered.set(device.address, device));
    fill();
  }

  function fill() {
    const text = search.value.trim().toLowerCase();
    const found = [...offered.values()].filter(({ alias, name, address }) =>
      [alias, name, address].some((word) => word?.toLowerCase().includes(text)),
    );
    const fresh = found.filter((device) => !shown.has(device.address));
    fresh.sort((a, b) => (b.rssi ?? -Infinity) - (a.rssi ?? -Infinity));
    fresh.slice(0, MAX_ROWS - shown.size).forEach(addRow);
    const progress = shown.size === 0 ? ' No device matches yet.' : '';
    const cut = found.length > MAX_ROWS ? ` ${MAX_ROWS} of ${found.length} are shown. Search to find the others.` : '';
    setText(status, `Scanning through ${new URL(gateway.url).host}.${progress}${cut}`);
  }

  /** @param {boolean} needsToken */
  function arrange(needsToken) {
    signIn.hidden = !needsToken;
    search.hidden = list.hidden = needsToken;
    signOut.hidden = !session.signedIn;
  }

  /** Ends with the dialog, or when it takes a token to go on. */
  async function scan() {
    arrange(false);
    // The first round shows what is known, without waiting for a scan.
    for (let path = '/devices'; dialog.open; path = '/devices?scan=1s') {
      try {
        show(await gateway.request('GET', path, undefined, closing.signal));
      } catch (error) {
        const refusal = await session.explainRefusal(error);
        setText(status, refusal ?? /** @type {Error} */ (error).message);
        if (refusal) {
          arrange(true);
          return signIn.querySelector('input')?.focus();
        }
        await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      }
    }
  }

  search.oninput = () => {
    shown.clear();
    list.replaceChildren();
    fill();
  };
  scan();
  const address = await answer;
  closing.abort();
  return offered.get(address) ?? null;
}
