// Measures what Stately's inspector spends on an event, serialising included. Build first. It is not a test.
import { setTimeout as nextTimer } from 'node:timers/promises';
import { createInspector } from '@statelyai/inspect';
import { memorySource, openProject } from '../../dist/src/index.js';

async function measure(entries, openDocuments) {
  const paths = Array.from({ length: entries }, (_, index) => `${index % 1000}/${index}.pbs`);
  const events = [];
  const vfs = await openProject(memorySource(new Map(paths.map((path) => [path, path]))), {
    inspect: (event) => events.push(event),
  });
  for (const path of paths.slice(0, openDocuments)) await vfs.openDocument(path);
  for (let round = 0; round < 20; round++) {
    await Promise.all([vfs.getTree(), vfs.refresh(), vfs.list(), vfs.reloadDocument(paths[0])]);
  }

  // The inspector gets the events afterwards, so that the session's own work is not counted.
  const sizes = [];
  const { inspect } = createInspector({ send: (event) => sizes.push(JSON.stringify(event).length) });
  const start = performance.now();
  for (const event of events) inspect.next(event);
  await nextTimer(0);
  const msPerEvent = Number(((performance.now() - start) / sizes.length).toFixed(3));
  await vfs.close();
  return { entries, openDocuments, events: sizes.length, msPerEvent, largestBytes: Math.max(...sizes) };
}

console.table([await measure(100, 30), await measure(100_000, 30), await measure(100_000, 1000)]);
