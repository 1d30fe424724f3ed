// Drives an installed Firefox by WebDriver BiDi. Playwright needs a build of its own, or commands that an ESR lacks.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { makeFolder } from '../support/project.js';
import { findFirefox } from './launch.js';

const OFFLINE = 'user_pref("network.dns.disabled", true);\nuser_pref("network.proxy.type", 0);\n';

/** WebDriver's codes for keys that are not characters. */
const KEYS = {
  Mod: process.platform === 'darwin' ? '\ue03d' : '\ue009',
  Shift: '\ue008',
  Enter: '\ue006',
  F4: '\ue034',
};

function start() {
  const profile = makeFolder();
  fs.writeFileSync(`${profile}/user.js`, OFFLINE);
  const args = ['--headless', '--no-remote', '--profile', profile, '--remote-debugging-port', '0'];
  const firefox = spawn(findFirefox(), args, { stdio: ['ignore', 'ignore', 'pipe'] });
  const ended = once(firefox, 'close');
  onTestFinished(async () => {
    firefox.kill();
    await ended;
  });
  return new Promise((resolve, reject) => {
    let printed = '';
    firefox.stderr.on('data', (text) => {
      const [, url] = /listening on (ws:\S+)\s/.exec((printed += text)) ?? [];
      if (url) resolve(url);
    });
    ended.then(() => reject(new Error(`Firefox ended: ${printed}`)), reject);
  });
}

/** `complaints` collects the page's errors and console messages. */
export async function visitInFirefox(url) {
  const socket = new WebSocket(`${await start()}/session`);
  const waiting = [];
  const complaints = [];
  socket.on('message', (text) => {
    const message = JSON.parse(text);
    if (message.type === 'event') complaints.push(message.params.text);
    else waiting[message.id](message);
  });
  await once(socket, 'open');
  async function send(method, params) {
    const reply = await new Promise((resolve) =>
      socket.send(JSON.stringify({ id: waiting.push(resolve) - 1, method, params })),
    );
    if (reply.type === 'error') throw new Error(`${method}: ${reply.message}`);
    return reply.result;
  }

  await send('session.new', { capabilities: {} });
  const { context } = await send('browsingContext.create', { type: 'tab' });
  await send('session.subscribe', { events: ['log.entryAdded'], contexts: [context] });
  await send('browsingContext.navigate', { context, url, wait: 'complete' });

  const strokes = (type, keys) => keys.map((key) => ({ type, value: KEYS[key] ?? key }));
  function press(...keys) {
    const actions = [...strokes('keyDown', keys), ...strokes('keyUp', keys)];
    return send('input.performActions', { context, actions: [{ type: 'key', id: 'keyboard', actions }] });
  }
  const valueOf = (expression) => async () => {
    const { result } = await send('script.evaluate', {
      expression,
      target: { context },
      awaitPromise: false,
    });
    return result?.value;
  };
  return {
    complaints,
    /** Presses the keys together. */
    press,
    /** Back is -1, and Forward 1. */
    traverse: (delta) => send('browsingContext.traverseHistory', { context, delta }),
    reload: () => send('browsingContext.reload', { context, wait: 'complete' }),
    async type(text) {
      for (const character of text) await press(character);
    },
    valueOf,
    textOf: (selector) => valueOf(`document.querySelector(${JSON.stringify(selector)})?.textContent`),
  };
}
