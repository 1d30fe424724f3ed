// A session whose source a test can disturb, and whose I/O and actors it can see.
import { setImmediate } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { createActor } from 'xstate';
import { connectSession, memorySource, projectSession } from '../../src/index.ts';
import { intercept } from '../../src/source/wrappers/intercept.ts';
import { faultySource } from '../../src/testing/faulty.ts';

/** `root` is a source, or files for one in memory. `calls` gets `"operation path"` for each operation begun. */
export function watchedSource(root, rules = []) {
  const faulty = faultySource(typeof root.open === 'function' ? root : memorySource(root));
  const calls = [];
  const signals = new Set();
  let underWay = 0;
  const source = intercept(faulty, ({ operation, path, signal }, proceed) => {
    calls.push(`${operation} ${path}`);
    if (signal) signals.add(signal);
    underWay++;
    return proceed().finally(() => underWay--);
  });
  return {
    source,
    calls,
    signals,
    faults: rules.map(faulty.inject),
    inject: faulty.inject,
    count: (call) => calls.filter((other) => other === call).length,
    openFiles: () => faulty.openFiles,
    /** Resolves once a whole turn of the event loop has passed without I/O. */
    async quiet() {
      for (let seen = -1; underWay > 0 || seen !== calls.length; await setImmediate()) seen = calls.length;
    },
  };
}

/** Its first operation begins at once, so only `rules` can disturb that. */
export function watchedSession(root, { rules, ...options } = {}) {
  const watched = watchedSource(root, rules);
  const actors = [];
  const inspect = ({ type, actorRef }) => type === '@xstate.actor' && actors.push(actorRef);
  const actor = createActor(projectSession, { input: { root: watched.source, ...options }, inspect }).start();
  const vfs = connectSession(actor);
  onTestFinished(() => vfs.close());
  /** The ids of the documents' and the jobs' actors. */
  const workers = () =>
    actors
      .filter((each) => /^(document|refresh):/.test(each.id) && each.getSnapshot().status === 'active')
      .map(({ id }) => id);
  return { ...watched, actor, actors, vfs, workers };
}

/** The same once the first scan is done, with that scan's calls forgotten. */
export async function scannedSession(root, options) {
  const session = watchedSession(root, options);
  await session.vfs.getTree();
  session.calls.length = 0;
  return session;
}

/** `'ok'`, or the code with which `call` rejects. */
export const outcomeOf = (call) =>
  call.then(
    () => 'ok',
    (error) => (error.name === 'VfsError' ? error.code : error),
  );

export const outcomesOf = (calls) => Promise.all(calls.map(outcomeOf));

export const isPending = (call) => Promise.race([outcomeOf(call).then(() => false), setImmediate(true)]);
