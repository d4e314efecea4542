// The page in Chromium, on a real server, with a fresh key for each test. SCREENSHOTS names a folder for pictures.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach, expect } from 'vitest';
import { cleanUp, launchServer } from '../../bench/support/server-process.js';

const KEYS = Array.from({ length: 16 }, (_, k) => `page-key-${k}`);
export const OTHER_KEY = 'another-page-key';

export let server;
export let page;
export let key;
let browser;
let faults;

export const eventually = (read) => expect.poll(read, { timeout: 60_000 });
export const textOf = async (selector) => (await page.locator(selector).allInnerTexts()).join('\n');
export const shows = (selector, text) => eventually(() => textOf(selector)).toMatch(text);
export const button = (name, within = 'body') =>
  page.locator(within).getByRole('button', { name, exact: true });
export const press = (name, within) => button(name, within).click();
export const field = (path) => page.locator(`[id="field-${path}"]`);
export const openTab = (name) => page.getByRole('radio', { name }).check();
export const unfold = (text) => page.locator('summary', { hasText: text }).last().click();
export const picture = (name, fullPage = false) =>
  process.env.SCREENSHOTS &&
  page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`), fullPage });

export async function enterKey(text) {
  await page.getByLabel('Key', { exact: true }).fill(text);
  await page.keyboard.press('Tab');
}

export async function api(path, body?, headers = {}) {
  const reply = await fetch(`${server.url}/v1/${path}`, {
    method: body ? 'POST' : 'GET',
    body: body && JSON.stringify(body),
    headers: { authorization: `Bearer ${key}`, ...headers },
  });
  return reply.json();
}

export async function drop(files) {
  const contents = Object.entries(files).map(([name, content]) => [name, [...Buffer.from(content)]]);
  const dataTransfer = await page.evaluateHandle((contents) => {
    const transfer = new DataTransfer();
    for (const [name, bytes] of contents) transfer.items.add(new File([new Uint8Array(bytes)], name));
    return transfer;
  }, contents);
  await page.dispatchEvent('body', 'drop', { dataTransfer });
  await shows('#files', Object.keys(files).at(-1));
  await eventually(() => page.locator('#files progress').count()).toBe(0);
}

export async function typeRequest(request) {
  if (!(await page.getByLabel('Request', { exact: true }).isVisible())) await unfold('As JSON');
  await page.getByLabel('Request', { exact: true }).fill(JSON.stringify(request));
  await press('Apply');
  await button('Apply').waitFor({ state: 'detached' });
}

/** Presses Solve, and returns the id of the job. */
export async function start() {
  const before = page.url();
  await press('Solve');
  await eventually(async () => (page.url() === before ? await textOf('#message') : 'started')).toBe(
    'started',
  );
  return page.url().split('#job=')[1];
}

export async function solve() {
  const id = await start();
  await shows('#run', /Steps/);
  return api(`jobs/${id}`, undefined, { prefer: 'wait=30' });
}

/** The places of a canvas's opaque pixels of one colour, or of any, as shares of its width and height. */
export const pixelsOf = (canvas, colour?) =>
  canvas.evaluate((element, colour) => {
    const { width, height } = element;
    const probe = new OffscreenCanvas(1, 1).getContext('2d');
    probe.fillStyle = colour;
    probe.fillRect(0, 0, 1, 1);
    const wanted = probe.getImageData(0, 0, 1, 1).data;
    const { data } = element.getContext('2d').getImageData(0, 0, width, height);
    const places = [];
    for (let k = 0; k < width * height; k++)
      if (
        data[4 * k + 3] === 255 &&
        (!colour || [0, 1, 2].every((c) => Math.abs(data[4 * k + c] - wanted[c]) < 3))
      )
        places.push([(k % width) / width, 1 - Math.floor(k / width) / height]);
    return places;
  }, colour);

export async function restartServer(whileAway) {
  await server.stop('SIGKILL');
  await whileAway();
  server = await server.restart();
}

export function useWorkbench(settings = {}) {
  const keys = [...KEYS];
  beforeAll(async () => {
    server = await launchServer({ KRYLOVD_API_KEYS: [...KEYS, OTHER_KEY].join(), ...settings });
    browser = await chromium.launch({
      executablePath:
        process.env.CHROMIUM ??
        process.env.PATH.split(delimiter)
          .map((folder) => join(folder, 'chromium'))
          .find(existsSync),
      args: ['--disable-background-networking', '--disable-component-update', '--disable-quic'],
    });
  });
  afterAll(async () => {
    await browser?.close();
    await cleanUp();
  });
  beforeEach(async () => {
    const context = await browser.newContext({ viewport: { width: 1280, height: 800 } });
    context.setDefaultTimeout(60_000);
    [page, key, faults] = [await context.newPage(), keys.pop(), []];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on(
      'console',
      (message) => message.text().includes('Content Security Policy') && faults.push(message.text()),
    );
    await context.route(
      (url) => url.origin !== server.url,
      (route) => faults.push(`asked for ${route.request().url()}`) && route.abort(),
    );
    await page.goto(server.url);
    await shows('#banner', /needs a key/);
    await enterKey(key);
    await field('method').waitFor();
  });
  afterEach(async ({ task }) => {
    if (task.result.state === 'fail')
      await picture(`failed-${task.name.replace(/\W+/g, '-').slice(0, 40)}`, true);
    await page.context().close();
    expect(faults).toEqual([]);
  });
}
