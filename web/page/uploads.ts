// The bytes of the user's files, which are too large for localStorage.
import { notify } from "./dom";
import type { Folder } from "./protocol";
import type { Upload } from "./store";

/** A larger file is left on the disk, and must be opened again after a reload. */
const largestKept = 256 * 2 ** 20;
const blobs = new Map<string, Blob>();

function settled<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error ?? new Error("the browser's storage failed"));
  });
}

async function inStorage<T>(work: (store: IDBObjectStore) => IDBRequest<T>): Promise<T> {
  const opening = indexedDB.open("oedo", 1);
  opening.onupgradeneeded = () => opening.result.createObjectStore("files");
  const database = await settled(opening);
  return settled(work(database.transaction("files", "readwrite").objectStore("files"))).finally(() => database.close());
}

/** Takes a copy, since the file may be changed or moved afterwards. */
export async function keep(file: File): Promise<Upload> {
  const id = crypto.getRandomValues(new Uint32Array(3)).join("-");
  const blob = file.size <= largestKept ? new Blob([await file.arrayBuffer()]) : file;
  blobs.set(id, blob);
  if (blob !== file) {
    await inStorage((store) => store.put(blob, id)).catch(() =>
      notify(`This browser cannot keep ${file.name}, so it must be opened again after a reload.`),
    );
  }
  return { name: file.name, id };
}

export function forget(uploads: Upload[]): void {
  for (const { id } of uploads) {
    blobs.delete(id);
    inStorage((store) => store.delete(id)).catch(() => undefined); // Then it was not kept.
  }
}

/** One that the browser has not kept is left out, and the command then says that it is missing. */
export async function folderOf(uploads: Upload[]): Promise<Folder> {
  const folder: Folder = [];
  for (const { name, id } of uploads) {
    const content = blobs.get(id) ?? (await inStorage<unknown>((store) => store.get(id)).catch(() => undefined));
    if (!(content instanceof Blob)) continue;
    blobs.set(id, content);
    folder.push({ name, content });
  }
  return folder;
}
