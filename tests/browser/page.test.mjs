import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { launch, open, paste, path, serve, towns, write } from "./support.mjs";

const [browser, server] = await Promise.all([launch(), serve()]);
after(() => browser.close().finally(server.end));

const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const status = (page, words) => page.locator("#status", { hasText: words }).waitFor();
const centre = async (locator) =>
  locator.boundingBox().then(({ x, y, width, height }) => [x + width / 2, y + height / 2]);

async function drop(page, name, text) {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, text],
  );
  await page.dispatchEvent("#stage", "drop", { dataTransfer });
}

async function download(page, label) {
  const [file] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("link", { name: label, exact: true }).first().click(),
  ]);
  await file.saveAs(path(file.suggestedFilename()));
  return readFileSync(path(file.suggestedFilename()), "utf8");
}

async function solve(page, action = () => press(page, "Solve")) {
  await Promise.all([page.waitForResponse(/\/view$/), action()]);
  await status(page, "Drag a site");
  return JSON.parse(await download(page, "Plan file"));
}

test("from a dropped file, by way of limits, a drawn area and a dragged site, to GeoJSON", async () => {
  const { page, check } = await open(browser, server.url);
  write("my towns.csv", towns());
  await drop(page, "my towns.csv", towns());
  await page.getByText("60 points; latitude and longitude from 'Breite', 'Länge'").waitFor();
  await page.getByText("Correct the columns").click();
  await page.getByLabel("Decimal mark").selectOption("comma");
  await page.getByLabel("Number of sites").fill("3");
  await page.getByLabel("Maximum load per site").fill("1400");
  const free = await solve(page);
  assert.ok(free.sites.length === 3 && free.sites.every((site) => site.load <= 1400));

  const [x, y] = await centre(page.getByTitle("Site 1"));
  await press(page, "Draw a forbidden area");
  for (const [right, down] of [
    [-30, -30],
    [30, -30],
    [30, 30],
    [-30, 30],
  ])
    await page.mouse.click(x + right, y + down);
  await press(page, "Finish the area");
  const kept = await solve(page);
  assert.ok(kept.objective > free.objective);

  await download(page, "forbidden.geojson");
  await press(page, "Copy the command line");
  assert.deepEqual(
    JSON.parse(paste(`${await page.evaluate(() => navigator.clipboard.readText())} --json`)).sites,
    kept.sites,
  );

  const [fromX, fromY] = await centre(page.getByTitle("Site 3"));
  await page.mouse.move(fromX, fromY);
  await page.mouse.down();
  await page.mouse.move(fromX + 40, fromY + 20, { steps: 4 });
  await status(page, /Cost [\d,.]+ \([+-]/);
  await page.mouse.up();
  await status(page, "With the site moved");
  const sites = JSON.parse(await download(page, "GeoJSON")).features.filter(({ properties }) =>
    properties.layer.startsWith("site"),
  );
  const [lon, lat] = sites[2].geometry.coordinates;
  assert.ok(sites.length === 3 && lon > kept.sites[2].lon + 0.1 && lat < kept.sites[2].lat);

  const pinned = await solve(page, () => press(page, "Pin it and solve the rest"));
  assert.deepEqual(
    pinned.sites.filter((site) => site.existing).map((site) => [site.lon, site.lat]),
    [[lon, lat]],
  );

  await page.reload();
  await status(page, "Drag a site");
  assert.equal(await page.getByLabel("Maximum load per site").inputValue(), "1400");
  assert.deepEqual(JSON.parse(await download(page, "Plan file")).sites, pinned.sites);
  check();
});

test("the sample is solved in two clicks; Stop keeps the best plan; counts can be compared", async () => {
  const { page, check } = await open(browser, server.url);
  await press(page, "Try the sample: German towns");
  assert.equal((await solve(page)).sites.length, 5);

  await page.getByLabel("Number of sites").fill("90");
  await page.getByText("More limits and costs").click();
  await page.getByLabel("Keep improving").fill("500");
  await press(page, "Solve");
  await status(page, "proven within");
  assert.equal(await page.locator(".mark[title]").count(), 90);
  const stopped = await solve(page, () => press(page, "Stop"));
  assert.deepEqual([stopped.stopReason, stopped.sites.length], ["cancelled", 90]);

  await page.getByLabel("Keep improving").fill("");
  await page.getByLabel("Number of sites").fill("2");
  await press(page, "How many sites?");
  await page.locator("#counts .chart").first().waitFor();
  assert.equal((await solve(page, () => press(page, "Solve for 7"))).sites.length, 7);
  check();
});

test("columns can be corrected, errors stand beside their fields, and a site moves by keyboard", async () => {
  const { page, errors } = await open(browser, server.url);
  await drop(page, "d.csv", "<b>,V1,V2,kg\na,0,0,5\nb,10,0,1\nc,0,10,1\nd,10,10,1\n");
  await page.locator("[data-file=demand] .error", { hasText: "no columns of coordinates were found" }).waitFor();
  await page.getByLabel("Coordinates are").selectOption("plain");
  for (const [name, column] of [
    ["x", "V1"],
    ["y", "V2"],
    ["weight", "kg"],
  ])
    await page.locator(`[name=${name}]`).selectOption(column);
  await page.getByText("weights from 'kg'").waitFor();

  await page.getByLabel("Number of sites").fill("one");
  await page.keyboard.press("Enter");
  await page.locator(".field:has([name=count]) .error", { hasText: "--count is 'one'" }).waitFor();
  await page.getByLabel("Number of sites").fill("1");
  const [site] = (await solve(page, () => page.keyboard.press("Enter"))).sites;
  assert.deepEqual([site.x, site.y], [0, 0]);

  await page.getByTitle("Site 1").focus();
  for (const key of ["ArrowRight", "ArrowRight", "Enter"]) await page.keyboard.press(key);
  await status(page, "With the site moved");
  assert.ok(JSON.parse(await download(page, "Plan file")).sites[0].x > 0.1);
  assert.deepEqual(
    errors.filter((error) => !error.includes("status of 422")),
    [],
  );
});

test("an objective shows its own fields, and is told beside them what it lacks", async () => {
  const { page } = await open(browser, server.url);
  await drop(page, "towns.csv", towns());
  await page.getByLabel("Aim").selectOption("fewest");
  assert.ok(await page.getByRole("button", { name: "How many sites?" }).isHidden());

  await page.getByLabel("Aim").selectOption("equity");
  await page.getByText("Candidates, existing sites and roads").click();
  await page.getByLabel("Choose only from the points themselves").check();
  await press(page, "Solve");
  await page.locator(".field:has([name=aversion]) .error").waitFor();

  await page.getByLabel("Aversion").fill("0.02");
  assert.equal((await solve(page)).sites.length, 5);
});
