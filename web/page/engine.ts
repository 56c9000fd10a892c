// The page's side of a worker.
import { byId } from "./dom";
import type { Asks, Folder, FromWorker, Refusal, ToWorker } from "./protocol";

export class Refused extends Error {
  constructor(readonly refusal: Refusal) {
    super(refusal.message);
  }
}
export class Stopped extends Error {}

/** The WebAssembly is in the page, compressed, in base 64. */
export async function compile(): Promise<WebAssembly.Module> {
  const text = atob(byId("wasm").textContent ?? "");
  const packed = new Uint8Array(text.length);
  for (let i = 0; i < text.length; ++i) packed[i] = text.charCodeAt(i);
  const bytes = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(bytes).arrayBuffer());
}

let script: string | undefined;

/** Answers requests in the order in which they are made. */
export class Engine {
  onProgress?: (fraction: number, what: string) => void;
  private worker?: Worker;
  private waiting: { resolve: (value: unknown) => void; reject: (error: Error) => void }[] = [];

  constructor(private readonly module: WebAssembly.Module) {}

  /** Fails with Refused or Stopped. */
  ask<A extends keyof Asks>(ask: A, request: Asks[A]["request"], folder: Folder = []): Promise<Asks[A]["reply"]> {
    const worker = (this.worker ??= this.start());
    return new Promise((resolve, reject) => {
      this.waiting.push({ resolve: (value) => resolve(value as Asks[A]["reply"]), reject });
      worker.postMessage({ request: { ...request, ask }, folder } satisfies ToWorker);
    });
  }

  /** A page that is opened from a disk shares no memory with its workers, so the only way to stop one is to end it. */
  stop(reason: Error = new Stopped()): void {
    this.worker?.terminate();
    this.worker = undefined;
    for (const { reject } of this.waiting.splice(0)) reject(reason);
  }

  private start(): Worker {
    script ??= URL.createObjectURL(new Blob([byId("worker").textContent ?? ""], { type: "text/javascript" }));
    const worker = new Worker(script);
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => worker === this.worker && this.hear(data);
    worker.onerror = (event) => this.hear({ crash: event.message });
    worker.postMessage({ module: this.module } satisfies ToWorker);
    return worker;
  }

  private hear(data: FromWorker): void {
    if ("progress" in data) {
      this.onProgress?.(data.progress.fraction, data.progress.what);
    } else if ("crash" in data) {
      const message = `the browser could not finish this (${data.crash}). Your work is kept. Try the installed program.`;
      this.stop(new Refused({ message, line: 0, options_named: [] }));
    } else if ("refusal" in data) {
      this.waiting.shift()?.reject(new Refused(data.refusal));
    } else {
      this.waiting.shift()?.resolve(data.value);
    }
  }
}
