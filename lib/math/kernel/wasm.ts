const PAGE_BYTES = 65_536;

/**
 * Makes instances of a WebAssembly module, each with memory of its own. Memory is never grown: that detaches a buffer,
 * after which V8 checks every typed-array access in the process.
 */
export function instancesOf<Exports>(base64: string): (bytes: number) => Exports {
  let module: WebAssembly.Module | undefined;
  return (bytes) => {
    if (!module) {
      const binary = atob(base64);
      module = new WebAssembly.Module(new Uint8Array(binary.length).map((_, at) => binary.charCodeAt(at)));
    }
    const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });
    return new WebAssembly.Instance(module, { env: { memory } }).exports as Exports;
  };
}
