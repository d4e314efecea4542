// A request as a program that sends it. The key is read from the environment, so that it is never copied.
import { isObject, type JsonObject } from './json.js';

export interface Call {
  baseUrl: string;
  kind: 'solve' | 'control';
  request: JsonObject;
  hasKey: boolean;
}

/** Linux takes at most 128 KiB in one argument, and a character may need four bytes. */
const LONGEST_ARGUMENT = 30_000;

const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

export function asCurl({ baseUrl, kind, request, hasKey }: Call): string {
  const json = quoted(JSON.stringify(request));
  const isLong = json.length > LONGEST_ARGUMENT;
  return [
    ...(isLong ? [`printf %s ${json} |`] : []),
    `curl ${quoted(`${baseUrl}/v1/${kind}`)}`,
    ...(hasKey ? ['-H "Authorization: Bearer $KRYLOVD_API_KEY"'] : []),
    // The shorter --json needs curl 7.82, which long-term releases of Linux lack.
    "-H 'Content-Type: application/json'",
    `--data-binary ${isLong ? '@-' : json}`,
  ].join(' \\\n  ');
}

function literal(value: unknown, indent = ''): string {
  if (value === null || value === undefined) return 'None';
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (Array.isArray(value)) return `[${value.map((item) => literal(item, indent)).join(', ')}]`;
  if (!isObject(value)) return JSON.stringify(value);
  const inner = `${indent}    `;
  const lines = Object.entries(value).map(
    ([key, item]) => `${inner}${literal(key)}: ${literal(item, inner)},\n`,
  );
  return `{\n${lines.join('')}${indent}}`;
}

export function asPython({ baseUrl, kind, request, hasKey }: Call): string {
  const arrays = kind === 'solve' ? ['x'] : ['state', 'control'];
  const key = hasKey ? ', "Authorization": "Bearer " + os.environ["KRYLOVD_API_KEY"]' : '';
  return `import json${hasKey ? '\nimport os' : ''}
from urllib.error import HTTPError
from urllib.request import Request, urlopen

request = ${literal(request)}


def call(path, body=None):
    headers = {"Content-Type": "application/json"${key}}
    data = None if body is None else json.dumps(body).encode()
    try:
        with urlopen(Request(${literal(baseUrl)} + path, data, headers)) as reply:
            return json.load(reply)
    except HTTPError as error:
        raise RuntimeError(error.read().decode()) from None


job = call("/v1/${kind}", request)
print(job["result"]["status"])
${arrays.map((name) => `${name} = call(f"/v1/jobs/{job['id']}/arrays/${name}")`).join('\n')}
`;
}
