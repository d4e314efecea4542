// Files, the form, and what it sends and copies.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { readVectors } from '../../src/index.js';
import { relativeDistance } from '../support/solve.js';
import {
  api,
  button,
  drop,
  eventually,
  field,
  key,
  openTab,
  page,
  picture,
  press,
  shows,
  solve,
  textOf,
  typeRequest,
  unfold,
  useWorkbench,
} from './workbench.js';

useWorkbench();

const A = '%%MatrixMarket matrix array real general\n2 2\n4\n2\n1\n3\n';
const fixture = (name) => readFileSync(`test/fixtures/formats/${name}`);
const roleOf = (name) => page.getByLabel(`Role of ${name}`, { exact: true });
const solvesTo = async (x) => expect(relativeDistance((await solve()).result.x, x)).toBeLessThan(1e-10);
/** As Octave saves them. */
const workspace = (variables) =>
  Object.entries(variables)
    .map(
      ([name, rows]) =>
        `# name: ${name}\n# type: matrix\n# rows: ${rows.length}\n# columns: ${rows[0].length}\n${rows.map((row) => ` ${row.join(' ')}\n`).join('')}\n\n`,
    )
    .join('');

it('tells files apart by their content, and asks where that cannot decide', async () => {
  await drop({ 'b.gz': gzipSync(A), 'load.txt': `# ${'long '.repeat(99)}\n6\n8\n` });
  await shows('#files', /b\.gz.*2 × 2.*load\.txt.*2 × 1/s);
  await solvesTo([1, 2]);
  await drop({ 'A.txt': '5\n5\n' });
  await solvesTo([1, 1]);

  await drop({ 'K.mtx': A, 'one.txt': '6\n8\n', 'two.txt': '9\n7\n' });
  await press('Solve');
  await shows('#message', /Say what one\.txt is for/);
  await picture('files');
  await roleOf('one.txt').selectOption('x0');
  await roleOf('two.txt').selectOption('rhs');
  expect(await textOf('#message')).toBe('');
  await solvesTo([2, 1]);
  await roleOf('one.txt').selectOption('rhs');
  await solvesTo([1, 2]);
  await roleOf('two.txt').selectOption('rhs');
  await page.reload();
  await press('Clear two.txt');
  await shows('#files', /all ones/);
  await solvesTo([0.2, 0.2]);
});

it('takes the b that a file brings, and asks which if there are several', async () => {
  const matrix = [
    [4, 1],
    [2, 3],
  ];
  await drop({ 'A.mtx': A, 'old.txt': '5\n5\n' });
  await drop({ 'own.txt': workspace({ A: matrix, b: [[6, 8]] }) });
  await shows('#files', /own\.txt: b/);
  expect(await textOf('#files')).not.toMatch(/old\.txt/);
  await solvesTo([1, 2]);

  await drop({ 'two.txt': workspace({ A: matrix, f: [[6], [8]], g: [[9], [7]] }) });
  await press('Solve');
  await shows('#message', /which array of two\.txt is b/);
  await press('g');
  await shows('#files', /two\.txt: g.*2 × 1/s);
  await solvesTo([2, 1]);

  await drop({
    'pencil.txt': workspace({
      K: matrix,
      M: [
        [2, 0],
        [1, 1],
      ],
    }),
  });
  await picture('question');
  await press('M');
  await shows('#files', /all ones/);
  await solvesTo([0.5, 0.5]);
});

it('shows a file’s text as text, gives no advice on curl, and forgets the last matrix', async () => {
  await drop({
    'complex.mtx': '%%MatrixMarket matrix coordinate complex general\n2 2 2\n1 1 1 2\n2 2 1 0\n',
  });
  await shows('#matrix', /complex\.mtx.*2 × 2, complex.*counted from 0/s);
  await press('Clear complex.mtx');
  await shows('#matrix', /Choose a matrix/);
  await drop({
    '<i>bad.mtx': '%%MatrixMarket matrix coordinate real general\n1 1 1\n1 1 <b>x</b>\n',
    empty: '',
    line: 'no numbers',
  });
  await shows('#files', /<b>x<\/b>.*is empty/s);
  expect(await page.locator('#files :is(b, i)').count()).toBe(0);
  expect(await textOf('#files')).not.toMatch(/curl/);
});

it('shows a slow upload, and an error within the window for as long as its cause lasts', async () => {
  await unfold('More');
  await field('tolerance').fill('-1');
  await page.keyboard.press('Enter');
  await shows('#message', /tolerance/);
  const { y, height } = await page.locator('#message').boundingBox();
  expect(y + height).toBeLessThan(800);
  await field('tolerance').fill('');
  expect(await textOf('#message')).toBe('');
  expect((await api(`jobs/${(await solve()).id}/request`)).tolerance).toBe(1e-8);
  await picture('more');

  const devTools = await page.context().newCDPSession(page);
  await devTools.send('Network.emulateNetworkConditions', {
    offline: false,
    latency: 0,
    downloadThroughput: -1,
    uploadThroughput: 1e5,
  });
  await openTab('Your files');
  await page.setInputFiles('#choose-files', {
    name: 'slow.txt',
    mimeType: 'text/plain',
    buffer: Buffer.from('1\n'.repeat(1e6)),
  });
  await shows('#files', /Uploading: [1-9]\d?%/);
  await press('Clear slow.txt');
});

it('solves with every method and preconditioner of the catalogue', async () => {
  const { methods, preconditioners } = await api('methods');
  for (const [name, entries] of Object.entries({ method: methods, preconditioner: preconditioners })) {
    for (const { type, example } of entries) {
      await field(name).selectOption(type);
      const select = await field(name).elementHandle();
      await button(`Open the example of ${type}`, `.field:has(> [for="field-${name}"])`).dispatchEvent(
        'click',
      );
      await select.waitForElementState('hidden');
      await page
        .locator('#request summary', { hasText: 'Options' })
        .evaluateAll((all) => all.forEach((one) => one.click()));
      const [sent] = await Promise.all([
        page.waitForRequest('**/v1/solve'),
        page.locator('#solve').dispatchEvent('click'),
      ]);
      expect(sent.postDataJSON()).toEqual(example);
      await eventually(() => textOf('#runs .status')).toMatch(/^(converged|least-squares)$/);
      await button('Remove', '#runs').dispatchEvent('click');
      if (await page.getByRole('radio', { name: 'Your files' }).isChecked()) await openTab('Gallery');
    }
  }
}, 300_000);

it('sends nested options, lists and a file for any array', async () => {
  await field('matrix.parameters.n').fill('2');
  await field('method').selectOption('gmres');
  await unfold('Options');
  await field('preconditioner').selectOption('block-diagonal');
  await unfold('Options');
  await field('preconditioner.sizes').fill('2, 2');
  for (const [k, type] of ['jacobi', 'ilu'].entries()) {
    await press('Add to blocks');
    await field(`preconditioner.blocks.${k}`).selectOption(type);
  }
  await picture('nested');
  await unfold('More');
  await page.getByLabel('Form of x0').selectOption('file');
  await page.setInputFiles('#file-for-x0', {
    name: 'guess.txt',
    mimeType: 'text/plain',
    buffer: Buffer.from('1\n2\n3\n4\n'),
  });
  await shows('#files', /4 × 1/);
  const { id, result } = await solve();
  expect(result.status).toBe('converged');
  expect(await api(`jobs/${id}/request`)).toMatchObject({
    preconditioner: { sizes: [2, 2], blocks: [{ type: 'jacobi' }, { type: 'ilu' }] },
    x0: { id: expect.any(String) },
  });
});

it('copies the very request as curl and as Python, without the key, and downloads the same x', async () => {
  await drop({ 'A.mtx': A });
  await unfold('More');
  await field('label').fill(`it's "$(false)" \\ é`);
  const { id, result, label } = await solve();
  const run = async (name, program, ending) => {
    await press(name);
    await shows('#command', new RegExp(program === 'bash' ? '^curl' : '^import'));
    const text = await page.locator('#command').textContent();
    expect(text).not.toContain(key);
    return JSON.parse(
      execFileSync(program, ['-c', text + ending], { env: { ...process.env, KRYLOVD_API_KEY: key } })
        .toString()
        .split('\n')
        .findLast(Boolean),
    );
  };
  const byCurl = await run('Copy as curl', 'bash', ' -s');
  const byPython = await run('Copy as Python', 'python3', 'print(json.dumps({**job, "result": {"x": x}}))');
  for (const job of [byCurl, byPython]) {
    expect([job.label, job.result.x]).toEqual([label, result.x]);
    expect(await api(`jobs/${job.id}/request`)).toEqual(await api(`jobs/${id}/request`));
  }
  const [download] = await Promise.all([page.waitForEvent('download'), press('Download')]);
  expect(download.suggestedFilename()).toContain(id.slice(0, 8));
  expect(relativeDistance(readVectors(readFileSync(await download.path())), result.x)).toBe(0);
});

it('takes a mesh, and matrices, for control', async () => {
  await drop({ 'square.msh': fixture('square-4.1.msh') });
  await shows('#files', /mesh of \d+ nodes/);
  await field('problem.target').fill('x*y');
  await unfold('Options');
  await press('Add to boundary');
  await field('problem.boundary.0').selectOption('dirichlet');
  await page.locator('.nested summary').click();
  await field('problem.boundary.0.on').fill('hot wall');
  expect((await solve()).result.status).toBe('converged');
  await shows('#runs', /linear-quadratic on square\.msh/);
  await picture('mesh');

  await press('Clear square.msh');
  await typeRequest({ problem: { type: 'linear-quadratic', controlCost: 1 } });
  await drop({ 'K.txt': '2 0\n0 2\n', 'M.txt': '1 0\n0 1\n', 'goal.txt': '5\n10\n' });
  await roleOf('K.txt').selectOption('problem.stiffness');
  await roleOf('M.txt').selectOption('problem.mass');
  await roleOf('goal.txt').selectOption('problem.target');
  // y minimises (y - target)^2 + (2 y)^2.
  expect(relativeDistance((await solve()).result.state, [1, 2])).toBeLessThan(1e-8);
});
