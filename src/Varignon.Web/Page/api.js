// The calls to the service.

/** @typedef {{ file: string, name: string } | { name: string, text: string }} Held */
/** @typedef {Record<string, string | boolean | Held>} Order */
/** @typedef {{ detail: string, status?: number, options?: string[], columns?: string[] }} Details */
/**
 * @typedef {object} Job
 * @property {string} id
 * @property {string} status
 * @property {string | null} stage
 * @property {number | null} objective
 * @property {number | null} gap
 * @property {number[][] | null} sites
 * @property {Details | null} error
 */

export class Refusal extends Error {
  /** @param {Details} details */
  constructor(details) {
    super(details.detail);
    this.details = details;
  }
}

const silence = { detail: "Varignon does not answer. Is `varignon serve` still running?" };

/** @type {(path: string, options?: RequestInit) => Promise<any>} */
export async function call(path, options) {
  const response = await fetch(path, options).catch(() => Promise.reject(new Refusal(silence)));
  const body = response.status === 204 ? null : await response.json();
  if (!response.ok) throw new Refusal(body);
  return body;
}

/** @type {(path: string, body?: object) => Promise<any>} */
export const post = (path, body = {}) =>
  call(path, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) });

/** @type {(name: string, content: Blob) => Promise<Held>} */
export async function upload(name, content) {
  const { file } = await call(`/v1/files?name=${encodeURIComponent(name)}`, { method: "POST", body: content });
  return { file, name };
}

/** Tells each state of a job, and ends when it is done. @type {(id: string, tell: (job: Job) => void) => Promise<Job>} */
export const follow = (id, tell) =>
  new Promise((resolve, reject) => {
    const events = new EventSource(`/v1/jobs/${id}/events`);
    events.onerror = () => {
      events.close();
      call(`/v1/jobs/${id}`).then(() => setTimeout(() => resolve(follow(id, tell)), 1000), reject);
    };
    events.onmessage = ({ data }) => {
      /** @type {Job} */
      const job = JSON.parse(data);
      if (job.status === "queued" || job.status === "running") return tell(job);
      events.close();
      return job.status === "done"
        ? resolve(job)
        : reject(new Refusal(job.error ?? { detail: "It was stopped before it began." }));
    };
  });
