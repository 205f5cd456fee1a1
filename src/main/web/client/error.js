/**
 * @typedef {object} Problem
 * @property {string} code
 * @property {string} detail
 * @property {'not-sent' | 'rejected' | 'unknown'} [outcome]
 * @property {number} [attCode]
 * @property {string[]} [candidates]
 */

const TRANSIENT = new Set([
  'adapter-unavailable',
  'device-not-found',
  'device-unreachable',
  'gateway-unreachable',
  'issuer-unavailable',
  'limit-reached',
  'link-lost',
  'queue-full',
  'timeout',
]);

/** A problem that the gateway has answered with, or `gateway-unreachable` if it has not answered. */
export class GatewayError extends Error {
  name = 'GatewayError';

  /** @param {Problem} problem */
  constructor(problem) {
    super(problem.detail);
    this.code = problem.code;
    this.outcome = problem.outcome;
    this.problem = problem;
  }

  /** Whether the cause may pass by itself. To repeat a write, look at its `outcome` too. */
  get transient() {
    return TRANSIENT.has(this.code);
  }

  /** @param {'not-sent' | 'unknown'} outcome */
  static unreachable(outcome) {
    const detail =
      outcome === 'not-sent'
        ? 'The gateway cannot be reached. Check that it runs, and that it allows this page.'
        : 'The gateway did not answer. Check that it runs, and that it allows this page.';
    return new GatewayError({ code: 'gateway-unreachable', detail, outcome });
  }
}
