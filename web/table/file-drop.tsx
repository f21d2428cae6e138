import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { inMegabytes } from '../../lib/api/limits.js';
import { MAX_FILE_BYTES } from '../../lib/input/limits.js';
import { formatNumber } from '../../lib/wording/numbers.js';
import { Note } from '../ui/controls.js';

export const TABLE_TYPES = '.csv,.tsv,.txt,.xlsx';

const TABLE_LIMIT = { bytes: MAX_FILE_BYTES, fix: 'Split it into smaller files.' };

interface FileDropProps {
  label: string;
  accept: string;
  file?: Pick<File, 'name' | 'size'>;
  limit?: { bytes: number; fix: string };
  onFile(file: File): void;
}

/** A place to drop a file. It is a real file input, so it also opens by a click or from the keyboard. */
export function FileDrop({ label, accept, file, limit = TABLE_LIMIT, onFile }: FileDropProps): JSX.Element {
  const [over, setOver] = useState(false);
  const [problem, setProblem] = useState<string>();
  const take = (chosen: File | undefined): void => {
    setOver(false);
    if (!chosen) return;
    const tooLarge = chosen.size > limit.bytes;
    setProblem(
      tooLarge
        ? `${chosen.name} is ${inMegabytes(chosen.size)}, and the limit is ${inMegabytes(limit.bytes)}. ${limit.fix}`
        : undefined,
    );
    if (!tooLarge) onFile(chosen);
  };
  return (
    <div class="stack tight">
      <label class={over ? 'drop over' : 'drop'}>
        <b>{file ? file.name : label}</b>
        <span class="hint">
          {file
            ? `${file.size < 1e6 ? `${formatNumber(Math.max(0.1, file.size / 1000), 2)} KB` : inMegabytes(file.size)}. Drop another to replace it.`
            : 'or click to choose one'}
        </span>
        <input
          type="file"
          accept={accept}
          aria-label={label}
          onDragEnter={() => setOver(true)}
          onDragLeave={() => setOver(false)}
          onDragOver={(event) => event.preventDefault()}
          onDrop={(event) => {
            event.preventDefault();
            take(event.dataTransfer?.files[0]);
          }}
          onChange={({ currentTarget }) => {
            take(currentTarget.files?.[0]);
            // Or choosing the same file again, once it is mended, would be no change.
            currentTarget.value = '';
          }}
        />
      </label>
      <Note problem={problem} />
    </div>
  );
}

const IDS = new WeakMap<File, string>();

/** Tells one choice of a file from the next, although both may have the same name. */
export function idOf(file: File | undefined): string | undefined {
  if (file && !IDS.has(file)) IDS.set(file, crypto.randomUUID());
  return file && IDS.get(file);
}
