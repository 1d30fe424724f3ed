// Classes that browsers and Node both have as globals, and that Jest's jsdom hides.
interface NodeProcess {
  getBuiltinModule?: (name: string) => unknown;
}

type Globals = typeof globalThis;

/** Code that also runs in a browser cannot import from Node, so it asks the process. */
function globalOrNodes<Name extends keyof Globals>(name: Name, module: string): Globals[Name] {
  const scope = globalThis as Partial<Pick<Globals, Name>> & { process?: NodeProcess };
  const found = scope[name] ?? (scope.process?.getBuiltinModule?.(module) as Globals | undefined)?.[name];
  if (!found) throw new Error(`prometeu-vfs needs the global ${name}, or Node 20.16 or later`);
  return found;
}

export const newTextEncoder = (): InstanceType<Globals['TextEncoder']> =>
  new (globalOrNodes('TextEncoder', 'node:util'))();

export const newTextDecoder = (options?: { fatal: boolean }): InstanceType<Globals['TextDecoder']> =>
  new (globalOrNodes('TextDecoder', 'node:util'))('utf-8', options);

export const newMessageChannel = (): InstanceType<Globals['MessageChannel']> =>
  new (globalOrNodes('MessageChannel', 'node:worker_threads'))();
