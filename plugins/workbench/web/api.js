// Calls to the server.

const TOKEN_KEY = 'manuzio.token';

/** A failure that the server has described, or that kept a request from reaching it. */
export class Failure extends Error {
  /** @param {Problem} problem */
  constructor(problem) {
    super(problem.message);
    this.problem = problem;
  }
}

/**
 * The token goes in a header. A cookie would also be sent to every other port of this host.
 * @param {string} token
 */
export function keepToken(token) {
  localStorage.setItem(TOKEN_KEY, token);
}

/**
 * @param {string} operation
 * @param {object} request
 * @param {RequestInit} options
 */
function post(operation, request, options) {
  return fetch(`api/${operation}`, {
    method: 'POST',
    headers: {
      'Content-Type': 'application/json',
      'Authorization': `Bearer ${localStorage.getItem(TOKEN_KEY)}`,
    },
    body: JSON.stringify(request),
    ...options,
  });
}

/**
 * Gives the response of a request that has succeeded. `signal` also stops the worker on the server.
 * @param {string} operation
 * @param {object} request
 * @param {AbortSignal} [signal]
 */
export async function send(operation, request, signal) {
  const job = crypto.getRandomValues(new Uint32Array(2)).join('-');
  // If the server cannot be told, its time limit ends the job.
  const cancel = () => post('cancel', {job}, {keepalive: true}).catch(() => null);
  signal?.addEventListener('abort', cancel);
  let response;
  try {
    response = await post(operation, {...request, job}, {signal});
  } catch (error) {
    const help = 'is `manuzio serve` still running?';
    throw signal?.aborted
      ? error
      : new Failure({kind: 'ConnectionError', message: 'the server does not answer', notes: [], help});
  } finally {
    signal?.removeEventListener('abort', cancel);
  }
  if (!response.ok) {
    throw new Failure((await response.json()).error);
  }
  return response;
}

/**
 * @template {keyof Answers} Operation
 * @param {Operation} operation
 * @param {object} request
 * @param {AbortSignal} [signal]
 * @returns {Promise<Answers[Operation]>}
 */
export async function call(operation, request = {}, signal = undefined) {
  return (await send(operation, request, signal)).json();
}
