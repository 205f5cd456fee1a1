import { GatewayError } from '../../client/error.js';
import { Notice } from '../common/widgets.js';

/** A notice that also says what to do about a token without the scope, or a setting that is declared. */
export class ChangeNotice extends Notice {
  /**
   * @override
   * @param {HTMLElement} control
   * @param {() => Promise<unknown>} work
   */
  attempt(control, work, changesSomething = false) {
    return super.attempt(control, () => work().catch(clarify), changesSomething);
  }

  /**
   * Has a form run the work in place of being sent.
   * @param {HTMLFormElement} form
   * @param {() => Promise<unknown>} work
   */
  submits(form, work) {
    form.onsubmit = (event) => {
      event.preventDefault();
      this.attempt(event.submitter ?? form, work, true);
    };
    return form;
  }
}

/** @param {unknown} error */
function clarify(error) {
  if (error instanceof GatewayError && error.code === 'forbidden' && error.message.includes('scope')) {
    throw new Error(`${error.message} Sign out, and sign in with such a token.`);
  }
  // The code alone would also fit an alias that is taken.
  if (
    error instanceof GatewayError &&
    error.code === 'settings-conflict' &&
    error.message.includes('gattway.devices')
  ) {
    throw new Error(
      'This setting is declared in the gateway’s configuration, so it cannot be changed here. ' +
        'Change it under gattway.devices, and restart the gateway.',
    );
  }
  throw error;
}
