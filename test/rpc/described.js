// Holds every reply that crosses a connection against the OpenRPC document. The running test fails if one differs.
import fs from 'node:fs';
import Ajv from 'ajv';
import { expect, onTestFinished } from 'vitest';
import { FrameReader } from '../../src/rpc/framing.ts';

const text = fs.readFileSync(new URL('../../openrpc.json', import.meta.url), 'utf8');

export const OPENRPC = JSON.parse(text);

/** The document leaves objects open for later versions. Today's server must send nothing that it does not name. */
const { methods, components } = JSON.parse(text, (_, value) =>
  value?.type === 'object' && value.properties ? { ...value, additionalProperties: false } : value,
);
const ajv = new Ajv({ allowUnionTypes: true, keywords: ['components', 'prefixItems'] });
const validators = new Map();

function mismatch(name, schema, value) {
  if (!validators.has(name)) validators.set(name, ajv.compile({ ...schema, components }));
  const validate = validators.get(name);
  return validate(value) ? undefined : `${name}: ${ajv.errorsText(validate.errors)}`;
}

/** JSON-RPC's own errors, which belong to no method. */
const PROTOCOL_ERRORS = [-32700, -32600, -32601];

/** What is wrong with `reply` as an answer to `name`, if anything is. */
export function faultOf(name, { jsonrpc, result, error }) {
  if (jsonrpc !== '2.0' || (result === undefined) === (error === undefined)) return `${name}: not a reply`;
  if (PROTOCOL_ERRORS.includes(error?.code)) return undefined;
  const method = methods.find((described) => described.name === name);
  if (!method) return `${name} is not described`;
  if (!error) return mismatch(name, method.result.schema, result);
  const codes = method.errors.map(({ $ref }) => components.errors[$ref.split('/').at(-1)].code);
  if (!codes.includes(error.code)) return `${name}: the error ${error.code} is not described`;
  return mismatch('an error', components.schemas.ErrorData, error.data);
}

function referee() {
  const asked = new Map();
  const faults = [];
  onTestFinished(() => expect(faults).toEqual([]));
  return {
    sent(body) {
      try {
        const { id, method } = JSON.parse(Buffer.from(body));
        if (method && !asked.has(id)) asked.set(id, method);
      } catch {
        // Some tests send what is no request.
      }
    },
    received(body) {
      const reply = JSON.parse(Buffer.from(body));
      // JSON.parse has rounded such an id, so its request cannot be told.
      if (Math.abs(reply.id) > Number.MAX_SAFE_INTEGER) return;
      const fault = faultOf(asked.get(reply.id), reply);
      asked.delete(reply.id);
      if (fault) faults.push(fault);
    },
  };
}

/** Runs `see` on the arguments of each call of a method. A listener would start a stream that a test has paused. */
function tap(object, method, see) {
  const original = object[method].bind(object);
  object[method] = (...args) => (see(...args), original(...args));
}

/** Takes and gives a client's connection: `{ input, output }` or a socket of `ws`. */
export function described(connection) {
  const { sent, received } = referee();
  if (!connection.input) {
    const fragments = [];
    tap(connection, 'send', (data, options) => {
      fragments.push(Buffer.from(data));
      if (options?.fin !== false) sent(Buffer.concat(fragments.splice(0)));
    });
    tap(connection, 'emit', (event, data) => event === 'message' && received(data));
    return connection;
  }
  const [requests, replies] = [sent, received].map(
    (message) => new FrameReader({ message, malformed() {} }, Infinity),
  );
  for (const method of ['write', 'end'])
    tap(connection.output, method, (chunk) => chunk && requests.push(Buffer.from(chunk)));
  tap(connection.input, 'emit', (event, chunk) => event === 'data' && replies.push(chunk));
  return connection;
}
