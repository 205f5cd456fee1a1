/** Enough to keep a link busy, and well below what the gateway lets wait for one device. */
const MAX_IN_FLIGHT = 16;

/** Starts the operations of one link in their order, a few at a time. */
export class OperationQueue {
  /** @type {{start: () => void, reject: (error: Error) => void}[]} */
  #waiting = [];
  #inFlight = 0;

  /**
   * @template T
   * @param {() => Promise<T>} operation
   * @returns {Promise<T>}
   */
  add(operation) {
    return new Promise((resolve, reject) => {
      const start = () =>
        operation()
          .then(resolve, reject)
          .finally(() => {
            this.#inFlight--;
            this.#advance();
          });
      this.#waiting.push({ start, reject });
      this.#advance();
    });
  }

  /** @param {Error} error for each operation that has not started */
  failWaiting(error) {
    this.#waiting.splice(0).forEach(({ reject }) => reject(error));
  }

  #advance() {
    if (this.#inFlight < MAX_IN_FLIGHT && this.#waiting.length > 0) {
      this.#inFlight++;
      this.#waiting.shift()?.start();
    }
  }
}
