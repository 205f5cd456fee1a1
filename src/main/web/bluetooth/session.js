import { GatewayError } from '../client/error.js';
import { Gateway } from '../client/gateway.js';
import { askForToken } from './prompts/sign-in.js';
import { Stored } from './stored.js';

const PROBE_MS = 10_000;

/** A page's access to its gateway, with the token that the user has given. One that the page supplies is never stored. */
export class Session {
  #forTab;
  #forBrowser;
  /** @type {?string} */
  #token = null;
  /** @type {?Promise<boolean>} */
  #asking = null;
  /** @type {?Promise<?string>} */
  #checking = null;
  #declined = false;

  /** @param {Gateway} gateway */
  constructor(gateway) {
    /** @readonly */
    this.gateway = gateway;
    this.#forTab = new Stored('sessionStorage', 'token', gateway.url);
    this.#forBrowser = new Stored('localStorage', 'token', gateway.url);
    this.#forBrowser.onChange(() => this.#recall());
    this.#recall();
    gateway.addEventListener('statechange', () => {
      if (gateway.state === 'unauthenticated' && this.signedIn) {
        this.#check();
      }
    });
  }

  get signedIn() {
    return this.#token !== null;
  }

  /**
   * Keeps the token only once the gateway has taken it.
   * @param {string} token
   * @param {boolean} lasting whether it outlives this tab
   */
  async signIn(token, lasting) {
    await probe(new Gateway({ url: this.gateway.url, token }));
    this.#forTab.set(lasting ? null : token);
    this.#forBrowser.set(lasting ? token : null);
    await this.#use(token);
  }

  async signOut() {
    this.#forTab.set(null);
    this.#forBrowser.set(null);
    await this.#use(null);
  }

  /**
   * Says what to tell the user, if another token would mend the failure. A token that is no longer valid is removed.
   * @param {unknown} error of a call that takes no more than the scope `read`
   * @returns {Promise<?string>}
   */
  async explainRefusal(error) {
    const code = error instanceof GatewayError ? error.code : null;
    if (code === 'unauthenticated' && this.signedIn) {
      await this.signOut();
      return 'The token that was in use is no longer valid.';
    }
    if (code === 'unauthenticated') {
      return 'This gateway needs a token.';
    }
    return code === 'forbidden' && this.gateway.hasToken ? /** @type {Error} */ (error).message : null;
  }

  /** Asks for a token if the gateway needs one. Any other failure is left for the call that follows to report. */
  async requireAccess() {
    if (this.gateway.state !== 'open' && !(await (this.#asking ??= this.#ask().finally(() => (this.#asking = null))))) {
      throw new DOMException('The gateway needs a token, and the user has given none.', 'SecurityError');
    }
  }

  /** Tries the token that is in use now, and gives what `explainRefusal` says of a failure. */
  #check() {
    return (this.#checking ??= probe(this.gateway)
      .then(
        () => null,
        (error) => this.explainRefusal(error),
      )
      .finally(() => (this.#checking = null)));
  }

  async #ask() {
    const reason = await this.#check();
    if (!reason || (!this.#declined && (await askForToken(this, reason)))) {
      return true;
    }
    // A page that connects in a loop must not bring the prompt back until the user has done something on it.
    if (!this.#declined) {
      this.#declined = true;
      addEventListener('click', () => (this.#declined = false), { capture: true, once: true });
    }
    return false;
  }

  #recall() {
    const token = this.#forTab.get() ?? this.#forBrowser.get();
    if (token !== this.#token && (this.signedIn || !this.gateway.hasToken)) {
      this.#use(token);
    }
  }

  /** @param {?string} token */
  #use(token) {
    this.#token = token;
    return this.gateway.setToken(token ?? undefined);
  }
}

/** @param {Gateway} gateway */
async function probe(gateway) {
  await gateway.request('GET', '/adapters', undefined, AbortSignal.timeout(PROBE_MS));
}
