// Repeats a check for as long as its screen is shown. Each check is a paid call, so a hidden tab makes none.

export class Poller {
  #anchor;
  #check;
  #gapMs;
  #timer = 0;

  /**
   * @param {object} options
   * @param {Element} options.anchor The checks end when it leaves the page, as it does at a sign-out.
   * @param {() => Promise<void>} options.check It reports its own failures.
   * @param {() => number} options.gapMs
   */
  constructor({ anchor, check, gapMs }) {
    this.#anchor = anchor;
    this.#check = check;
    this.#gapMs = gapMs;
  }

  /**
   * Replaces the check that was due next.
   * @param {number} [delayMs]
   */
  schedule(delayMs = this.#gapMs()) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#run(), delayMs);
  }

  async #run() {
    if (!this.#anchor.isConnected) return;
    const timer = this.#timer;
    if (!document.hidden) await this.#check();
    const wasRescheduled = timer !== this.#timer;
    if (!wasRescheduled) this.schedule();
  }
}
