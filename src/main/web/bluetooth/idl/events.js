import { demand } from './conversions.js';

export const CHARACTERISTIC_EVENTS = ['characteristicvaluechanged'];
export const SERVICE_EVENTS = [...CHARACTERISTIC_EVENTS, 'serviceadded', 'servicechanged', 'serviceremoved'];
export const DEVICE_EVENTS = [...SERVICE_EVENTS, 'advertisementreceived', 'gattserverdisconnected'];

/** @type {WeakMap<EventTarget, EventTarget>} */
const parents = new WeakMap();

/**
 * Places a node in the tree that events bubble through, whose root is navigator.bluetooth.
 * @param {EventTarget} node
 * @param {EventTarget} parent
 */
export function setParent(node, parent) {
  parents.set(node, parent);
}

/**
 * A browser bubbles events only through elements, so this dispatches the event at each ancestor in turn.
 * @param {EventTarget} target
 * @param {Event} event
 */
export function bubble(target, event) {
  const path = [target];
  for (let node = parents.get(target); node; node = parents.get(node)) {
    path.push(node);
  }
  const phase = () => (event.currentTarget === target ? Event.AT_TARGET : Event.BUBBLING_PHASE);
  Object.defineProperties(event, {
    target: { value: target },
    srcElement: { value: target },
    eventPhase: { get: () => (event.currentTarget ? phase() : Event.NONE) },
    composedPath: { value: () => (event.currentTarget ? [...path] : []) },
  });
  path.every((node) => propagates(node, event));
}

/**
 * Dispatching clears the event's stop flag at its end, so a last listener reads it before that.
 * @param {EventTarget} node
 * @param {Event} event
 */
function propagates(node, event) {
  let goesOn = false;
  const last = (/** @type {Event} */ seen) => (goesOn = seen === event && !event.cancelBubble);
  node.addEventListener(event.type, last);
  node.dispatchEvent(event);
  node.removeEventListener(event.type, last);
  return goesOn;
}

/**
 * Adds the attribute `on…`. Its handler takes its place among the listeners when it is first set.
 * @param {Function} type
 * @param {string} eventType
 */
export function defineHandler(type, eventType) {
  const name = `on${eventType}`;
  /** @type {WeakMap<object, Function>} */
  const handlers = new WeakMap();

  /**
   * @this {EventTarget}
   * @param {Event} event
   */
  function listener(event) {
    handlers.get(this)?.call?.(this, event);
  }

  /** @param {any} node */
  function checked(node) {
    demand(node instanceof type, 'Illegal invocation');
    return /** @type {EventTarget} */ (node);
  }

  const attribute = {
    /** @returns {?Function} */
    get [name]() {
      return handlers.get(checked(this)) ?? null;
    },
    set [name](/** @type {any} */ handler) {
      const node = checked(this);
      if (Object(handler) === handler) {
        handlers.set(node, handler);
        node.addEventListener(eventType, listener);
      } else {
        handlers.delete(node);
        node.removeEventListener(eventType, listener);
      }
    },
  };
  Object.defineProperties(type.prototype, Object.getOwnPropertyDescriptors(attribute));
}
