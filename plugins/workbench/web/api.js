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

function authorization() {
  return `Bearer ${localStorage.getItem(TOKEN_KEY)}`;
}

function silence() {
  const help = 'is `manuzio serve` still running?';
  return new Failure({kind: 'ConnectionError', message: 'the server does not answer', notes: [], help});
}

/**
 * The failure that a response tells of. One from a proxy is not in the server's own form.
 * @param {number} status
 * @param {string} body
 */
function failureIn(status, body) {
  const message = `the request was turned down with the status ${status}`;
  const other = {kind: 'ConnectionError', message, notes: [], help: ''};
  return new Failure(body.startsWith('{"error"') ? JSON.parse(body).error : other);
}

/** A name by which a request can be cancelled, or asked how far it has come. */
export function jobName() {
  return crypto.getRandomValues(new Uint32Array(2)).join('-');
}

/**
 * @param {string} operation
 * @param {object} request
 * @param {RequestInit} options
 */
function post(operation, request, options) {
  return fetch(`api/${operation}`, {
    method: 'POST',
    headers: {'Content-Type': 'application/json', 'Authorization': authorization()},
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
  const named = {job: jobName(), in_words: true, ...request};
  // If the server cannot be told, its time limit ends the job.
  const cancel = () => post('cancel', {job: named.job}, {keepalive: true}).catch(() => null);
  signal?.addEventListener('abort', cancel);
  let response;
  try {
    response = await post(operation, named, {signal});
  } catch (error) {
    throw signal?.aborted ? error : silence();
  } finally {
    signal?.removeEventListener('abort', cancel);
  }
  if (!response.ok) {
    throw failureIn(response.status, await response.text());
  }
  return response;
}

/**
 * Sends one file of an upload. `fetch` could not tell how much of it has gone.
 * @param {string} id
 * @param {Picked} picked
 * @param {AbortSignal} signal
 * @param {(bytes: number) => unknown} progress
 * @returns {Promise<void>}
 */
export function sendFile(id, {name, file}, signal, progress) {
  return new Promise((succeed, fail) => {
    signal.throwIfAborted();
    const request = new XMLHttpRequest();
    const abort = () => request.abort();
    signal.addEventListener('abort', abort);
    request.upload.onprogress = event => progress(event.loaded);
    request.onloadend = () => {
      signal.removeEventListener('abort', abort);
      if (request.status === 0) {
        fail(signal.aborted ? signal.reason : silence());
      } else {
        request.status === 200 ? succeed() : fail(failureIn(request.status, request.responseText));
      }
    };
    request.open('POST', `api/upload?${new URLSearchParams({upload: id, name})}`);
    request.setRequestHeader('Content-Type', 'application/octet-stream');
    request.setRequestHeader('Authorization', authorization());
    request.send(file);
  });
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
