import { h } from '../../client/dom.js';
import { withCurl } from '../common/widgets.js';
import { ChangeNotice } from './change-notice.js';
import { stack } from './parts.js';

/** @import {StoredSettings} from './stored-settings.js' */

/**
 * Stores what is chosen in a menu. It takes a button, as the arrow keys would store each option on their way.
 * @param {StoredSettings} settings
 * @param {HTMLSelectElement} choice
 * @param {string} what
 * @param {() => object} chosen the settings that the menu stands for
 */
export function choiceForm(settings, choice, what, chosen) {
  const notice = new ChangeNotice();
  const apply = withCurl(h('button', {}, 'Apply'), what, () => settings.callFor(chosen()), notice);
  const form = notice.submits(h('form', { className: 'choice' }, choice, apply), async () => {
    await settings.change(chosen());
    notice.show('Saved.', 'good');
  });
  choice.onchange = () => notice.show('');
  return stack(form, notice.element);
}
