// The OpenRPC document, as code generators see it. java.soak.js compiles what one of them makes of it.
import { execFileSync } from 'node:child_process';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import document from '../../openrpc.json';

function* schemasIn(schema) {
  if (!schema || schema.$ref) return;
  yield schema;
  const { items, additionalProperties, anyOf = [], properties = {} } = schema;
  for (const inner of [items, additionalProperties, ...anyOf, ...Object.values(properties)])
    yield* schemasIn(inner);
}

test("OpenRPC's own parser takes it", () => {
  // In a process of its own, because on a type that contains itself the parser never yields.
  const script = `require('@open-rpc/schema-utils-js').parseOpenRPCDocument(require('./openrpc.json')).then(({ methods }) =>
    console.log(methods.find(({ name }) => name === 'vfs/getTree').result.schema.properties.root.title))`;
  expect(execFileSync(process.execPath, ['-e', script], { encoding: 'utf8', timeout: 100_000 })).toBe(
    'TreeNode\n',
  );
});

test('every schema has a title, and no title names two different ones', () => {
  const described = document.methods.flatMap(({ params, result }) => [...params, result]);
  const roots = [...Object.values(document.components.schemas), ...described.map(({ schema }) => schema)];
  const byTitle = new Map();
  for (const schema of roots.flatMap((root) => [...schemasIn(root)])) {
    expect(schema.title).toMatch(/^[A-Z][A-Za-z]+$/);
    expect(byTitle.get(schema.title) ?? schema).toEqual(schema);
    byTitle.set(schema.title, schema);
  }
  expect(byTitle.size).toBeGreaterThan(100);
});

test('a validator still checks every node of a tree', () => {
  const schema = { $ref: '#/components/schemas/TreeNode', components: document.components };
  const isValid = new Ajv({ strict: false }).compile(schema);
  const node = (kind, ...children) => ({ name: '', path: '', kind, children });
  const treeWith = (kind) => node('directory', node('file'), node('directory', node('file'), node(kind)));
  expect([isValid(treeWith('file')), isValid(treeWith('folder'))]).toEqual([true, false]);
});
