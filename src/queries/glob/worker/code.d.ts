/** `main.ts` and all that it imports, as one script. A file beside the module would be lost when a host bundles it. */
export const WORKER_CODE: string;
