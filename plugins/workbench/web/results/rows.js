// The rows of one program's result. The server keeps it under a name, so the program runs once however it is
// paged, sorted or downloaded.

import {send} from '../api.js';

/** So many rows of a program that writes can be seen. */
const MOST_WRITTEN = 500;

export class Rows {
  /**
   * @param {Visit} visit
   * @param {{source: string, composed?: boolean}} program
   * @param {boolean} writes It is never run again, even if the server has let its result go.
   */
  constructor(visit, program, writes = false) {
    this.visit = visit;
    this.program = program;
    this.writes = writes;
    this.name = crypto.getRandomValues(new Uint32Array(2)).join('-');
    /** @type {{request: string, result: Result} | null} */
    this.last = null;
  }

  /**
   * The result, with some of its rows.
   * @param {object} arrangement Which rows, and in what order.
   * @param {number} offset
   * @param {number} limit
   * @param {AbortSignal} signal
   * @returns {Promise<Result>}
   */
  async portion(arrangement, offset, limit, signal) {
    const {visit, program} = this;
    if (this.writes) {
      const whole = this.last?.result ?? await visit.ask('write', {...program, limit: MOST_WRITTEN}, signal);
      this.last = {request: '', result: whole};
      const rows = whole.rows.slice(offset, offset + limit);
      return /** @type {Result} */ ({...whole, total: whole.rows.length, rows});
    }
    const request = JSON.stringify({...arrangement, offset});
    const known = this.last?.request === request && this.last.result;
    if (known && known.rows.length >= Math.min(limit, known.total - offset)) {
      return /** @type {Result} */ ({...known, rows: known.rows.slice(0, limit)});
    }
    const asked = {...program, ...arrangement, result: this.name, offset, limit};
    const result = await visit.ask('run', asked, signal);
    this.last = {request, result};
    return result;
  }

  /**
   * All of them, as a file.
   * @param {object} request
   * @param {AbortSignal} signal
   */
  async file(request, signal) {
    const whole = {...this.program, ...request, result: this.name, layer: this.visit.layer};
    return (await send('download', whole, signal)).blob();
  }
}
