import { newMessageChannel } from './web-classes.ts';

/** Lets the event loop turn. A timer would wait for ever on a test's fake clock, and for a second in a hidden page. */
export function nextTurn(): Promise<void> {
  const { port1, port2 } = newMessageChannel();
  return new Promise((resolve) => {
    port1.addEventListener('message', () => {
      port1.close();
      resolve();
    });
    port1.start();
    port2.postMessage(undefined);
  });
}
