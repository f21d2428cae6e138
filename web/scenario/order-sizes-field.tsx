import type { JSX } from 'preact';
import { KEYS } from '../../lib/vocabulary/keys.js';
import { formatNumber } from '../../lib/wording/numbers.js';
import { TextField } from '../ui/fields.js';
import { meanOrderSize } from './draft.js';

/** Order sizes as a table's cell holds them. Their mean shows as they are typed, so that a slip is seen. */
export function OrderSizesField(props: { text: string; problem?: string; onChange(text: string): void }): JSX.Element {
  const { label, unit } = KEYS.orderSizes;
  const mean = meanOrderSize(props.text);
  return (
    <TextField
      label={label}
      value={props.text}
      placeholder="one item"
      hint={`${unit}.${mean ? ` These come to ${formatNumber(mean)} items an order.` : ''}`}
      problem={props.problem}
      onChange={props.onChange}
    />
  );
}
