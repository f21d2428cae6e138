import { failure, type Outcome } from './lambda.js';

/** An account's limit on the Lambda calls that are under way at once, over all of its functions. */
export class Quota {
  /** A test may change it at any time. */
  limit: number;
  /** The calls that have been turned away. */
  throttled = 0;
  #running = 0;

  constructor(limit: number) {
    this.limit = limit;
  }

  async admit(call: () => Promise<Outcome>): Promise<Outcome> {
    if (this.#running >= this.limit) {
      this.throttled++;
      return { ...failure('TooManyRequestsException', 'Rate Exceeded.'), throttled: true };
    }
    this.#running++;
    try {
      return await call();
    } finally {
      this.#running--;
    }
  }
}
