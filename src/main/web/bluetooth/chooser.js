import { h, setText } from '../client/dom.js';
import { GatewayError } from '../client/error.js';

/** @import {Gateway} from '../client/gateway.js' */
/** @import {Device} from '../client/types.js' */

const MAX_ROWS = 200;
const RETRY_MS = 2000;

// The host page's policy may forbid style elements and other origins' sheets, but not a constructed one.
const STYLE = `
  dialog { color-scheme: light dark; box-sizing: border-box; width: min(26rem, 92vw); padding: 1.25rem;
    border: 1px solid #8886; border-radius: 12px; font: 15px/1.4 system-ui, sans-serif; text-align: start; }
  h2 { margin: 0; font-size: 1.1rem; }
  p { margin: .25rem 0 .75rem; min-height: 2.8em; }
  ul { height: min(16rem, 45vh); margin: 0 0 1rem; padding: 0; overflow-y: auto; list-style: none; }
  button, input { padding: .5rem .9rem; border: 1px solid #8888; border-radius: 8px; background: none; color: inherit; font: inherit; }
  button { cursor: pointer; }
  button:hover { background: #8882; }
  li button { display: grid; width: 100%; border: 0; text-align: start; outline-offset: -2px; }
  bdi { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; font-weight: 600; }
  form:not([hidden]) { display: flex; gap: .5rem; margin-bottom: .75rem; }
  input { flex: 1; min-width: 0; }
`;

/**
 * Scans until the user has picked a device. Rows are only ever added, so none moves under the pointer.
 * @param {Gateway} gateway
 * @param {(device: Device) => boolean} matches
 * @returns {Promise<?Device>} null if the user cancels
 */
export function choose(gateway, matches) {
  const list = h('ul');
  const status = h('p', { role: 'status' });
  const token = h('input', { type: 'password', ariaLabel: 'Token', placeholder: 'Token', pattern: '\\s*[!-~]+\\s*' });
  const signIn = h('form', { hidden: true }, token, h('button', {}, 'Sign in'));
  const cancel = h('button', { onclick: () => dialog.close() }, 'Cancel');
  const dialog = h(
    'dialog',
    { ariaLabel: 'Choose a device' },
    h('h2', {}, 'Choose a device'),
    status,
    signIn,
    list,
    cancel,
  );
  /** @type {Map<string, Device>} */
  const offered = new Map();
  const closing = new AbortController();
  let wake = () => {};

  /** @param {Device} device */
  function offer(device) {
    offered.set(device.address, device);
    const name = h('bdi', {}, device.alias ?? device.name ?? 'Unnamed');
    const facts = h('small', {}, device.address + (device.rssi === null ? '' : ` · ${device.rssi} dBm`));
    list.append(h('li', {}, h('button', { onclick: () => dialog.close(device.address) }, name, facts)));
  }

  async function scan() {
    // The first round shows what is known, without waiting for a scan.
    for (let path = '/devices'; dialog.open; path = '/devices?scan=1s') {
      try {
        /** @type {Device[]} */
        const devices = await gateway.request('GET', path, undefined, closing.signal);
        const fresh = devices.filter((device) => !offered.has(device.address) && matches(device));
        fresh.sort((a, b) => (b.rssi ?? -Infinity) - (a.rssi ?? -Infinity));
        fresh.slice(0, MAX_ROWS - offered.size).forEach(offer);
        signIn.hidden = true;
        const progress = offered.size === 0 ? ' No device matches yet.' : '';
        const cut = offered.size === MAX_ROWS ? ` Only the first ${MAX_ROWS} are shown.` : '';
        setText(status, `Scanning through ${new URL(gateway.url).host}.${progress}${cut}`);
      } catch (error) {
        const needsToken = error instanceof GatewayError && error.code === 'unauthenticated';
        const askForToken = gateway.hasToken ? 'That token is not valid.' : 'This gateway needs a token.';
        setText(status, needsToken ? askForToken : /** @type {Error} */ (error).message);
        if (needsToken && signIn.hidden) {
          signIn.hidden = false;
          token.focus();
        }
        await new Promise((resolve) => setTimeout((wake = () => resolve(null)), RETRY_MS));
      }
    }
  }

  signIn.onsubmit = async (event) => {
    event.preventDefault();
    await gateway.setToken(token.value.trim());
    wake();
  };

  const host = mount(dialog);
  dialog.showModal();
  scan();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      closing.abort();
      host.remove();
      resolve(offered.get(dialog.returnValue) ?? null);
    };
  });
}

/**
 * In a shadow root, the page's styles and ours leave each other alone.
 * @param {HTMLElement} dialog
 */
function mount(dialog) {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(STYLE);
  const host = document.body.appendChild(h('div'));
  const root = host.attachShadow({ mode: 'open' });
  root.adoptedStyleSheets = [sheet];
  root.append(dialog);
  return host;
}
