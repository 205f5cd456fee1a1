import { h, setText } from '../../client/dom.js';
import { showDialog } from './dialog.js';
import { signInForm } from './sign-in.js';

/** @import {Device} from '../../client/types.js' */
/** @import {Session} from '../session.js' */

const MAX_ROWS = 200;
const RETRY_MS = 2000;

/**
 * Scans until the user has picked a device. Rows are only ever added, so none moves under the pointer.
 * @param {Session} session
 * @param {(device: Device) => boolean} matches
 * @returns {Promise<?Device>} null if the user cancels
 */
export async function choose(session, matches) {
  const { gateway } = session;
  /** @type {Map<string, Device>} */
  const offered = new Map();
  const closing = new AbortController();
  const list = h('ul');
  const status = h('p', { role: 'status' });
  const signIn = Object.assign(signInForm(session, status, scan), { hidden: true });
  const signOut = h('button', { onclick: () => session.signOut().then(() => dialog.close()) }, 'Sign out');
  const { dialog, answer } = showDialog('Choose a device', [status, signIn, list], signOut);

  /** @param {Device} device */
  function offer(device) {
    offered.set(device.address, device);
    const name = h('bdi', {}, device.alias ?? device.name ?? 'Unnamed');
    const facts = h('small', {}, device.address + (device.rssi === null ? '' : ` · ${device.rssi} dBm`));
    list.append(h('li', {}, h('button', { onclick: () => dialog.close(device.address) }, name, facts)));
  }

  /** @param {Device[]} devices */
  function show(devices) {
    const fresh = devices.filter((device) => !offered.has(device.address) && matches(device));
    fresh.sort((a, b) => (b.rssi ?? -Infinity) - (a.rssi ?? -Infinity));
    fresh.slice(0, MAX_ROWS - offered.size).forEach(offer);
    const progress = offered.size === 0 ? ' No device matches yet.' : '';
    const cut = offered.size === MAX_ROWS ? ` Only the first ${MAX_ROWS} are shown.` : '';
    setText(status, `Scanning through ${new URL(gateway.url).host}.${progress}${cut}`);
  }

  /** @param {boolean} needsToken */
  function arrange(needsToken) {
    signIn.hidden = !needsToken;
    list.hidden = needsToken;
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

  scan();
  const address = await answer;
  closing.abort();
  return offered.get(address) ?? null;
}
