/** Whether a host passed an object with named fields. It does not narrow, as the declared type may be a lie. */
export const isRecord = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
