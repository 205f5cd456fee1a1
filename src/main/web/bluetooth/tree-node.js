const EVENTS = ['characteristicvaluechanged', 'gattserverdisconnected'];

/** An event target with `on…` handlers, whose events bubble up to navigator.bluetooth. */
export class TreeNode extends EventTarget {
  #parent;

  /** @param {EventTarget} [parent] */
  constructor(parent) {
    super();
    this.#parent = parent;
    for (const type of EVENTS) {
      Reflect.set(this, `on${type}`, null);
      this.addEventListener(type, (event) => /** @type {any} */ (this)[`on${type}`]?.(event));
    }
  }

  /**
   * The browser bubbles events only through elements, so each ancestor gets a copy with the same target.
   * @internal
   * @param {string} type
   * @param {EventTarget} [target]
   */
  fire(type, target = this) {
    let stopped = false;
    const event = Object.defineProperties(new Event(type, { bubbles: true }), {
      target: { value: target },
      stopPropagation: { value: () => (stopped = true) },
    });
    this.dispatchEvent(event);
    if (!stopped && this.#parent) {
      if (this.#parent instanceof TreeNode) {
        this.#parent.fire(type, target);
      } else {
        this.#parent.dispatchEvent(event);
      }
    }
  }
}
