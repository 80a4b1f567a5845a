// Times the report, the page and the service: node bench/pages.mjs POINTS.csv
// It needs npm ci, Chromium, Linux (for the memory), and the varignon command or VARIGNON.
import assert from "node:assert/strict";
import { readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { launch, path, run, serve, towns, write } from "../tests/browser/support.mjs";

const points = resolve(process.argv[2]);
const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
const painted = () =>
  page.evaluate(
    () => new Promise((done) => requestAnimationFrame(() => setTimeout(() => done(Math.round(performance.now()))))),
  );
const row = (what, figure) => console.log(`| ${what} | ${figure} |`);
console.log("| What | Figure |\n|---|--:|");

run("solve", points, "-p", "10", "--no-bound", "-o", "report.html");
await page.setContent("<p>The browser has started.</p>");
await painted();
await page.goto(pathToFileURL(path("report.html")).href);
await page.waitForSelector("body[data-drawn]");
row(
  "Report",
  `${(statSync(path("report.html")).size / 1e6).toFixed(1)} MB, drawn in ${((await painted()) / 1000).toFixed(1)} s`,
);

let server = await serve();
await page.goto(server.url);
await page.locator("[data-file=demand] input").setInputFiles(points);
await page.getByText("press Solve").waitFor();
await page.getByLabel("Number of sites").fill("10");
const pressed = await painted();
await page.locator("#solve").click();
await page.getByTitle("Site 10").waitFor();
row("From Solve to a first plan on the map", `${(((await painted()) - pressed) / 1000).toFixed(1)} s`);

await page.getByText("Drag a site").waitFor();
const { x, y } = await page.getByTitle("Site 3").boundingBox();
await page.evaluate(() => {
  let moved = 0;
  globalThis.lags = [];
  document.addEventListener("mousemove", () => (moved = performance.now()), true);
  new MutationObserver(() => globalThis.lags.push(performance.now() - moved)).observe(
    document.getElementById("status"),
    { childList: true },
  );
});
await page.mouse.move(x + 8, y + 8);
await page.mouse.down();
for (let step = 1; step <= 21; step++) await page.mouse.move(x + 12 + 3 * step, y + 8).then(() => sleep(400));
const lags = (await page.evaluate(() => globalThis.lags)).sort((a, b) => a - b).map(Math.round);
row("From moving a site to its cost", `${lags[lags.length >> 1]} ms; worst ${lags.at(-1)} ms`);
await browser.close();
server.end();

server = await serve();
write("towns.csv", towns());
const expected = [2, 3, 4, 5].map((count) => JSON.parse(run("solve", "towns.csv", "-p", `${count}`, "--json")).sites);
const megabytes = () =>
  Math.round(readFileSync(`/proc/${server.pid}/status`, "utf8").match(/VmRSS:\s+(\d+)/)[1] / 1000);
for (const round of [1, 2, 3]) {
  const [before, started] = [megabytes(), performance.now()];
  let busy = 0;
  await Promise.all(
    Array.from({ length: 20 }, async (_, client) => {
      for (let k = 0; k < 10; k++) {
        const body = JSON.stringify({ demand: { name: "towns.csv", text: towns() }, count: 2 + ((client + k) % 4) });
        const response = await fetch(`${server.url}v1/jobs`, {
          method: "POST",
          headers: { "Content-Type": "application/json" },
          body,
        });
        const job = `${server.url}v1/jobs/${(await response.json()).id}`;
        if (response.status === 503 && ++busy) continue;
        await (await fetch(`${job}/events`)).text();
        assert.deepEqual((await (await fetch(`${job}/result`)).json()).sites, expected[(client + k) % 4]);
      }
    }),
  );
  const [seconds, peak] = [((performance.now() - started) / 1000).toFixed(1), megabytes()];
  await sleep(7000);
  row(
    `200 jobs from 20 clients, round ${round}`,
    `${200 - busy} plans and ${busy} busy in ${seconds} s; ${before}, ${peak} and then ${megabytes()} MB`,
  );
}
server.end();
