import { readConfig } from './config.js';
import { serveUntilSignalled } from './server.js';

try {
  await serveUntilSignalled(readConfig(process.env));
  process.exit(0);
} catch (error) {
  console.error(`krylovd: ${(error as Error).message}`);
  process.exit(1);
}
