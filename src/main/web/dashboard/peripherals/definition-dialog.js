import { fill, h } from '../../client/dom.js';
import { linkTo } from '../common/route.js';
import { openDialog } from '../common/widgets.js';
import { ChangeNotice } from '../controls/change-notice.js';
import { hint, labelled, verbatimInput } from '../controls/parts.js';
import { DefinitionForm } from './definition-form.js';
import { findPeripheral, loadDefinition, pathOf, putDefinition } from './definitions.js';
import { EXAMPLES } from './examples.js';

/** @import {Child} from '../../client/dom.js' */
/** @import {Definition} from './types.js' */

/**
 * Asks for a new peripheral, and goes to its page once it is on air.
 * @param {{name?: string, text?: string}} [start]
 */
export function createPeripheral({ name = '', text = [...EXAMPLES.values()][0] } = {}) {
  const input = verbatimInput({
    value: name,
    required: true,
    pattern: '[A-Za-z0-9][A-Za-z0-9._\\-]{0,63}',
    title: '1 to 64 letters, digits, dots, dashes and underscores, starting with a letter or digit',
    placeholder: 'For its URL, such as lamp',
  });
  const save = async (/** @type {Definition} */ definition) => {
    const chosen = input.value;
    // A PUT would replace it.
    if (await findPeripheral(chosen)) {
      throw new Error(`There is a peripheral ${chosen} already. Choose another name, or edit that one.`);
    }
    await putDefinition(chosen, definition);
    location.hash = linkTo(pathOf(chosen));
  };
  open('New peripheral', { text, adapter: '', acceptPairing: '' }, save, labelled('Name', input));
}

/**
 * Lets the user change a definition. One that another client has changed meanwhile is shown before it is replaced.
 * @param {string} name
 * @param {() => void} onSaved
 */
export async function editPeripheral(name, onSaved) {
  let seen = await loadDefinition(name);
  if (!seen) {
    throw new Error('This peripheral has been deleted.');
  }
  const theirs = h('div', { className: 'stack', hidden: true });
  const save = async (/** @type {Definition} */ definition) => {
    const current = await loadDefinition(name);
    if (JSON.stringify(current) !== JSON.stringify(seen)) {
      seen = current;
      fill(theirs, current && showTheirs(current), consent(current ? 'Replace their version' : 'Bring it back'));
      theirs.hidden = false;
      throw new Error(`Another client has ${current ? 'changed' : 'deleted'} this peripheral, so nothing was saved.`);
    }
    await putDefinition(name, definition);
    onSaved();
  };
  const advice = hint(
    'Its values go back to those of the file. If its attributes change, centrals lose their subscriptions.',
  );
  open(`Edit ${name}`, seen, save, advice, theirs);
}

/** @param {string} label of a box that must be ticked, so that a double click replaces nothing unseen */
function consent(label) {
  return h('label', {}, h('input', { type: 'checkbox', required: true }), ` ${label}`);
}

/** @param {Definition} definition */
function showTheirs({ text, adapter, acceptPairing }) {
  const choices = `on ${adapter || 'any adapter'}, ${acceptPairing === 'true' ? 'accepting anyone' : 'asking before pairing'}`;
  const file = h('textarea', { readOnly: true, wrap: 'off', rows: 6, value: text });
  return labelled(`Their version, ${choices}`, file);
}

/**
 * @param {string} title
 * @param {Definition} start
 * @param {(definition: Definition) => Promise<void>} save
 * @param {Child[]} heading
 */
function open(title, start, save, ...heading) {
  const notice = new ChangeNotice();
  const fields = new DefinitionForm(start, notice);
  const back = h('button', { type: 'button', onclick: () => dialog.close() }, 'Cancel');
  const footer = h('footer', {}, back, h('button', { className: 'primary' }, 'Put on air'));
  const form = h('form', { className: 'stack' }, ...heading, fields.element, notice.element, footer);
  notice.submits(form, () => save(fields.definition).then(() => dialog.close()));
  const dialog = openDialog(title, form);
  dialog.className = 'definition';

  const keepChanges = (/** @type {Event} */ event) => {
    if (fields.isChanged) {
      event.preventDefault();
      notice.show('Your changes are not saved. Choose Cancel to drop them.');
    }
  };
  // A browser lets a page refuse only the first `cancel` in a row, so the key is caught too.
  dialog.onkeydown = (event) => void (event.key === 'Escape' && keepChanges(event));
  dialog.oncancel = (event) => void (event.target === dialog && keepChanges(event));
  addEventListener('beforeunload', keepChanges);
  dialog.addEventListener('close', () => removeEventListener('beforeunload', keepChanges));
}
