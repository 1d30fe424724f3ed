#!/usr/bin/env node
// Stands in for the reader when an example starts Studio: loads the page, and presses Ctrl+C.
const loaded = await fetch(process.argv[2]).then(
  (response) => response.ok,
  () => false,
);
process.kill(process.ppid, loaded ? 'SIGINT' : 'SIGKILL');
