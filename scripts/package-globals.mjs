// Stands in for the globals that bundled packages use and that Jest's jsdom hides.
export const TextDecoder = globalThis.TextDecoder ?? require('node:util').TextDecoder;
export const TextEncoder = globalThis.TextEncoder ?? require('node:util').TextEncoder;
export const setImmediate = (...args) =>
  (globalThis.setImmediate ?? require('node:timers').setImmediate)(...args);
