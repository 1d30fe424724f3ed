/** `source` with its stats passed through `change`. */
export const withStats = (source, change) => ({
  ...source,
  statAll: undefined,
  stat: async (path) => change(await source.stat(path)),
  open: (path) => source.open(path).then((file) => ({ ...file, stat: change(file.stat) })),
});

export const timeless = (source) => withStats(source, ({ kind, size }) => ({ kind, size, modifiedAt: 0 }));
