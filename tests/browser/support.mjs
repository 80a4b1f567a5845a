// The browser tests run the command that VARIGNON names, in a folder of their own, and the browser that CHROMIUM names.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const tool = process.env.VARIGNON ?? "varignon";
const folder = mkdtempSync(join(tmpdir(), "varignon-browser"));
process.on("exit", () => rmSync(folder, { recursive: true }));

export const path = (name) => join(folder, name);
export const write = (name, text) => writeFileSync(path(name), text);
export const run = (...words) =>
  execFileSync(tool, words, { cwd: folder, encoding: "utf8", maxBuffer: 1e9, stdio: "pipe" });

/** Runs a command line as a user would paste it. */
export const paste = (line) =>
  execFileSync("sh", ["-c", line.replace(/^varignon/, '"$0"'), tool], {
    cwd: folder,
    encoding: "utf8",
    maxBuffer: 1e9,
    stdio: "pipe",
  });

export function launch() {
  const found = process.env.PATH.split(delimiter)
    .flatMap((place) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(place, name)))
    .find(existsSync);
  return chromium.launch({ executablePath: process.env.CHROMIUM ?? found, args: ["--disable-background-networking"] });
}

export async function serve() {
  const server = spawn(tool, ["serve", "--port", "0"], { cwd: folder, stdio: ["ignore", "pipe", "inherit"] });
  const [line] = await once(server.stdout, "data");
  return { url: String(line).match(/http:\S+/)[0], pid: server.pid, end: () => server.kill() };
}

/**
 * A page whose `check` fails on any console error, and on any request that leaves its own origin. Such a request is
 * never sent.
 */
export async function open(browser, url, viewport = { width: 1440, height: 900 }) {
  const context = await browser.newContext({
    viewport,
    permissions: url.startsWith("http") ? ["clipboard-read", "clipboard-write"] : [],
  });
  const page = await context.newPage();
  const [errors, strays] = [[], []];
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  page.on("pageerror", (error) => errors.push(error.stack));
  await page.route(
    (address) => address.protocol.startsWith("http") && !address.href.startsWith(url),
    (route) => {
      strays.push(route.request().url());
      return route.fulfill({ contentType: "image/svg+xml", body: '<svg xmlns="http://www.w3.org/2000/svg"/>' });
    },
  );
  await page.goto(url);
  return { page, errors, strays, check: () => assert.deepEqual([...errors, ...strays], []) };
}

/** Three clusters of twenty towns, as a German spreadsheet saves them. */
export function towns(firstName = "Ort 0") {
  const rows = Array.from({ length: 60 }, (_, k) => {
    const [lat, lon] = [
      [48, 9],
      [48.3, 12],
      [51, 10],
    ][k % 3];
    return [
      k === 0 ? `"${firstName.replaceAll('"', '""')}"` : `Ort ${k}`,
      ...[lat + 0.5 * Math.sin(7 * k), lon + 0.7 * Math.cos(11 * k)].map((value) => value.toFixed(4).replace(".", ",")),
      k === 0 ? 900 : 10 + k,
    ].join(";");
  });
  return `Name;Breite;Länge;Demand\n${rows.join("\n")}\n`;
}
