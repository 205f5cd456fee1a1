import { h, setText } from '../../client/dom.js';
import { GatewayError } from '../../client/error.js';
import { showDialog } from './dialog.js';

/** @import {Session} from '../session.js' */

const INVALID = 'That token is not valid.';

/**
 * @param {Session} session
 * @param {string} reason
 * @returns {Promise<boolean>} whether the user has signed in
 */
export async function askForToken(session, reason) {
  const status = h('p', { role: 'status' }, reason);
  const form = signInForm(session, status, () => dialog.close('signed-in'));
  const { dialog, answer } = showDialog(`Sign in to ${new URL(session.gateway.url).host}`, [status, form]);
  return (await answer) !== '';
}

/**
 * @param {Session} session
 * @param {HTMLElement} status shows why a token was refused
 * @param {() => void} onSignedIn
 */
export function signInForm(session, status, onSignedIn) {
  const token = h('input', { type: 'password', ariaLabel: 'Token', placeholder: 'Token', required: true });
  const lasting = h('input', { type: 'checkbox' });
  const form = h(
    'form',
    {},
    token,
    h('button', {}, 'Sign in'),
    h('label', {}, lasting, ' Stay signed in on this browser'),
    h('small', {}, `Otherwise the token is kept until this tab closes. Pages of ${location.host} can read it.`),
  );
  form.onsubmit = async (event) => {
    event.preventDefault();
    const given = token.value.trim();
    // A header cannot carry anything else.
    if (!/^[!-~]+$/.test(given)) {
      return setText(status, INVALID);
    }
    try {
      await session.signIn(given, lasting.checked);
      form.reset();
      onSignedIn();
    } catch (error) {
      const isWrong = error instanceof GatewayError && error.code === 'unauthenticated';
      setText(status, isWrong ? INVALID : /** @type {Error} */ (error).message);
    }
  };
  return form;
}
