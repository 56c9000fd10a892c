// Runs the WebAssembly off the page's thread. assemble.mjs puts Emscripten's loader, createOedo, before this.
import type { Folder, FromWorker, ToWorker } from "./protocol";

interface Oedo {
  FS: {
    mkdir(path: string): void;
    mkdirTree(path: string): void;
    chdir(path: string): void;
    readdir(path: string): string[];
    unlink(path: string): void;
    symlink(target: string, path: string): void;
    writeFile(path: string, text: string): void;
    readFile(path: string): Uint8Array<ArrayBuffer>;
    mount(type: unknown, options: object, path: string): void;
    unmount(path: string): void;
    filesystems: { WORKERFS: unknown };
  };
  allocateUTF8(text: string): number;
  UTF8ToString(address: number): string;
  _oedo_ask(request: number): number;
  _free(address: number): void;
}
declare function createOedo(settings: object): Promise<Oedo>;

const results = "/results";
let loading: Promise<Oedo>;

function send(message: FromWorker): void {
  postMessage(message);
}

async function load(module: WebAssembly.Module): Promise<Oedo> {
  const oedo = await createOedo({
    onProgress: (fraction: number, what: string) => send({ progress: { fraction, what } }),
    instantiateWasm: (imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void) => {
      WebAssembly.instantiate(module, imports).then(done, (error: unknown) => send({ crash: String(error) }));
      return {};
    },
  });
  for (const path of ["/folder", "/blobs"]) oedo.FS.mkdir(path);
  oedo.FS.chdir("/folder");
  return oedo;
}

/** A blob is read only as far as it is needed, so a huge file meets the same limit as it would on a disk. */
function within<T>({ FS }: Oedo, folder: Folder, work: () => T): T {
  const blobs = folder.flatMap(({ content }, i) => (content instanceof Blob ? [{ name: `${i}`, data: content }] : []));
  FS.mount(FS.filesystems.WORKERFS, { blobs }, "/blobs");
  folder.forEach(({ name, content }, i) => {
    FS.mkdirTree(`/folder/${name.slice(0, name.lastIndexOf("/") + 1)}`);
    if (content instanceof Blob) FS.symlink(`/blobs/${i}`, name);
    else FS.writeFile(name, content);
  });
  const result = work();
  for (const { name } of folder) FS.unlink(name);
  FS.unmount("/blobs");
  return result;
}

function ask(oedo: Oedo, request: { ask: string }): FromWorker {
  const address = oedo.allocateUTF8(JSON.stringify({ ...request, folder: results }));
  const reply = JSON.parse(oedo.UTF8ToString(oedo._oedo_ask(address))) as FromWorker;
  oedo._free(address);
  if (request.ask !== "write" || !("value" in reply)) return reply;
  return { value: (reply.value as string[]).map((name) => new File([oedo.FS.readFile(`${results}/${name}`)], name)) };
}

onmessage = async ({ data }: MessageEvent<ToWorker>): Promise<void> => {
  if ("module" in data) {
    loading = load(data.module);
    return;
  }
  try {
    const oedo = await loading;
    send(within(oedo, data.folder, () => ask(oedo, data.request)));
  } catch (error) {
    send({ crash: String(error) });
  }
};
