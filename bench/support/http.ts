import { Agent, request } from 'node:http';

const agent = new Agent({ keepAlive: true });

/** Far lighter than fetch, since the client shares the cores with the server. */
export function call(
  url: string,
  body?: string | Uint8Array,
  headers: Record<string, string> = {},
): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const sent = request(url, { agent, headers, method: body ? 'POST' : 'GET' }, (response) => {
      const chunks: Buffer[] = [];
      response.on('data', (chunk) => chunks.push(chunk)).on('error', reject);
      response.on('end', () => {
        const reply = Buffer.concat(chunks);
        if (response.statusCode! < 300) resolve(reply);
        else reject(new Error(`${url}: ${reply}`));
      });
    });
    sent.on('error', reject).end(body);
  });
}
