import { StoreError, type Warning } from '../vocabulary/errors.js';

/** A record that is there, but is cut short or is not what was written. */
export class DamagedRecordError extends StoreError {
  /** The record's file, or its address. */
  readonly place: string;

  constructor(place: string, options?: ErrorOptions & Partial<Damage>) {
    const what = options?.of ? `A record of ${options.of} is damaged: ${place}` : `The record ${place} is damaged`;
    super(`${what}. ${options?.fix ?? 'Restore it from a backup, or delete that file.'}`, {
      code: 'damaged-record',
      cause: options?.cause,
    });
    this.place = place;
  }
}

/** Whose record it is, and what to do about it. */
export interface Damage {
  of: string;
  fix: string;
}

/** The error to show for a fault in reading someone's record. */
export function explained(error: unknown, damage: Damage): unknown {
  return error instanceof DamagedRecordError ? new DamagedRecordError(error.place, { ...damage, cause: error }) : error;
}

/** The same for `catch`. */
export function refusing(damage: Damage): (error: unknown) => never {
  return (error) => {
    throw explained(error, damage);
  };
}

export function isDamaged(error: unknown): error is StoreError {
  return error instanceof StoreError && error.code === 'damaged-record';
}

/** Whether one stored thing is at fault, so that a list can name it and go on. */
export function isUnreadable(error: unknown): error is StoreError {
  return error instanceof StoreError && ['damaged-record', 'damaged-file', 'newer-format'].includes(error.code);
}

/** For `catch`: a damaged record counts as none. */
export function unlessDamaged(error: unknown): undefined {
  if (isDamaged(error)) return undefined;
  throw error;
}

/** The warning with which a list names an item that it cannot read. Any other error is thrown on. */
export function warningOf(error: unknown): Warning {
  if (isUnreadable(error)) return { code: error.code, message: error.message };
  throw error;
}
