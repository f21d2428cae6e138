/** The browser reads a download's URL some time after the click. */
const KEEP_URL_MS = 60_000;

/** Hands a file that the page has made to the browser, as a download. */
export function saveFile({ name, type }: { name: string; type: string }, content: string | Uint8Array): void {
  const href = URL.createObjectURL(new Blob([content as BlobPart], { type }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_URL_MS);
}
