// Times the report, the page and the service: node bench/pages.mjs POINTS.csv
// It needs npm ci, Chromium, Linux (for the memory), and the varignon command or VARIGNON.
import assert from "node:assert/strict";
import { readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { launch, path, run, serve, towns, write } from "../tests/browser/support.mjs";

const SITES = 10;

/** How often a dragged site is moved. The number is odd, so one of the lags is the median. */
const DRAG_STEPS = 21;

/** The pause after each move, in milliseconds. It is long enough for the cost to arrive before the next. */
const DRAG_PAUSE = 400;

const ROUNDS = 3;
const CLIENTS = 20;
const JOBS_PER_CLIENT = 10;

/** The numbers of sites that the jobs ask for in turn. */
const JOB_COUNTS = [2, 3, 4, 5];

/** The pause after a round, in milliseconds, in which an idle service can return memory. */
const IDLE_PAUSE = 7000;

const SERVICE_UNAVAILABLE = 503;

const printRow = (what, figure) => console.log(`| ${what} | ${figure} |`);
const seconds = (milliseconds) => (milliseconds / 1000).toFixed(1);

/** Waits for the next frame to be painted, and returns the milliseconds since the page was opened. */
function nextPaint(page) {
  return page.evaluate(async () => {
    await new Promise(requestAnimationFrame);
    await new Promise((resume) => setTimeout(resume));
    return Math.round(performance.now());
  });
}

function residentMegabytes(server) {
  const status = readFileSync(`/proc/${server.pid}/status`, "utf8");
  const kilobytes = status.match(/VmRSS:\s+(\d+)/)[1];
  return Math.round(kilobytes / 1000);
}

async function timeReport(page, points) {
  run("solve", points, "-p", `${SITES}`, "--no-bound", "-o", "report.html");
  const megabytes = statSync(path("report.html")).size / 1e6;

  // The browser's own start is not to be counted.
  await page.setContent("<p>The browser has started.</p>");
  await nextPaint(page);

  await page.goto(pathToFileURL(path("report.html")).href);
  await page.waitForSelector("body[data-drawn]");
  const drawn = await nextPaint(page);
  printRow("Report", `${megabytes.toFixed(1)} MB, drawn in ${seconds(drawn)} s`);
}

async function timeFirstPlan(page, points) {
  await page.locator("[data-file=demand] input").setInputFiles(points);
  await page.getByText("press Solve").waitFor();
  await page.getByLabel("Number of sites").fill(`${SITES}`);

  const pressed = await nextPaint(page);
  await page.locator("#solve").click();
  await page.getByTitle(`Site ${SITES}`).waitFor();
  const drawn = await nextPaint(page);
  printRow("From Solve to a first plan on the map", `${seconds(drawn - pressed)} s`);
}

/** Runs in the page. Notes in `lags` how long after the mouse's last move each new status appears. */
function recordLags() {
  let moved = 0;
  const noteMove = () => {
    moved = performance.now();
  };
  document.addEventListener("mousemove", noteMove, { capture: true });

  globalThis.lags = [];
  const observer = new MutationObserver(() => globalThis.lags.push(performance.now() - moved));
  observer.observe(document.getElementById("status"), { childList: true });
}

async function timeDragging(page) {
  await page.getByText("Drag a site").waitFor();
  const { x, y } = await page.getByTitle("Site 3").boundingBox();
  await page.evaluate(recordLags);

  // The marker is gripped 8 pixels from its corner, and moved to the right.
  await page.mouse.move(x + 8, y + 8);
  await page.mouse.down();
  for (let step = 1; step <= DRAG_STEPS; step++) {
    await page.mouse.move(x + 12 + 3 * step, y + 8);
    await sleep(DRAG_PAUSE);
  }

  const lags = await page.evaluate(() => globalThis.lags.map(Math.round));
  lags.sort((a, b) => a - b);
  const median = lags[Math.floor(lags.length / 2)];
  printRow("From moving a site to its cost", `${median} ms; worst ${lags.at(-1)} ms`);
}

/** Submits a job and waits for its end. Returns the plan's sites, or null if the service is busy. */
async function solveThroughService(server, count) {
  const response = await fetch(`${server.url}v1/jobs`, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify({ demand: { name: "towns.csv", text: towns() }, count }),
  });
  const { id } = await response.json();
  if (response.status === SERVICE_UNAVAILABLE) return null;

  // The stream of events ends when the job does.
  const events = await fetch(`${server.url}v1/jobs/${id}/events`);
  await events.text();

  const result = await fetch(`${server.url}v1/jobs/${id}/result`);
  const { sites } = await result.json();
  return sites;
}

/** One round of jobs from clients side by side. Each plan must have the sites that `expected` has for its count. */
async function timeJobs(server, round, expected) {
  let busy = 0;
  async function runClient(client) {
    for (let job = 0; job < JOBS_PER_CLIENT; job++) {
      const count = JOB_COUNTS[(client + job) % JOB_COUNTS.length];
      const sites = await solveThroughService(server, count);
      if (sites === null) busy++;
      else assert.deepEqual(sites, expected.get(count));
    }
  }

  const before = residentMegabytes(server);
  const started = performance.now();
  await Promise.all(Array.from({ length: CLIENTS }, (_, client) => runClient(client)));
  const elapsed = performance.now() - started;
  const after = residentMegabytes(server);
  await sleep(IDLE_PAUSE);
  const idle = residentMegabytes(server);

  const jobs = CLIENTS * JOBS_PER_CLIENT;
  printRow(
    `${jobs} jobs from ${CLIENTS} clients, round ${round}`,
    `${jobs - busy} plans and ${busy} busy in ${seconds(elapsed)} s; ${before}, ${after} and then ${idle} MB`,
  );
}

async function timePages(points) {
  const browser = await launch();
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await timeReport(page, points);

  const server = await serve();
  await page.goto(server.url);
  await timeFirstPlan(page, points);
  await timeDragging(page);
  await browser.close();
  server.end();
}

async function timeService() {
  const server = await serve();
  write("towns.csv", towns());
  const expected = new Map();
  for (const count of JOB_COUNTS) {
    const plan = JSON.parse(run("solve", "towns.csv", "-p", `${count}`, "--json"));
    expected.set(count, plan.sites);
  }

  for (let round = 1; round <= ROUNDS; round++) await timeJobs(server, round, expected);
  server.end();
}

console.log("| What | Figure |\n|---|--:|");
await timePages(resolve(process.argv[2]));
await timeService();
