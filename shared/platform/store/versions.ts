import type { Document, DocumentStore, Stored } from './port.ts';

/** The format in which documents are written. To change it, raise this and add a step to `upgrade`. */
export const SCHEMA_VERSION = 1;

/** Brings a document to the present format. One from a newer release is refused, as a rewrite could lose its data. */
function upgrade<T extends Document>(stored: Stored<T>): Stored<T> {
  if (stored.document.schemaVersion === SCHEMA_VERSION) return stored;
  throw Object.assign(new Error('A document has a format that this release does not know.'), {
    code: 'UnknownSchemaVersion',
  });
}

/** The same store, with every document upgraded as it is read. */
export const upgrading = (store: DocumentStore): DocumentStore => ({
  keysAtOnce: store.keysAtOnce,
  read: async <T extends Document>(...call: Parameters<DocumentStore['read']>) => {
    const found = await store.read<T>(...call);
    return found && upgrade(found);
  },
  readMany: async <T extends Document>(...call: Parameters<DocumentStore['readMany']>) =>
    (await store.readMany<T>(...call)).map((found) => found && upgrade(found)),
  findByKeys: async <T extends Document>(...call: Parameters<DocumentStore['findByKeys']>) =>
    (await store.findByKeys<T>(...call)).map(upgrade),
  query: async <T extends Document>(...call: Parameters<DocumentStore['query']>) =>
    (await store.query<T>(...call)).map(upgrade),
  scan: async <T extends Document>(...call: Parameters<DocumentStore['scan']>) =>
    (await store.scan<T>(...call)).map(upgrade),
  project: (...call) => store.project(...call),
  count: (...call) => store.count(...call),
  occupied: (...call) => store.occupied(...call),
  write: (...call) => store.write(...call),
  writeMany: (...call) => store.writeMany(...call),
  scrub: (...call) => store.scrub(...call),
  close: () => store.close(),
});
