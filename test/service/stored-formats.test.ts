import { afterAll } from 'vitest';
import { cleanUp } from '../../bench/support/server-process.js';
import { migrations } from '../../src/jobs/local/migrations.js';
import { testStoredFormats } from '../support/stored-formats.js';

afterAll(cleanUp);

testStoredFormats('data-folders', migrations.length, (folder) => ({ KRYLOVD_DATA_DIR: folder }));
