import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { writeArray } from '../../src/formats/write.js';

test('Octave loads the .mat files that we write, with every bit', () => {
  const cwd = mkdtempSync(join(tmpdir(), 'krylovd-octave-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const data = Float64Array.of(1 / 3, 2, 3, 4, 5, -6e-300);
  writeFileSync(join(cwd, 'real.mat'), writeArray({ rows: 2, cols: 3, field: 'real', data }, 'mat', 'state'));
  writeFileSync(join(cwd, 'complex.mat'), writeArray({ rows: 3, cols: 1, field: 'complex', data }, 'mat'));
  const script = `load real.mat; load complex.mat;
    disp([isequal(state, [1/3 2 3; 4 5 -6e-300]), isequal(x, [1/3+2i; 3+4i; 5-6e-300i])])`;
  const printed = execFileSync('octave-cli', ['--quiet', '--norc', '--eval', script], { cwd, stdio: 'pipe' });
  expect(String(printed).match(/\d/g)).toEqual(['1', '1']);
});
