import { h } from '../../client/dom.js';
import { store } from '../common/store.js';
import { Notice, openDialog, send, withCurl } from '../common/widgets.js';
import { titleOf } from '../common/words.js';

/** @import {PairingRequest, PromptKind} from '../../client/types.js' */

/** @type {Record<PromptKind, string>} */
const QUESTIONS = {
  consent: 'It asks to pair. Accept only if you expect that.',
  'confirm-passkey': 'Accept only if the device shows this same number.',
  'enter-passkey': 'Enter the passkey that the device shows, or that is printed on it.',
  'display-passkey': 'Type this number on the device.',
};

/** @type {?{id: string, dialog: HTMLDialogElement}} */
let asking = null;

/** Asks the oldest open pairing question, and takes it down once it is answered here or elsewhere. */
export function showPrompts() {
  if (asking && !store.prompts.some(({ id }) => id === asking?.id)) {
    asking.dialog.close();
    asking = null;
  }
  if (!asking && store.prompts.length > 0) {
    asking = { id: store.prompts[0].id, dialog: ask(store.prompts[0]) };
  }
}

/** @param {PairingRequest} request */
function ask({ id, device, kind, passkey }) {
  const notice = new Notice();
  const entry = h('input', { className: 'passkey', ariaLabel: 'Passkey', inputMode: 'numeric', autocomplete: 'off' });
  Object.assign(entry, { required: true, pattern: '\\d{1,6}', maxLength: 6 });
  const accept = h('button', { className: 'primary' }, 'Accept');
  const refuse = h('button', { type: 'button' }, 'Refuse');

  const callFor = (/** @type {boolean} */ accepted) => ({
    method: 'PUT',
    path: `/pairing-requests/${id}`,
    body: { accept: accepted, passkey: accepted && kind === 'enter-passkey' ? entry.value : undefined },
  });
  const answer = (/** @type {Event} */ event, /** @type {boolean} */ accepted) => {
    event.preventDefault();
    notice.attempt(accepted ? accept : refuse, async () => {
      await send(callFor(accepted));
      dialog.close();
      store.refresh();
    });
  };

  const known = store.devices.get(device);
  const form = h(
    'form',
    { className: 'stack', onsubmit: (event) => answer(event, true) },
    h('p', {}, h('bdi', {}, known ? titleOf(known) : 'Unnamed'), ' ', h('code', {}, device)),
    h('p', {}, QUESTIONS[kind]),
    kind === 'enter-passkey' ? entry : passkey && h('p', { className: 'passkey' }, passkey),
    notice.element,
    h('footer', {}, refuse, kind !== 'display-passkey' && withCurl(accept, 'accept', () => callFor(true), notice)),
  );
  const dialog = openDialog('Pairing', form);
  refuse.onclick = dialog.oncancel = (/** @type {Event} */ event) => answer(event, false);
  return dialog;
}
