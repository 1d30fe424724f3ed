// A client that shares no code with ours, as one written in another language would not.
import { on } from 'node:events';

export const framed = (body) =>
  Buffer.concat([Buffer.from(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n`), Buffer.from(body)]);

export const request = (id, method, params) => JSON.stringify({ jsonrpc: '2.0', id, method, params });

async function* messagesOf(chunks) {
  let unread = Buffer.alloc(0);
  for await (const [chunk] of chunks) {
    unread = Buffer.concat([unread, chunk]);
    for (;;) {
      const [header, length] = /^Content-Length: (\d+)\r\n\r\n/.exec(unread.toString('latin1', 0, 64)) ?? [];
      const end = header?.length + Number(length);
      if (!header || unread.length < end) break;
      yield unread.toString('utf8', header.length, end);
      unread = unread.subarray(end);
    }
  }
}

export function rawClient(input, output) {
  const messages = messagesOf(on(input, 'data', { close: ['close'] }));
  const nextText = async () => (await messages.next()).value;
  const next = async () => JSON.parse(await nextText());
  const exchange = (bytes) => (output.write(bytes), next());
  return { next, nextText, exchange, call: (method, params) => exchange(framed(request(1, method, params))) };
}
