// Sending files to the server, and following their import.

import {call, Failure, jobName, sendFile} from '../api.js';
import {figure} from '../dom.js';
import {baseName} from './consignment.js';

const FILES_AT_ONCE = 4;
const MILLISECONDS_BETWEEN_LOOKS = 300;

/** @typedef {(share: number | null, doing: string) => void} Progress An unknown share is null. */

/** @param {number} bytes */
export function sizeInWords(bytes) {
  const power = Math.min(3, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  const number = Number((bytes / 1000 ** power).toPrecision(3));
  return `${figure(number)}\u00A0${['bytes', 'kB', 'MB', 'GB'][power]}`;
}

/** @param {Picked[]} files */
function totalSize(files) {
  return files.reduce((sum, {file}) => sum + file.size, 0);
}

/**
 * @param {string} id
 * @param {Picked[]} files
 * @param {Progress} show
 * @param {AbortSignal} signal
 */
async function sendFiles(id, files, show, signal) {
  const total = totalSize(files);
  const waiting = [...files].reverse();
  let sent = 0;
  const sendInTurn = async () => {
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      const doing = `Sending ${baseName(next.name)}`;
      let before = 0;
      await sendFile(id, next, signal, bytes => {
        sent += bytes - before;
        before = bytes;
        show(sent / Math.max(total, 1), doing);
      });
    }
  };
  try {
    await Promise.all(Array.from({length: FILES_AT_ONCE}, sendInTurn));
  } finally {
    waiting.length = 0;
  }
}

/**
 * @param {object} request
 * @param {Progress} show
 * @param {AbortSignal} signal
 */
async function followImport(request, show, signal) {
  const job = jobName();
  let isOver = false;
  const look = async () => {
    const {progress} = await call('progress', {job});
    if (progress && !isOver) {
      show(progress.share, `Reading ${progress.file}`);
    }
  };
  show(null, 'Looking through the files');
  // A server that is gone fails the import too, which says so.
  const timer = setInterval(() => look().catch(() => null), MILLISECONDS_BETWEEN_LOOKS);
  try {
    return await call('import', {...request, job}, signal);
  } finally {
    isOver = true;
    clearInterval(timer);
  }
}

/**
 * @param {Consignment} consignment
 * @param {number} limit In bytes.
 * @param {Progress} show
 * @param {AbortSignal} signal
 */
export async function sendAndImport({files, request}, limit, show, signal) {
  const size = totalSize(files);
  if (size > limit) {
    throw new Failure({
      kind: 'RequestError',
      message: `these files have ${sizeInWords(size)}, and an upload may have ${sizeInWords(limit)}`,
      notes: [],
      help: 'send them in parts, or start the server with a larger `--upload-limit`',
    });
  }
  const {upload: id} = await call('begin-upload');
  try {
    await sendFiles(id, files, show, signal);
    return await followImport({...request, upload: id}, show, signal);
  } catch (error) {
    call('discard-upload', {upload: id}).catch(() => null);
    throw error;
  }
}
