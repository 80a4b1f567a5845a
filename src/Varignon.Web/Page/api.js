// The calls to the service.

/** @typedef {{ file: string, name: string }} Upload A file that the service keeps under an id. */
/** @typedef {{ name: string, text: string }} TextFile A file that the page made, and sends with each order. */
/** @typedef {Record<string, string | boolean | Upload | TextFile>} Order */

/**
 * A problem document.
 * @typedef {object} Problem
 * @property {string} detail The message. It is only ever shown; the other members are there to be acted on.
 * @property {string} [code] The kind of fault.
 * @property {string[]} [options] The options that it concerns, the likeliest first.
 * @property {string[]} [columns] From a preview: the columns of the demand.
 */

/**
 * @typedef {object} Job
 * @property {string} id
 * @property {"queued" | "running" | "done" | "failed" | "cancelled"} status
 * @property {string | null} stage
 * @property {number | null} objective
 * @property {number | null} gap
 * @property {number[][] | null} sites
 * @property {Problem | null} error
 */

/** How long to wait before following a job again whose stream of events broke, in milliseconds. */
const reconnectDelay = 1000;

/** A failure that the user is told of. Any other is a bug. */
export class Refusal extends Error {
  /** @param {Problem} problem */
  constructor(problem) {
    super(problem.detail);
    this.problem = problem;
  }
}

/**
 * @param {string} path
 * @param {RequestInit} [options]
 * @returns {Promise<any>} The answer's JSON; null if it has no content.
 * @throws {Refusal}
 */
export async function call(path, options) {
  let response;
  try {
    response = await fetch(path, options);
  } catch {
    throw new Refusal({ detail: "Varignon does not answer. Is `varignon serve` still running?" });
  }

  const body = response.status === 204 ? null : await response.json();
  if (!response.ok) throw new Refusal(body);
  return body;
}

/**
 * @param {string} path
 * @param {object} body
 */
export function post(path, body = {}) {
  return call(path, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) });
}

/**
 * @param {string} name
 * @param {Blob} content
 * @returns {Promise<Upload>}
 */
export async function upload(name, content) {
  const { file } = await call(`/v1/files?name=${encodeURIComponent(name)}`, { method: "POST", body: content });
  return { file, name };
}

/**
 * Waits until a job is done.
 * @param {string} id
 * @param {(job: Job) => void} onProgress Gets each state while the job waits or runs.
 * @returns {Promise<Job>}
 * @throws {Refusal} The job failed, was cancelled or is gone.
 */
export async function follow(id, onProgress = () => {}) {
  let job = await listen(id, onProgress);
  while (!job) {
    // A stream does not say why it broke. This call throws if the job or the service is gone.
    await call(`/v1/jobs/${id}`);
    await new Promise((resolve) => setTimeout(resolve, reconnectDelay));
    job = await listen(id, onProgress);
  }

  if (job.status !== "done") throw new Refusal(job.error ?? { detail: "It was stopped before it began." });
  return job;
}

/**
 * @param {string} id
 * @param {(job: Job) => void} onProgress
 * @returns {Promise<Job | null>} The job when it is over; null if its stream of events broke before that.
 */
function listen(id, onProgress) {
  return new Promise((resolve) => {
    const events = new EventSource(`/v1/jobs/${id}/events`);
    events.onerror = () => {
      events.close();
      resolve(null);
    };
    events.onmessage = ({ data }) => {
      /** @type {Job} */
      const job = JSON.parse(data);
      if (job.status === "queued" || job.status === "running") {
        onProgress(job);
      } else {
        events.close();
        resolve(job);
      }
    };
  });
}
