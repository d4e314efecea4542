import { afterAll } from 'vitest';
import { cleanUp, temporaryFolder } from '../../bench/support/server-process.js';
import { openLocalBackend } from '../../src/jobs/local/backend.js';
import { testRetention } from '../support/retention.js';

afterAll(cleanUp);
testRetention(() => openLocalBackend(temporaryFolder()));
