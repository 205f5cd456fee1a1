import { h } from '../../client/dom.js';

/** @import {Child} from '../../client/dom.js' */

// The host page's policy may forbid style elements and other origins' sheets, but not a constructed one.
const STYLE = `
  :host { all: initial; }
  [hidden] { display: none !important; }
  dialog { color-scheme: light dark; box-sizing: border-box; width: min(26rem, 92vw); padding: 1.25rem;
    border: 1px solid #8886; border-radius: 12px; font: 15px/1.4 system-ui, sans-serif; text-align: start; }
  h2 { margin: 0; font-size: 1.1rem; }
  p { margin: .25rem 0 .75rem; min-height: 2.8em; }
  ul { height: min(16rem, 45vh); margin: 0 0 1rem; padding: 0; overflow-y: auto; list-style: none; }
  button, [type=password], [type=search] { padding: .5rem .9rem; border: 1px solid #8888; border-radius: 8px; background: none;
    color: inherit; font: inherit; }
  [type=search] { box-sizing: border-box; width: 100%; margin-bottom: .5rem; }
  button { cursor: pointer; }
  button:hover { background: #8882; }
  li button { display: grid; width: 100%; border: 0; text-align: start; outline-offset: -2px; }
  bdi { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; font-weight: 600; }
  form { display: grid; grid-template-columns: minmax(0, 1fr) auto; gap: .5rem; margin-bottom: 1rem; }
  form label, form small { grid-column: 1 / -1; overflow-wrap: anywhere; }
  footer { display: flex; justify-content: space-between; }
`;

/**
 * Shows a modal dialog with a Cancel button. In a shadow root, the page's styles and ours leave each other alone.
 * @param {string} title
 * @param {Child[]} content
 * @param {Child} [button] goes beside Cancel
 * @returns {{dialog: HTMLDialogElement, answer: Promise<string>}} the answer is what `close` is given, or empty
 */
export function showDialog(title, content, button) {
  const footer = h('footer', {}, h('button', { onclick: () => dialog.close() }, 'Cancel'), button);
  const dialog = h('dialog', { ariaLabel: title }, h('h2', {}, title), ...content, footer);
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(STYLE);
  // A script in the head may call before there is a body.
  const host = (document.body ?? document.documentElement).appendChild(h('div'));
  const root = host.attachShadow({ mode: 'open' });
  root.adoptedStyleSheets = [sheet];
  root.append(dialog);
  dialog.showModal();
  const answer = new Promise((resolve) => {
    dialog.onclose = () => {
      host.remove();
      resolve(dialog.returnValue);
    };
  });
  return { dialog, answer };
}
