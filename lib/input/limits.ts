export const MEGABYTE = 1024 * 1024;

/** Any file that is read. The largest are tables, and the policies that `solve --json` writes. */
export const MAX_FILE_BYTES = 32 * MEGABYTE;
/** YAML takes some hundred times more memory to parse than JSON does. */
export const MAX_YAML_BYTES = MEGABYTE;
/** Keys, strings, lists and groups in JSON; keys and values in YAML, once its aliases are expanded. */
export const MAX_DOCUMENT_ENTRIES = 500_000;
export const MAX_NESTING = 32;

export const MAX_TABLE_ROWS = 200_000;
export const MAX_TABLE_COLUMNS = 256;
export const MAX_TABLE_CELLS = 3_000_000;
/** So that a row's summary fits in a DynamoDB item, in any script. */
export const MAX_ROW_CHARACTERS = 50_000;
/** An Excel file's sheets, strings and styles, counted as they are unpacked. */
export const MAX_UNPACKED_BYTES = 100 * MEGABYTE;
export const MAX_ARCHIVE_ENTRIES = 10_000;
