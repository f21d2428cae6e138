// What a replay asks of a policy. Its items depend on each other: they share a line, or there is only one.

/** Order when the inventory position is `min` or less, up to `max`. With lost sales, -1 and 0 order nothing. */
export interface Levels {
  min: number;
  max: number;
}

export interface OpenOrder {
  quantity: number;
  /** The step at whose start it arrives. */
  due: number;
}

export interface ItemState {
  /** Net of what is owed. */
  onHand: number;
  open: OpenOrder[];
  /** On a line of the item's own: the working day on which its set-up ends or ended, unless the line rests. */
  runsFrom?: number;
  /** And the share of its next item that is done. */
  done?: number;
}

/** Where things stand at the start of a step, once what is due has arrived. */
export interface State {
  step: number;
  /** When the line has finished what it has begun, in steps. */
  lineFree: number;
  items: ItemState[];
}

export interface Order {
  /** A position among the policy's items. */
  item: number;
  quantity: number;
}

export interface Policy {
  /** Each item's min and max. A line of the item's own follows them from moment to moment. */
  rules: readonly Levels[];
  /**
   * What to order on a day of review, a line's lots in the order in which to run them. Each quantity can be ordered as
   * it is. `elapsed` counts the steps since the policy's forecast was made. It must not change the state.
   */
  decide(state: State, elapsed: number): Order[];
}

/** The inventory position: the stock, net of what is owed, and all that is on order. */
export function positionOf({ onHand, open }: ItemState): number {
  let position = onHand;
  for (const { quantity } of open) position += quantity;
  return position;
}
