import { h } from '../../client/dom.js';
import { stringify } from '../../client/json.js';
import { gateway } from './session.js';

/**
 * A call of the REST API.
 * @typedef {object} Call
 * @property {string} path
 * @property {string} [method]
 * @property {Record<string, string | undefined>} [query]
 * @property {object} [body]
 * @property {string} [layout]
 * @property {boolean} [stream]
 */

const SHOWN_MS = 4000;
const SHOWS_CURL = 'shows-curl';

const corner = h('aside', { className: 'corner', ariaLabel: 'curl' }, curlToggle());

/** @param {Call} call */
export function curlFor({ path, method, query = {}, body, layout, stream }) {
  const given = /** @type {[string, string][]} */ (Object.entries(query).filter(([, value]) => value));
  return [
    'curl',
    stream && '-N',
    method && `-X ${method}`,
    // The token itself stays out of clipboards and shell histories.
    gateway.hasToken && '-H "Authorization: Bearer $GATTWAY_TOKEN"',
    layout && `-H ${quote(`Gatt-Layout: ${layout}`)}`,
    body && `-d ${quote(stringify(body))}`,
    quote(gateway.urlOf(path) + (given.length > 0 ? `?${new URLSearchParams(given)}` : '')),
  ]
    .filter(Boolean)
    .join(' ');
}

/** @param {string} text */
function quote(text) {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/**
 * Copies the command, and shows it.
 * @param {Call} call
 * @param {HTMLElement} from the button that asked, since an open dialog makes all outside it inert
 */
export async function copyCurl(call, from) {
  const command = h('code', {}, curlFor(call));
  const title = h('strong');
  const toast = h('div', { className: 'toast', role: 'status' }, title, command);
  document.querySelector('.toast')?.remove();
  (from.closest('dialog') ?? document.body).append(toast);
  const copied = await copy(command);
  toast.classList.toggle('passive', copied);
  title.textContent = copied ? 'Copied' : 'Copy this command';
  setTimeout(() => toast.remove(), copied ? SHOWN_MS : 8 * SHOWN_MS);
}

/** @param {HTMLElement} element */
async function copy(element) {
  try {
    await navigator.clipboard.writeText(element.textContent ?? '');
    return true;
  } catch {
    // Pages on plain HTTP have no clipboard API.
    getSelection()?.selectAllChildren(element);
    return document.execCommand('copy');
  }
}

/** A button that shows and hides all buttons that copy curl commands. base.css shows it only on a narrow screen. */
export function curlToggle() {
  const root = document.documentElement.classList;
  const label = 'Show the curl buttons';
  const ariaPressed = String(root.contains(SHOWS_CURL));
  const toggle = h('button', { className: 'curl-toggle', title: label, ariaLabel: label, ariaPressed }, 'curl');
  toggle.onclick = () => {
    const shown = String(root.toggle(SHOWS_CURL));
    document.querySelectorAll('.curl-toggle').forEach((each) => (each.ariaPressed = shown));
  };
  return toggle;
}

/** Puts the page's toggle in its corner, once the code that is building the page has filled the body. */
export function offerCurlToggle() {
  queueMicrotask(() => corner.isConnected || document.body.append(corner));
}
