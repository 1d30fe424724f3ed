// scripts/build-page.mjs makes this module from worker.ts.
declare module 'virtual:find-worker' {
  const code: string;
  export default code;
}
