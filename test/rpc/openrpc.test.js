import { expect, test } from 'vitest';
import { callWithParams, createVfs, METHOD_NAMES } from '../../src/api/methods.ts';
import { makeFolder } from '../support/project.js';
import { runCommand } from './child.js';
import { faultOf, OPENRPC } from './described.js';
import { rawClient } from './raw-client.js';

test('rpc.discover replies with the shipped document, which has every method', async () => {
  const { child } = runCommand(['serve', makeFolder()]);
  const { result } = await rawClient(child.stdout, child.stdin).call('rpc.discover');
  expect(result).toEqual(OPENRPC);
  expect(result.methods.map(({ name }) => name).sort()).toEqual(
    ['initialize', 'rpc.discover', ...METHOD_NAMES.map((method) => `vfs/${method}`)].sort(),
  );
});

// refresh takes one of two forms.
const FORMS = METHOD_NAMES.flatMap((method) =>
  method === 'refresh'
    ? [
        [method, 'path'],
        [method, 'paths'],
      ]
    : [[method]],
);

test.for(FORMS)('%s takes the parameters that are described', async ([method, otherForm]) => {
  const described = OPENRPC.methods.find(({ name }) => name === `vfs/${method}`);
  const params = described.params.filter(({ name }) => name !== otherForm);
  const sample = ({ schema }) =>
    schema.enum?.[0] ?? { integer: 1, boolean: true, string: 'a' }[schema.type] ?? ['a'];
  const values = (list) => Object.fromEntries(list.map((param) => [param.name, sample(param)]));
  const echo = createVfs(async (_, checked) => checked);
  expect(await callWithParams(echo, method, values(params))).toMatchObject(values(params));
  for (const left of params) {
    const call = callWithParams(echo, method, values(params.filter((param) => param !== left)));
    expect(await call.then(() => false, Boolean), left.name).toBe(left.required);
  }
});

test('a reply that strays from the document is noticed', () => {
  const entry = { name: 'a', path: 'a', kind: 'file', size: 1, modifiedAt: 1.5 };
  const fault = (result) => faultOf('vfs/stat', { jsonrpc: '2.0', result });
  expect(fault(entry)).toBeUndefined();
  expect(fault({ ...entry, size: 1.5 })).toContain('must be integer');
  expect(fault({ ...entry, colour: 'red' })).toContain('additional');
  expect(fault({ ...entry, kind: undefined })).toContain('kind');
  const error = { code: -32803, message: '', data: { code: 'OOPS' } };
  expect(faultOf('vfs/stat', { jsonrpc: '2.0', error })).toContain('allowed values');
});
