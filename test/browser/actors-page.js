// The Actors workspace in a browser, on a session that the test controls.
import { ActorLog } from '../../src/studio/actor-log.ts';
import { serveStudio } from '../studio/start.js';
import { openSession } from '../support/project.js';
import { visit } from './studio-page.js';

export async function visitActors(source, options) {
  const actorLog = new ActorLog();
  const vfs = await openSession(source, { inspect: actorLog.observer });
  const server = await serveStudio(vfs, { actorLog });
  const studio = await visit(server.url, options);
  const { page, role } = studio;
  const marks = (selector, name) => () =>
    page.locator(selector).evaluateAll((parts, name) => parts.map((part) => part.dataset[name]), name);
  await role('button', 'Actors').click();
  await page.locator('.lit').first().waitFor();
  return {
    ...studio,
    vfs,
    server,
    actor: (id) => role('tree', 'Actors').getByRole('treeitem', { name: id }),
    event: (name) => role('listbox', 'Events').getByRole('option', { name }),
    lit: marks('.lit', 'state'),
    taken: marks('.taken', 'transition'),
  };
}
