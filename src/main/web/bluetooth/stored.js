/** One text in the storage of the page's site. Where that is full or switched off, it lasts as long as the page. */
export class Stored {
  #place;
  #key;
  /** @type {?{text: ?string}} */
  #unsaved = null;

  /**
   * @param {'sessionStorage' | 'localStorage'} place
   * @param {string} name
   * @param {string} gatewayUrl keeps what belongs to one gateway from ever going to another
   */
  constructor(place, name, gatewayUrl) {
    this.#place = place;
    this.#key = `gattway.bluetooth.${name} ${gatewayUrl}`;
  }

  get() {
    try {
      return this.#unsaved ? this.#unsaved.text : window[this.#place].getItem(this.#key);
    } catch {
      return null;
    }
  }

  /** @param {?string} text */
  set(text) {
    try {
      if (text === null) {
        window[this.#place].removeItem(this.#key);
      } else {
        window[this.#place].setItem(this.#key, text);
      }
      this.#unsaved = null;
    } catch {
      this.#unsaved = { text };
    }
  }

  /** @param {() => void} listener called when another tab has changed it */
  onChange(listener) {
    addEventListener('storage', ({ key }) => (key === null || key === this.#key) && listener());
  }
}
