// npm start: builds, and then serves in this very process, so that npm's signals reach the server on any system.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

const { status } = spawnSync(process.execPath, [join(import.meta.dirname, 'build.js')], { stdio: 'inherit' });
if (status !== 0) process.exit(status ?? 1);
await import('../dist/src/server/main.js');
