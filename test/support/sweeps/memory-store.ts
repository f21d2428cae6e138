/**
 * A store in memory that passes the store contract, keeps summaries as DynamoDB does, and logs its calls.
 * `store.before` is called with each call's name and key, such as `files.put results/…`, and may throw or wait.
 */
export function memoryStore() {
  const files = new Map();
  const partitions = new Map();
  const store = { calls: [], recordsRead: 0, before: async (_call) => {} };
  const note = (name, key) => {
    store.calls.push(`${name} ${key}`);
    return store.before(`${name} ${key}`);
  };
  const read = ({ partition, key }) => {
    const text = partitions.get(partition)?.get(key);
    store.recordsRead++;
    return text && JSON.parse(text);
  };
  const write = ({ partition, key }, value) => {
    partitions.set(partition, (partitions.get(partition) ?? new Map()).set(key, JSON.stringify(value)));
  };
  const below = (prefix) => [...files.keys()].filter((key) => key.startsWith(prefix)).sort();
  const logged = (kind, methods) => {
    const wrap = ([name, method]) => [
      name,
      async (target, ...rest) => {
        await note(`${kind}.${name}`, target.partition ? `${target.partition} ${target.key}` : target);
        return method(target, ...rest);
      },
    ];
    return Object.fromEntries(Object.entries(methods).map(wrap));
  };

  store.files = {
    ...logged('files', {
      get: (key) => files.get(key),
      put: (key, bytes) => void files.set(key, bytes.slice()),
      delete: (key) => void files.delete(key),
      deleteAll: (prefix) => void below(prefix).map((key) => files.delete(key)),
    }),
    async *list(prefix) {
      await note('files.list', prefix);
      yield* below(prefix).map((key) => ({ key, size: files.get(key).length }));
    },
  };
  store.records = {
    keepsSummaries: true,
    ...logged('records', {
      get: read,
      put: write,
      create(address, value) {
        const isNew = !read(address);
        if (isNew) write(address, value);
        return isNew;
      },
      update(address, change) {
        const changed = read(address) && change(read(address));
        if (changed) write(address, changed);
        return read(address);
      },
      delete: ({ partition, key }) => void partitions.get(partition)?.delete(key),
      deleteAll: (partition) => void partitions.delete(partition),
    }),
    async putAll(entries) {
      for (const entry of entries) await store.records.put(entry, entry.value);
    },
    async *query(partition, { after, descending, limit } = {}) {
      await note('records.query', partition);
      const keys = [...(partitions.get(partition)?.keys() ?? [])].sort();
      if (descending) keys.reverse();
      const wanted = keys.filter((key) => after === undefined || (descending ? key < after : key > after));
      for (const key of wanted.slice(0, limit)) {
        const value = read({ partition, key });
        if (value) yield { partition, key, value };
      }
    },
  };
  /** Every file's key, and every record's partition and key. */
  store.contents = () => [
    ...files.keys(),
    ...[...partitions].flatMap(([partition, records]) => [...records.keys()].map((key) => `${partition} ${key}`)),
  ];
  return store;
}
