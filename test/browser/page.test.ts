// The page in Chromium. SCREENSHOTS names a folder to keep pictures in.
import { existsSync, readFileSync } from 'node:fs';
import { execFileSync } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach, expect, it } from 'vitest';
import { cleanUp, launchServer } from '../../bench/support/server-process.js';
import { readVectors } from '../../src/index.js';
import { relativeDistance } from '../support/solve.js';

const KEY = 'page-key';
const PATIENT = { timeout: 60_000 };
let server;
let browser;
let page;
let faults;

beforeAll(async () => {
  server = await launchServer({ KRYLOVD_API_KEYS: KEY });
  const executablePath =
    process.env.CHROMIUM ??
    process.env.PATH.split(delimiter)
      .map((folder) => join(folder, 'chromium'))
      .find(existsSync);
  browser = await chromium.launch({
    executablePath,
    args: ['--disable-background-networking', '--disable-component-update', '--disable-quic'],
  });
});
afterAll(async () => {
  await browser?.close();
  await cleanUp();
});

beforeEach(async () => {
  page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
  faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on(
    'console',
    (message) => message.text().includes('Content Security Policy') && faults.push(message.text()),
  );
  page.on(
    'request',
    (request) => request.url().includes(server.url) || faults.push(`asked for ${request.url()}`),
  );
  await page.goto(server.url);
  await shows('#message', /needs a key/);
  await page.getByLabel('Key').fill(KEY);
  await page.keyboard.press('Tab');
  await shows('#findings', /positive definite/);
});
afterEach(async () => {
  await page.close();
  expect(faults).toEqual([]);
});

const shows = (selector, text) =>
  expect.poll(() => page.locator(selector).innerText(), PATIENT).toMatch(text);
const press = (name, within = page) => within.getByRole('button', { name, exact: true }).click();
const picture = (name, fullPage = true) =>
  process.env.SCREENSHOTS &&
  page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`), fullPage });
const setOption = async (panel, name, value) => {
  await page.locator(`#${panel}-options details`).evaluate((details) => (details.open = true));
  await page.locator(`#${panel}-options [name=${name}]`).fill(value);
  await page.keyboard.press('Tab');
};

/** The opaque colours on a canvas, as #rrggbb. */
const coloursOf = (selector) =>
  page
    .locator(selector)
    .first()
    .evaluate((canvas) => {
      const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      const colours = new Set();
      for (let k = 0; k < data.length; k += 4)
        if (data[k + 3] === 255)
          colours.add(
            (2 ** 24 + (data[k] << 16) + (data[k + 1] << 8) + data[k + 2]).toString(16).replace('1', '#'),
          );
      return [...colours];
    });

it('lays several runs of a gallery problem over each other', async () => {
  await setOption('gallery', 'n', '200');
  await shows('#findings', /40,000 × 40,000/);
  await page.selectOption('#method', 'cg');
  for (const [run, preconditioner] of ['jacobi', 'ic', 'amg'].entries()) {
    await page.selectOption('#preconditioner', preconditioner);
    await press('Solve');
    await shows('#runs', new RegExp(`(.*converged){${run + 1}}`, 's'));
  }
  await shows('#runs', /cg \+ jacobi.*cg \+ ic.*cg \+ amg/s);
  await expect
    .poll(() => coloursOf('#plot canvas'))
    .toEqual(expect.arrayContaining(['#2a6fe0', '#e0752a', '#1f9d63']));
  expect(await coloursOf('#pattern')).not.toEqual([]);
  await shows('#jobs', /solve.*converged/s);
  await picture('page', false);

  await press('Remove', page.locator('#runs li').first());
  await expect.poll(() => coloursOf('#plot canvas')).not.toContain('#2a6fe0');
});

it('takes dropped files, shows their text as text, and downloads x', async () => {
  const drop = async (files) => {
    const dataTransfer = await page.evaluateHandle((contents) => {
      const transfer = new DataTransfer();
      for (const [name, text] of Object.entries(contents)) transfer.items.add(new File([text], name));
      return transfer;
    }, files);
    await page.dispatchEvent('body', 'drop', { dataTransfer });
  };
  await drop({ 'bad.mtx': '%%MatrixMarket matrix coordinate real general\n1 1 1\n1 1 <b>x</b>\n' });
  await shows('#findings', /<b>x<\/b>/);
  expect(await page.locator('#findings b').count()).toBe(0);

  await drop({ 'A.mtx': '%%MatrixMarket matrix array real general\n2 2\n4\n2\n1\n3\n' });
  await shows('#findings', /2 × 2.*nonsymmetric/s);
  await press('Solve');
  await shows('#message', /all ones/);
  await drop({ 'b.txt': '6\n8\n' });
  await press('Solve');
  await shows('#runs', /converged.*converged/s);
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    press('Download', page.locator('#runs li').last()),
  ]);
  expect(relativeDistance(readVectors(readFileSync(await download.path())), [1, 2])).toBeLessThan(1e-10);
});

it('shows the residual while a solve runs, and cancels it', async () => {
  await setOption('gallery', 'n', '150');
  await page.selectOption('#method', 'chebyshev');
  await setOption('method', 'bounds', '[1e4, 1e4]');
  await page.selectOption('#gallery-options [name=rhs]', 'random');
  await page.selectOption('#preconditioner', 'jacobi');
  await press('Solve');
  await shows('#runs', /running.*step \d+/s);
  expect(await coloursOf('#plot canvas')).toContain('#2a6fe0');
  await press('Cancel', page.locator('#runs'));
  await shows('#runs', /cancelled/);
});

it('copies a curl command that works, without the key', async () => {
  await press('Copy as curl');
  const command = await page.locator('#curl').innerText();
  expect(command).not.toContain(KEY);
  const reply = execFileSync('bash', ['-c', `${command} -s`], {
    env: { ...process.env, KRYLOVD_API_KEY: KEY },
  });
  expect(JSON.parse(reply).result.status).toBe('converged');
});

it('draws a control problem as heat maps, with a slider through a cube', async () => {
  await page.getByLabel('Control', { exact: true }).check();
  const problem = {
    type: 'linear-quadratic',
    domain: { type: 'box', cells: [16, 16, 16] },
    target: 'sin(pi*x)*sin(2*pi*y)*z',
    controlCost: 1e-4,
  };
  await page.getByLabel('Request').fill(JSON.stringify({ problem }, null, 1));
  await press('Solve');
  await shows('#maps', /target.*state.*control/is);
  const before = await coloursOf('#maps canvas');
  expect(before.length).toBeGreaterThan(20);
  await picture('control');
  await page.getByLabel('Slice').focus();
  await page.keyboard.press('Home');
  await expect.poll(() => coloursOf('#maps canvas')).not.toEqual(before);
});

it('draws two reacting species apart, each beside its target', async () => {
  await page.getByLabel('Control', { exact: true }).check();
  const problem = {
    type: 'reaction-diffusion',
    domain: { type: 'box', cells: [4, 4] },
    timeStep: 0.1,
    steps: 2,
    u: { target: 'x' },
    v: { initial: 3, target: 2 },
    controlCost: 1e-3,
  };
  await page.getByLabel('Request').fill(JSON.stringify({ problem }));
  await press('Solve');
  await shows('#maps', /v-target/i);
  const captions = await page.locator('#maps figcaption').allTextContents();
  expect(captions).toEqual(['target', 'u', 'v-target', 'v', 'control']);
  expect(await page.getByRole('img', { name: 'The v, from 2 to 3' }).count()).toBe(1);
});

it('draws a mesh that is no box, and leaves blank what lies outside it', async () => {
  await page.getByLabel('Control', { exact: true }).check();
  const domain = {
    type: 'mesh',
    points: [
      [0, 0],
      [1, 0],
      [0, 1],
      [0.3, 0.3],
    ],
    cells: [
      [0, 1, 3],
      [1, 2, 3],
      [2, 0, 3],
    ],
  };
  await page
    .getByLabel('Request')
    .fill(JSON.stringify({ problem: { type: 'linear-quadratic', domain, target: 'x', controlCost: 1e-4 } }));
  await press('Solve');
  await shows('#maps', /target/i);
  const covered = await page
    .locator('#maps canvas')
    .first()
    .evaluate((canvas) => {
      const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      return data.filter((level, k) => k % 4 === 3 && level > 0).length / (data.length / 4);
    });
  expect(covered).toBeCloseTo(0.5, 1);
});

it('works by keyboard on a narrow screen', async () => {
  await page.setViewportSize({ width: 360, height: 740 });
  const focused = () => page.evaluate(() => document.activeElement.id);
  for (let presses = 0; presses < 40 && (await focused()) !== 'solve'; presses++)
    await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await shows('#runs', /converged/);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
  await picture('narrow');
});
