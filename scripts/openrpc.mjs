// Derives the OpenRPC document from the ProjectVfs interface and the types that it names. With --check it writes
// nothing, and fails if the committed document is stale.
import fs from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { createGenerator } from 'ts-json-schema-generator';
import ts from 'typescript';
import { recursiveArray, titled } from './openrpc-shape.mjs';

const INTERFACE_FILE = 'src/api/vfs.ts';
const SCHEMAS = '#/components/schemas/';

/** TypeScript has one number type, and other languages need to know. Every other number is an integer. */
const FRACTIONAL = ['modifiedAt', 'stdlib'];

/** Types whose spelling in JSON is not the generator's. */
const WIRE_TYPES = {
  void: { type: 'null' },
  string: { type: 'string' },
  Uint8Array: { type: 'string', contentEncoding: 'base64' },
  PathLike: {
    type: 'string',
    description: 'Project-relative (`a/b`, `./a`), or an absolute path or `file:` URL inside the project.',
  },
};

const ERRORS = {
  RequestFailed: { code: -32803, message: 'The call failed. `data` is an ErrorData.' },
  RequestCancelled: { code: -32800, message: 'The call was cancelled. `data` is an ErrorData.' },
  InvalidParams: { code: -32602, message: 'A parameter is missing or wrong. `data` is an ErrorData.' },
  InternalError: { code: -32603, message: 'A fault in the server. `data` is an ErrorData.' },
};

const generator = createGenerator({
  path: `{src/api/*.ts,src/rpc/protocol.ts}`,
  tsconfig: 'tsconfig.json',
  skipTypeCheck: true,
});
const definitionsOf = (name) => generator.createSchema(name).definitions;

// A schema without constraints says the same as the recursive union, which generators cannot follow.
const schemas = { JsonValue: { description: 'Any JSON value.' } };

/** Copies `schema` as the wire has it, and adds what it refers to to `schemas`. */
function adopt(schema, definitions, owner) {
  if (Array.isArray(schema)) return schema.map((item) => adopt(item, definitions, owner));
  if (typeof schema !== 'object' || schema === null) return schema;
  const { $ref, properties, additionalProperties, ...rest } = schema;
  const copy = Object.fromEntries(
    Object.entries(rest).map(([key, value]) => [key, adopt(value, definitions, owner)]),
  );
  if (copy.type === 'number' && !FRACTIONAL.includes(owner)) copy.type = 'integer';
  if (properties) {
    copy.properties = Object.fromEntries(
      Object.entries(properties).map(([name, value]) => [name, adopt(value, definitions, name)]),
    );
  }
  // Replies may gain fields, so no object is closed.
  if (additionalProperties) copy.additionalProperties = adopt(additionalProperties, definitions, owner);
  return $ref ? { ...reference($ref.split('/').at(-1), definitions), ...copy } : copy;
}

function reference(name, definitions) {
  if (name in WIRE_TYPES) return WIRE_TYPES[name];
  if (!(name in schemas)) {
    const known = definitions ?? definitionsOf(name);
    // First, because a type may refer to itself.
    schemas[name] = {};
    schemas[name] = adopt(known[name], known, name);
  }
  return { $ref: SCHEMAS + name };
}

function schemaOf(node) {
  if (ts.isArrayTypeNode(node)) return { type: 'array', items: schemaOf(node.elementType) };
  if (ts.isTypeOperatorNode(node)) return schemaOf(node.type);
  if (ts.isUnionTypeNode(node)) return { anyOf: node.types.map(schemaOf) };
  return reference(node.getText());
}

function parameter(name, required, { description, ...schema }) {
  return {
    name,
    description,
    required,
    schema: schema.type === 'integer' ? { ...schema, minimum: 0 } : schema,
  };
}

function parametersOf({ name, questionToken, type }) {
  // On the wire a list of paths has a name of its own.
  if (name.text === 'path' && ts.isUnionTypeNode(type))
    return type.types.map((form, at) => parameter(['path', 'paths'][at], false, schemaOf(form)));
  if (name.text !== 'options') return [parameter(name.text, !questionToken, schemaOf(type))];
  const definitions = definitionsOf(type.getText());
  // A signal becomes $/cancelRequest.
  const options = Object.entries(definitions[type.getText()].properties).filter(([key]) => key !== 'signal');
  return options.map(([key, schema]) => parameter(key, false, adopt(schema, definitions, key)));
}

const method = (name, description, params, result) => ({
  name,
  description,
  paramStructure: 'by-name',
  params: params.map((param) => ({ ...param, schema: titled(param.schema, `${name} ${param.name}`) })),
  result: { name: 'result', schema: titled(result, `${name} result`) },
  errors: Object.keys(ERRORS).map((error) => ({ $ref: `#/components/errors/${error}` })),
});

const source = ts.createSourceFile('vfs.ts', fs.readFileSync(INTERFACE_FILE, 'utf8'), 'esnext', true);
const facadeMethods = source.statements
  .find((statement) => statement.name?.text === 'ProjectVfs')
  .members.filter((member) => ts.isIdentifier(member.name))
  .map((member) =>
    method(
      `vfs/${member.name.text}`,
      ts.getTextOfJSDocComment(member.jsDoc?.at(-1).comment),
      member.parameters.flatMap(parametersOf),
      schemaOf(member.type.typeArguments[0]),
    ),
  );

const greeting = reference('Greeting');
const { protocolVersion } = schemas.Greeting.properties;
reference('ErrorData');
schemas.TreeNode.properties.children = recursiveArray(schemas.TreeNode.properties.children);

const document = {
  openrpc: '1.3.2',
  info: {
    title: 'prometeu-vfs',
    version: String(protocolVersion.const),
    description: [
      "A Prometeu project's tree and documents, read-only. A parameter that is null counts as absent.",
      'The notification `$/cancelRequest` with `{ id }` cancels a request. Ignore fields that you do not know.',
    ].join(' '),
    license: { name: 'MIT' },
  },
  methods: [
    method(
      'initialize',
      'Checks the version of the protocol, and describes the project.',
      [{ name: 'protocolVersion', required: true, schema: protocolVersion }],
      greeting,
    ),
    ...facadeMethods,
    method('rpc.discover', 'This document.', [], { type: 'object' }),
  ],
  components: {
    schemas: Object.fromEntries(
      Object.keys(schemas)
        .sort()
        .map((name) => [name, titled(schemas[name], name)]),
    ),
    errors: ERRORS,
  },
};

const outputs = {
  'openrpc.json': await format(JSON.stringify(document), {
    ...(await resolveConfig('openrpc.json')),
    parser: 'json',
  }),
  // A module, because a bundled server has no files beside it.
  'src/rpc/openrpc.generated.ts': `// Written by scripts/openrpc.mjs.\nexport const OPENRPC: object = ${JSON.stringify(document)};\n`,
};

for (const [file, text] of Object.entries(outputs)) {
  if (!process.argv.includes('--check')) fs.writeFileSync(file, text);
  else if (!fs.existsSync(file) || fs.readFileSync(file, 'utf8').replaceAll('\r\n', '\n') !== text) {
    console.error(`${file} is stale. Run "npm run openrpc".`);
    process.exitCode = 1;
  }
}
