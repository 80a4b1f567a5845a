import assert from "node:assert/strict";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { launch, open, path, run, towns, write } from "./support.mjs";

const markup = '</script><img src=x onerror="document.title=1">&';
const browser = await launch();
after(() => browser.close());
write("towns.csv", towns(markup));
write("today.csv", "lat,lon\n48,9\n51,10\n");
write("plane.csv", `x,y\n${Array.from({ length: 40 }, (_, k) => `${5e5 + (k % 8)},${4e6 + (k >> 3)}`).join("\n")}`);
write("pacific.csv", "lat,lon\n-17,178\n-16,179.5\n-14,-172\n-21,-175\n");

async function report(words, viewport) {
  run(...words.split(" "), "-o", "report.html");
  const opened = await open(browser, pathToFileURL(path("report.html")).href, viewport);
  await opened.page.waitForSelector("body[data-drawn]");
  return opened;
}

const inked = (page) =>
  page.locator("canvas.dots").evaluate((canvas) =>
    canvas
      .getContext("2d")
      .getImageData(0, 0, canvas.width, canvas.height)
      .data.reduce((sum, value) => sum + value, 0),
  );

test("a site that is clicked shows its points, and markup stays text", async () => {
  const { page, check } = await report("solve towns.csv -p 3 --candidates demand --baseline today.csv");
  const before = await inked(page);
  await page.getByTitle(`Site ${markup}`).click();

  assert.equal(await page.locator(".chosen h2").textContent(), `Site ${markup}`);
  assert.equal(await page.locator(".chosen tbody tr").count(), 20);
  assert.equal(await page.locator(".chosen tbody td").first().textContent(), markup);
  assert.ok(before > 0 && (await inked(page)) !== before);
  assert.equal(await page.locator("img").count(), 0);
  assert.match(await page.locator(".panel").textContent(), /Against today's 2 sites, the plan saves/);
  check();
});

test("streets are fetched only when they are turned on, and are credited", async () => {
  const { page, check, strays } = await report("solve towns.csv -p 3");
  check();
  await Promise.all([page.waitForSelector(".leaflet-tile-loaded"), page.getByLabel("Streets").check()]);

  assert.ok(strays.length > 0 && strays.every((url) => url.startsWith("https://tile.openstreetmap.org/")));
  assert.match(await page.locator(".leaflet-control-attribution").textContent(), /OpenStreetMap contributors/);
});

for (const words of [
  "solve plane.csv -p 4 --capacity 10",
  "solve pacific.csv -p 2",
  "solve towns.csv -p 2 --objective cover --radius 50",
]) {
  test(`${words} fits a phone, with every site in sight`, async () => {
    const { page, check } = await report(words, { width: 360, height: 740 });
    const frame = await page.locator(".map").boundingBox();
    const marks = await Promise.all((await page.locator(".mark[title]").all()).map((mark) => mark.boundingBox()));

    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    assert.ok(
      marks.length > 1 &&
        marks.every(
          ({ x, y }) => x > frame.x && x < frame.x + frame.width && y > frame.y && y < frame.y + frame.height,
        ),
    );
    assert.ok(Math.hypot(marks[0].x - marks[1].x, marks[0].y - marks[1].y) > 50 && (await inked(page)) > 0);
    check();
  });
}

test("a matrix has figures without a map", async () => {
  write("costs.csv", "id,a,b\n1,1,5\n2,4,2\n");
  const { page, check } = await report("solve --matrix costs.csv -p 1");
  await page.getByRole("button", { name: "a", exact: true }).click();

  assert.match(await page.locator(".chosen").textContent(), /2 points with a load of 2/);
  check();
});

test("a sweep has its charts, rows and maps", async () => {
  const { page, check } = await report("sweep towns.csv -p 1..4 --capacity none,1500 --site-cost 50000");

  assert.equal(await page.locator(".chart").count(), 3);
  assert.equal(await page.locator("tbody tr").count(), 8);
  assert.deepEqual(
    await page
      .locator(".maps img")
      .evaluateAll((maps) => Promise.all(maps.map((map) => map.decode().then(() => map.naturalWidth)))),
    Array(6).fill(320),
  );
  assert.match(await page.locator("main").textContent(), /3 sites, capacity none is the cheapest/);
  check();
});
