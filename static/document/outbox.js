// Photos that have not reached the archive, kept in the browser's database through a reload or a restart.

const STORE = "photos";
let opening = null;

function database() {
  opening ??= new Promise((resolve, reject) => {
    const request = indexedDB.open("outbox");
    request.onupgradeneeded = () => request.result.createObjectStore(STORE, { keyPath: "id" });
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
  return opening;
}

/** Resolves once it is on the disk. */
async function change(mode, act) {
  try {
    const transaction = (await database()).transaction(STORE, mode, { durability: "strict" });
    const request = act(transaction.objectStore(STORE));
    await new Promise((resolve, reject) => Object.assign(transaction, { oncomplete: resolve, onabort: reject }));
    return request.result;
  } catch (error) {
    opening = null; // A phone closes the database of a page that is in the background.
    throw error;
  }
}

/** Tells whether that worked: the disk may be full, or the browser may allow no storage. */
export async function keep(photo) {
  const put = () => change("readwrite", (store) => store.put(photo));
  return put().catch(put).then(() => true, () => false);
}

export function forget(photo) {
  return change("readwrite", (store) => store.delete(photo.id)).catch(() => {});
}

/** In the order in which they were taken. */
export async function keptFor(user) {
  const photos = await change("readonly", (store) => store.getAll()).catch(() => []);
  return photos.filter((photo) => photo.user === user);
}
