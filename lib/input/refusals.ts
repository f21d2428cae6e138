import { InputError, LimitError } from '../vocabulary/errors.js';
import { formatNumber } from '../wording/numbers.js';
import { MAX_DOCUMENT_ENTRIES, MAX_FILE_BYTES, MAX_NESTING, MEGABYTE } from './limits.js';

export function fileTooLarge(): LimitError {
  const message = `the file is larger than the limit of ${MAX_FILE_BYTES / MEGABYTE} MB. Split it, or remove what is not needed.`;
  return new LimitError({ key: '', message });
}

export function damagedWorkbook(cause?: unknown): InputError {
  const message = 'the Excel file is damaged or cut short. Open it in Excel and save it again, as .xlsx or CSV.';
  return new InputError({ key: 'table', message }, { cause });
}

export function notXlsx(): InputError {
  const message =
    'this is not an .xlsx workbook: it may be .xls, .xlsb or .ods, or have a password. Save it as .xlsx without a password, or as CSV.';
  return new InputError({ key: 'table', message });
}

export function nestedTooDeeply(): LimitError {
  const message = `lists and keys are nested past the limit of ${MAX_NESTING} levels. A sweep needs only 4.`;
  return new LimitError({ key: '', message });
}

export function tooManyEntries(): LimitError {
  const message = `there are more keys and values than the limit of ${formatNumber(MAX_DOCUMENT_ENTRIES)}. Give a range in place of a long list, or use a table.`;
  return new LimitError({ key: '', message });
}

/** The line, from 1, that holds an offset. */
export const lineAt = (text: string, offset: number): number => text.slice(0, offset).replace(/[^\n]+/g, '').length + 1;
